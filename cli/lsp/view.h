// An analysis, in the terms of the protocol.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/lsp/job.h"
#include "cli/lsp/protocol.h"
#include "holt/analysis.h"

namespace holt::cli::lsp {

// Gives the ranges and URIs of places. It lasts only while the texts do not change.
class View {
 public:
  // Without an analysis, it knows only the texts of documents.
  View(const api::Analysis* analysis, const Documents& documents)
      : analysis_(analysis), documents_(documents) {}

  const api::Analysis& analysis() const { return *analysis_; }
  // These take a file as a place names it.
  const Lines& LinesOf(const std::string& file);
  const std::string& UriOf(const std::string& file);

  Range RangeOf(const api::Place& place);
  JsonObject Location(const api::Place& place);
  JsonObject Diagnostic(const api::Finding& finding);

 private:
  const api::Analysis* analysis_;
  const Documents& documents_;
  std::map<std::string, Lines> lines_;
  std::map<std::string, std::string> uris_;
};

// Whether it is in a file, and not in the library or nowhere.
inline bool IsInFile(const api::Place& place) {
  return !place.file.empty() && place.file[0] != '<';
}

}  // namespace holt::cli::lsp
