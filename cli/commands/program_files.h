// What the commands that load a program have in common.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/exit_code.h"
#include "cli/flags.h"
#include "cli/output/console.h"
#include "holt/engine.h"

namespace holt::cli {

// --language and -I.
struct Reading {
  void AddFlags(Flags& flags);
  void AddIncludeFlag(Flags& flags);
  // `search_path`, and then the folders of TJPATH.
  std::vector<std::string> SearchPath() const;
  // An engine for `files`, which looks there. Throws UsageError if there is
  // no file, or their extensions do not tell the language.
  api::Engine MakeEngine(const std::vector<std::string>& files, api::Listener listener) const;

  std::optional<api::Language> language;
  std::vector<std::string> search_path;
};

// The file "-" is standard input.
api::Status OpenFiles(api::Engine& engine, const std::vector<std::string>& files);
// Loads the files, and skips their queries other than `%solve`.
api::Status LoadFiles(api::Engine& engine, const std::vector<std::string>& files);

// --strict and --no-metatheory.
struct Verification {
  void AddFlags(Flags& flags);
  // `usual` is what to do if neither flag is given.
  api::Metatheory Choose(api::Metatheory usual) const {
    if (is_skipped) return api::Metatheory::kSkip;
    return strict ? api::Metatheory::kRefuse : usual;
  }

  bool strict = false;
  bool is_skipped = false;
};
// Counts what was read but not verified: in a warning, or in an error if `strict`.
ExitCode ReportUnverified(api::Engine& engine, bool strict, Console& console);

}  // namespace holt::cli
