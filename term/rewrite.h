// The one walk that rebuilds terms. It keeps its own stack, so a term may be of any depth.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/limits.h"
#include "term/term.h"

namespace holt {

class Rewriter {
 public:
  explicit Rewriter(Limits& limits) : limits_(limits) {}
  Limits& limits() const { return limits_; }

 private:
  Limits& limits_;
};

}  // namespace holt
