// What binds a certificate's query to its program.
#pragma once

#include <cstdint>

#include "api/session.h"

namespace holt::api {

// The front end's own digest, or else that of the clauses that the goal can reach.
uint64_t FingerprintOf(Frontend& frontend, Program& program, const Goal& goal);
inline uint64_t FingerprintOf(Session& session, const Goal& goal) {
  return FingerprintOf(session.frontend(), session.program(), goal);
}

}  // namespace holt::api
