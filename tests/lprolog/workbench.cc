#include "tests/lprolog/workbench.h"

#include <gtest/gtest.h>

#include <utility>

#include "table/search.h"

namespace holt::lprolog {
namespace {

std::string Joined(const PrintedAnswer& answer) {
  std::string text;
  const auto add = [&](const std::string& part) { text += (text.empty() ? "" : ", ") + part; };
  for (const PrintedBinding& binding : answer.bindings) add(binding.name + " = " + binding.term);
  for (const std::string& constraint : answer.constraints) add("if " + constraint);
  return text.empty() ? "yes" : text;
}

}  // namespace

Workbench::Workbench(Dialect dialect)
    : program_(limits_), language_(MakeFrontend(program_, *this, dialect)) {}

std::optional<Diagnostic> Workbench::TryLoad(std::string_view text, std::string name) {
  try {
    language_->Open(SourceFile(std::move(name), std::string(text)));
    language_->Load();
  } catch (const Error& error) {
    return error.diagnostic();
  }
  return std::nullopt;
}

void Workbench::Load(std::string_view text) {
  if (const std::optional<Diagnostic> error = TryLoad(text)) {
    ADD_FAILURE() << error->place.file << ":" << error->place.line << ":" << error->place.column
                  << ": " << error->message << "\n"
                  << text.substr(0, 2000);
  }
}

std::string Workbench::Ask(std::string_view goal) {
  constexpr int kMaxAnswers = 20;
  try {
    const std::unique_ptr<Query> query =
        language_->ReadQuery(SourceFile("goal", std::string(goal)));
    Search search(program_, query->plan().goal, {});
    std::string text;
    for (int count = 0; count < kMaxAnswers && search.Next(); ++count) {
      text += (count == 0 ? "" : " | ") + Joined(query->Print(search.solution(), nullptr, false));
    }
    return text.empty() ? "no" : text;
  } catch (const Error& error) {
    return "error: " + error.diagnostic().message;
  }
}

std::string Transcript(Workbench& bench, const std::string& goal, SearchOptions options) {
  std::string text;
  const size_t printed = bench.output().size();
  if (options.tracer.wants) {
    options.tracer.report = [&](const TraceEvent& event) {
      if (event.port > Port::kFail) return;  // A table may complete sooner.
      text += std::to_string(static_cast<int>(event.port)) + bench.program().Show(event.atom);
    };
  }
  const std::unique_ptr<Query> query = bench.language().ReadQuery(SourceFile("goal", goal));
  try {
    for (Search search(bench.program(), query->plan().goal, options); search.Next();) {
      const PrintedAnswer answer = query->Print(search.solution(), nullptr, false);
      for (const PrintedBinding& binding : answer.bindings) text += binding.term + ", ";
      for (const std::string& constraint : answer.constraints) text += "if " + constraint;
      if (options.record_witness) {
        for (const Step step : search.witness().steps) text += " " + std::to_string(step.Pack());
      }
      text += "\n";
    }
  } catch (const Error& error) {
    const Place& place = error.diagnostic().place;
    text += "error at " + std::to_string(place.line) + ":" + std::to_string(place.column) + ": " +
            error.diagnostic().message;
  }
  return text + bench.output().substr(printed);
}

void ExpectAnswers(std::string_view program, const std::vector<Exchange>& exchanges,
                   Dialect dialect) {
  Workbench bench(dialect);
  bench.Load(program);
  for (const auto& [goal, answers] : exchanges) {
    const std::string found = bench.Ask(goal);
    // An error need only start as expected.
    EXPECT_EQ(answers.starts_with("error") ? found.substr(0, answers.size()) : found, answers)
        << goal << "\n"
        << found;
  }
}

void ExpectRefusals(ErrorCode code, std::string_view prelude, const std::vector<Refusal>& refusals,
                    Dialect dialect) {
  for (const auto& [marked, message] : refusals) {
    SCOPED_TRACE(marked);
    const size_t mark = marked.find("^^");
    const std::optional<Diagnostic> error = Workbench(dialect).TryLoad(
        std::string(prelude) + "\n" + std::string(marked).erase(mark, 2));
    if (!error) {
      ADD_FAILURE() << "accepted";
      continue;
    }
    EXPECT_EQ(error->code, code) << error->message;
    EXPECT_EQ(error->place.line, 2) << error->message;
    EXPECT_EQ(error->place.column, mark + 1) << error->message;
    EXPECT_NE(error->message.find(message), std::string::npos) << error->message;
  }
}

void ExpectAccepted(std::string_view prelude, const std::vector<std::string_view>& programs) {
  for (const std::string_view program : programs) {
    Workbench().Load(std::string(prelude) + "\n" + std::string(program));
  }
}

}  // namespace holt::lprolog
