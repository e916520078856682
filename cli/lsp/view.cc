#include "cli/lsp/view.h"

#include <algorithm>

namespace holt::cli::lsp {

const Lines& View::LinesOf(const std::string& file) {
  if (const auto known = lines_.find(file); known != lines_.end()) return known->second;
  std::string_view text = analysis_ != nullptr ? analysis_->Text(file) : "";
  if (text.empty()) {
    const auto document = documents_.find(Canonical(file));
    if (document != documents_.end()) text = *document->second.text;
  }
  return lines_.try_emplace(file, text).first->second;
}

const std::string& View::UriOf(const std::string& file) {
  std::string& uri = uris_[file];
  if (uri.empty()) {
    const std::string path = Canonical(file);
    const auto document = documents_.find(path);
    uri = document != documents_.end() ? document->second.uri : UriOfPath(path);
  }
  return uri;
}

Range View::RangeOf(const api::Place& place) {
  const Lines& lines = LinesOf(place.file);
  if (!lines.text().empty() || place.end_line != place.line) return lines.RangeOf(place);
  // Of a file that the analysis has not kept, the place has the one line.
  Range range =
      Lines(place.line_text)
          .RangeOf(
              {.line = 1, .column = place.column, .end_line = 1, .end_column = place.end_column});
  range.start.line = range.end.line = std::max(place.line, 1U) - 1;
  return range;
}

JsonObject View::Location(const api::Place& place) {
  return JsonObject().Add("uri", UriOf(place.file)).Add("range", ToJson(RangeOf(place)));
}

JsonObject View::Diagnostic(const api::Finding& finding) {
  const api::Problem& problem = finding.problem;
  std::string message = problem.message;
  if (problem.is_limit()) message += ", so this is not checked";
  JsonArray related;
  for (const api::Note& note : problem.notes) {
    if (IsInFile(note.place)) {
      related.Add(JsonObject().Add("location", Location(note.place)).Add("message", note.message));
    } else {
      message.append("\n").append(note.message);
    }
  }
  return JsonObject()
      .Add("range", ToJson(IsInFile(problem.place) ? RangeOf(problem.place) : Range()))
      .Add("severity", finding.is_error ? 1 : 2)
      .Add("code", problem.code)
      .Add("source", "holt")
      .Add("message", message)
      .Add("relatedInformation", related);
}

}  // namespace holt::cli::lsp
