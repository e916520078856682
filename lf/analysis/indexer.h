// Enters the names of one declaration after another in a SourceIndex.
#pragma once

#include <optional>
#include <vector>

#include "frontend/source_index.h"
#include "lf/frontend.h"
#include "lf/reconstruct/reconstructor.h"
#include "lf/syntax/parser.h"

namespace holt::lf {

class Indexer {
 public:
  Indexer(Language& language, SourceIndex& index);

  // Has `parser` and the reconstructor log the declaration that they read next. Variables cost
  // more than constants, since their types must be printed before the scratch is cleared.
  void Begin(Parser& parser, bool with_variables);
  // Logs an identifier that the parser did not reach, as the constant of that name if there is one.
  void Guess(const Token& token);
  const std::vector<Occurrence>& occurrences() const { return occurrences_; }

  // Enters what was logged. `extent` is the declaration. The scratch must not have been cleared.
  void EnterOccurrences(FileId file, Span extent);
  // Enters the constants that were declared since the last call.
  void EnterConstants(FileId file);

 private:
  void EnterVariables(FileId file, Span extent);

  Language& language_;
  Signature& signature_;
  SourceIndex& index_;
  bool with_variables_ = false;
  std::vector<Occurrence> occurrences_;
  std::vector<Inference> inferences_;
  DenseMap<Symbol, EntityId> entities_;
  size_t entered_ = 0;  // Of the signature's symbols.
};

}  // namespace holt::lf
