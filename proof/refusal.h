// The error for a witness, a proof or a certificate that does not hold up.
#pragma once

#include <string>
#include <utility>

#include "support/diagnostic.h"

namespace holt {

[[noreturn]] inline void Refuse(std::string cause) {
  throw Error(ErrorCode::kCertificate, std::move(cause));
}

}  // namespace holt
