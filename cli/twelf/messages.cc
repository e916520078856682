#include "cli/twelf/messages.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace holt::cli::twelf {
namespace {

std::string ShowMessage(std::string_view label, const api::Place& place,
                        const std::string& message) {
  if (place.line == 0) return absl::StrCat(std::string(label), ": ", message, "\n");
  const std::string file = place.file == "<query>" ? std::string(kClientFile) : place.file;
  return absl::StrCat(file, ":", place.line, ".", place.column, "-", place.end_line, ".",
                      place.end_column, " ", std::string(label), ": \n", message, "\n");
}

}  // namespace

std::string ShowProblem(std::string_view label, const api::Problem& problem) {
  std::string text = ShowMessage(label, problem.place, problem.message);
  for (const api::Note& note : problem.notes) text += ShowMessage("Note", note.place, note.message);
  return text;
}

api::Problem Interruption() { return {.code = "limit", .cause = api::LimitCause::kCancelled}; }

api::Problem Refusal(std::string line) { return {"usage", std::move(line)}; }

std::string ShowFailure(const api::Problem& problem) {
  if (problem.is_limit() && problem.cause == api::LimitCause::kCancelled) return "\ninterrupt\n";
  return problem.code == "usage" ? problem.message + "\n" : ShowProblem("Error", problem);
}

std::string ShowAnswer(const api::Answer& answer) {
  std::string text = answer.bindings.empty() ? "Empty Substitution.\n" : "";
  for (size_t i = answer.bindings.size(); i-- > 0;) {
    const auto& [name, term] = answer.bindings[i];
    absl::StrAppend(&text, name, " = ", term, i == 0 ? ".\n" : ";\n");
  }
  for (const std::string& definition : answer.definitions) absl::StrAppend(&text, definition, "\n");
  if (answer.proof) absl::StrAppend(&text, answer.proof->name, " = ", answer.proof->term, ".\n");
  if (!answer.constraints.empty()) {
    absl::StrAppend(&text, "Remaining constraints:\n", absl::StrJoin(answer.constraints, ";\n"),
                    ".\n");
  }
  return text;
}

}  // namespace holt::cli::twelf
