// Lets a user watch a search.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "term/term.h"

namespace holt {

enum class Port {
  kCall,
  kExit,
  kFail,
  // Tabled calls.
  kGenerate,  // The call is new.
  kReuse,     // The call has an entry.
  kAnswer,    // The entry gained an answer.
  kSuspend,
  kResume,
  kComplete,
};

struct TraceEvent {
  Port port = Port::kCall;
  uint32_t depth = 0;
  Term atom;                      // Stored.
  std::vector<Term> assumptions;  // Stored, with the same slots; oldest first.
};

struct Tracer {
  std::function<bool(Symbol predicate)> wants;  // Empty for all predicates.
  std::function<void(const TraceEvent&)> report;

  bool Wants(Symbol predicate) const { return report && (!wants || wants(predicate)); }
};

}  // namespace holt
