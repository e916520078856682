// What binds a certificate's query to its program.
#pragma once

#include <cstdint>
#include <optional>

#include "api/session.h"
#include "lf/answers/fingerprint.h"

namespace holt::api {

class Fingerprinter {
 public:
  // In LF, of the whole signature so far; in λProlog, of the clauses that the goal can reach. Every
  // call is for the same session.
  uint64_t Of(Session& session, const Goal& goal);

 private:
  std::optional<lf::SignatureFingerprint> signature_;
};

}  // namespace holt::api
