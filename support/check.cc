#include "support/check.h"

#include <cstdio>
#include <cstdlib>

namespace holt {

void FailAssertion(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: holt broke its own invariant: %s\n", file, line, condition);
  std::abort();
}

}  // namespace holt
