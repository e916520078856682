// The path from what the search found to typed LF. The core erases types, unfolds definitions, and
// records a proof only as a witness. Every answer takes these steps, in this order:
//
//   1. Replay (proof/replay/) turns the witness into a proof, and finds the solution again so that
//      both have the same variables. A subproof that would otherwise be written out very many times
//      becomes a lemma. Lemmas are closed and typed by proof/check.h, as for `holt verify`: its
//      terms are hash-consed, so that costs the size of the witness and not of the tree.
//   2. Readback (readback.h) gives the values and the proof their types, from that of the query.
//      It needs no witness, which is why an ordinary query records none, and skips step 1.
//   3. Folding (folding.h) puts back the names of defined objects. It changes how an answer reads,
//      never what it is: its result is convertible with that of step 2, up to renaming.
#pragma once

#include <optional>

#include "engine/program.h"
#include "lf/answers/folding.h"
#include "lf/answers/query_description.h"
#include "lf/answers/typed_answer.h"
#include "lf/terms/signature.h"
#include "table/search.h"
#include "table/witness.h"

namespace holt::lf {

// For the answers of one query.
class AnswerTyper {
 public:
  // `has_definitions` says whether the translation for the core has unfolded any.
  AnswerTyper(Program& program, const Signature& signature, const QueryDescription& query,
              bool has_definitions);

  // `witness`, which may be null unless `with_proof`, is that of `solution`. The result has a proof
  // exactly if `with_proof`. Throws Error(kCertificate) if the witness does not replay.
  TypedAnswer Type(const Solution& solution, const Witness* witness, bool with_proof);

 private:
  struct Untyped;

  Untyped ReplayWitness(const Witness& witness, bool with_proof) const;
  TypedAnswer ReadBack(const Untyped& untyped) const;

  Program& program_;
  const Signature& signature_;
  const QueryDescription& query_;
  std::optional<DefinitionFolder> folder_;  // If there can be anything to fold.
};

}  // namespace holt::lf
