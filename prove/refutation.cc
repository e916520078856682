#include "prove/refutation.h"

#include "support/diagnostic.h"

namespace holt::prove {

void RefuseAnswer(const std::string& cause) {
  throw Error(ErrorCode::kCertificate, "the answer of the calculus does not hold up: " + cause);
}

}  // namespace holt::prove
