// Loads LF text as `holt run` does, and keeps what the checks of the metatheory say.
#pragma once

#include <deque>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "lf/workspace.h"
#include "support/limits.h"
#include "tests/lf/harness.h"

namespace holt::lf {

// On one line, like kNaturals, which it follows.
inline constexpr std::string_view kTerms =
    "tm : type. app : tm -> tm -> tm. lam : (tm -> tm) -> tm. void : type. "
    "bool : type. tt : bool. ff : bool. ";

// Each text is read after kNaturals and kTerms, and starts on line 3. Its transcript must be empty
// if `expected` is, and otherwise contain it.
void ExpectVerdicts(std::initializer_list<Case> cases);

class Development : private Reporter {
 public:
  explicit Development(std::string text, bool takes_shortcuts = true);

  // Whether it has no error, as opposed to theorems that fail.
  bool is_loaded() const { return is_loaded_; }
  bool is_verified() const { return is_loaded_ && !workspace_.metatheory.Unverified(); }
  const std::vector<Diagnostic>& failures() const { return failures_; }

  // The first `most` answers of `goal` that are ground and unconditional. A search that takes too
  // long throws.
  std::vector<PrintedAnswer> Ask(const std::string& goal, Strategy strategy, size_t most);

 private:
  void Warn(const Diagnostic& warning) override { failures_.push_back(warning); }
  void Output(std::string_view /*text*/) override {}

  Limits limits_;
  Program program_{limits_};
  std::deque<SourceFile> sources_;
  Workspace workspace_{program_, *this};
  std::vector<Diagnostic> failures_;
  bool is_loaded_ = true;
};

}  // namespace holt::lf
