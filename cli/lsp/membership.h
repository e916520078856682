// Finds the program that a file is a part of.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/lsp/job.h"
#include "holt/analysis.h"

namespace holt::cli::lsp {

// Whether its extension is that of λProlog, in either dialect, or of a grammar.
bool IsProlog(const std::string& path);
// Whether its extension is one of holt's.
bool IsKnown(const std::string& path);

// Remembers what it has read, so it lasts only while no file changes. Paths are canonical.
class Membership {
 public:
  // The search goes up from a file's folder, to the one of `folders` that it is in. If there is
  // none, it goes up a few.
  Membership(api::AnalysisOptions options, const Documents& documents,
             const std::vector<std::string>& folders);

  // The `.cfg` that lists `path`, the module of a signature, the program that accumulates it, or
  // else itself.
  std::string RootOf(const std::string& path);
  // The files to open in turn, and what is wrong with their list.
  api::Analysis::Listing Plan(const std::string& root);

 private:
  const api::Analysis::Listing& Contents(const std::string& path);
  // The files of `folder`, on disk or open, that have one of these extensions, in order.
  std::vector<std::string> FilesIn(const std::string& folder,
                                   std::initializer_list<std::string_view> extensions) const;
  bool MayAccumulate(const std::string& path) const;

  api::AnalysisOptions options_;
  const Documents& documents_;
  const std::vector<std::string>& folders_;
  std::map<std::string, api::Analysis::Listing> contents_;
};

}  // namespace holt::cli::lsp
