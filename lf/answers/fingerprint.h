// Binds a certificate to a signature.
#pragma once

#include <cstddef>
#include <cstdint>

#include "absl/container/flat_hash_map.h"
#include "lf/terms/signature.h"
#include "proof/certificate/format.h"

namespace holt::lf {

// A digest of the names, types and definitions of the constants, in order. Layout, comments and the
// names of variables do not count.
class SignatureFingerprint {
 public:
  explicit SignatureFingerprint(const Signature& signature) : signature_(signature) {}

  // Of the constants so far. Each is read once.
  uint64_t Current();

 private:
  uint64_t DigestOf(const Expr* expr);

  const Signature& signature_;
  size_t constants_seen_ = 0;
  certificate::Digest digest_;
  absl::flat_hash_map<const Expr*, uint64_t> shared_;
};

}  // namespace holt::lf
