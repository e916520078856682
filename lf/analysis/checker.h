// Checks LF one declaration at a time, for an editor. It goes on after a declaration that is
// refused, keeps an index of names, and can take a new text for the part that it has not read.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/functional/function_ref.h"
#include "frontend/source_index.h"
#include "lf/analysis/indexer.h"
#include "lf/frontend.h"
#include "lf/syntax/parser.h"

namespace holt::lf {

struct Finding {
  Diagnostic diagnostic;
  bool is_error = true;
  // For missing cases: a clause for each, and where they go.
  Place fix_place;
  std::string fix;
};

// An error that only follows from an earlier one is not reported: the use of a name whose
// declaration was refused, and missing cases of a family that a refused clause mentions.
class Checker : private Reporter {
 public:
  Checker(SourceIndex& index, std::function<void(const Finding&)> report)
      : index_(index), report_(std::move(report)) {}

  // Call it once, before all else. The checker outlives the result.
  std::unique_ptr<Frontend> MakeFrontend(Program& program);

  // Leaves any file that is open.
  void Open(SourceFile source, bool with_variables);
  // `source` replaces the open file, with which it shares its first bytes_read() bytes.
  void Revise(SourceFile source);
  bool is_open() const { return parser_.has_value(); }
  // What was found so far depends on no more of the open file. Its end counts as one more byte.
  uint32_t bytes_read() const { return bytes_read_; }
  // What that will be after the next Step.
  uint32_t bytes_needed() { return Skim(offset_).bytes_read; }

  // Whether a declaration other than a directive has been left out.
  bool has_refused_constant() const { return has_refused_constant_; }

  // Reads one declaration, or else the end of the open file. `run` takes a query, and may throw.
  void Step(absl::FunctionRef<void(std::unique_ptr<Query>)> run);

 private:
  struct Extent {
    Span span;  // From the first token to the full stop.
    uint32_t bytes_read;
  };

  void Warn(const Diagnostic& warning) override { report_({warning, false}); }
  void Refute(const Diagnostic& failure) override;
  void Output(std::string_view) override {}

  const SourceFile& source() const { return sources_.back(); }
  void Restart(uint32_t offset);
  uint32_t BytesReadUpTo(uint32_t end) const;
  // Finds the end of the declaration that starts at `offset`, whatever is wrong with it.
  Extent Skim(uint32_t offset, std::vector<Token>* tokens = nullptr);
  // Reports `error`, and moves on. Returns the extent of the declaration.
  Span Recover(Diagnostic error);
  void NoteRefused(std::span<const Token> tokens);
  Place PlaceForClauses(Symbol family) const;

  SourceIndex& index_;
  std::function<void(const Finding&)> report_;
  std::deque<SourceFile> sources_;  // Names and origins point into these.
  Workspace* workspace_ = nullptr;
  std::optional<Indexer> indexer_;

  // Of the open file.
  FileId file_ = FileId::kNone;
  bool with_variables_ = false;
  std::optional<Parser> parser_;
  uint32_t offset_ = 0;  // The end of the last declaration.
  uint32_t bytes_read_ = 0;

  bool has_refused_constant_ = false;
  absl::flat_hash_set<Name> refused_names_;
  absl::flat_hash_set<Symbol> in_refused_clauses_;
};

}  // namespace holt::lf
