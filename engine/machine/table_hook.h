// All that the machine knows of tabling.
#pragma once

#include <cstdint>

#include "engine/compiler/predicates.h"
#include "engine/machine/choice.h"
#include "term/term.h"

namespace holt {

// What the machine does next.
enum class Next : uint8_t {
  kFail,
  kProceed,  // With the continuation.
  kCall,     // The loaded call.
  kNegate,   // The negation of the loaded call.
  kResolve,  // The loaded call, against assumptions and clauses, with no table or tracing.
  kClauses,  // The loaded call, against program clauses only.
};

// It acts on the search through the operations of MachineState.
class TableHook {
 public:
  virtual ~TableHook() = default;
  virtual Next Call(Predicate& predicate, Terms arguments) = 0;
  virtual Next Negate(Predicate& predicate, Terms arguments) = 0;
  // A branch that MachineState::BeginEvaluation started has succeeded, with these values.
  virtual Next Answer(const Term* values) = 0;
  // The stub `joined` has been reached, with the terms that were saved for it.
  virtual Next Joined(const Term* saved) = 0;
  // The machine has backtracked to a choice of the table's, which is still on the stack.
  virtual Next Retry(Choice& choice) = 0;
  // A cut has removed the guarded choice: all that are above `newest` are gone.
  virtual void Cut(const Choice* newest) = 0;
  // A cut, a negation or a findall would act on the newest of the running branch's delays. Throws.
  virtual void RefuseCommitment() = 0;
  // Once in Machine::kPollInterval calls. It may throw.
  virtual void Poll() = 0;
};

}  // namespace holt
