// Puts the names of defined objects back into an answer.
//
// The core sees every definition unfolded. Twelf keeps a name unless the search had to look inside
// it, and only the proof tells where that was. With `one = s z`, the query `plus one one X` gives
// `X = s one`, but `plus one z X` gives `X = s z`. So the proof is followed again with the typed
// unifier, which unfolds a definition only where it must.
//
// That takes several times as long as the search, and memory for the whole proof, where a search
// may run in constant space. So a query gets a fixed allowance for it, counted in work and not in
// time. Past that, its answers stay unfolded: the same terms, written out.
#pragma once

#include <cstdint>

#include "lf/answers/query_description.h"
#include "lf/answers/typed_answer.h"
#include "lf/terms/signature.h"
#include "table/witness.h"

namespace holt::lf {

// For the answers of one query, which has no equations.
class DefinitionFolder {
 public:
  // The steps of a search for which a witness is recorded only for the sake of folding.
  static constexpr uint64_t kRecordedSteps = 1 << 20;

  DefinitionFolder(const Signature& signature, const QueryDescription& query);

  // Takes the cost of replaying `witness` from the allowance. False if too little is left.
  bool Reserve(const Witness& witness);
  // Replaces the values and the proof of `answer`, which has a proof but no lemmas or constraints.
  // Changes nothing if the allowance runs out, or an equation is outside the pattern fragment.
  void Fold(TypedAnswer& answer);

 private:
  const Signature& signature_;
  const QueryDescription& query_;
  uint64_t allowance_;  // In nodes visited by the unifier.
};

}  // namespace holt::lf
