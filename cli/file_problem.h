// Turns what support/file.h throws into a value, as the public API does for the engine.
#pragma once

#include "holt/result.h"
#include "support/file.h"

namespace holt::cli {

template <typename Work>
api::Status TryFiles(Work work) {
  try {
    work();
    return {};
  } catch (const Error& error) {
    const Diagnostic& diagnostic = error.diagnostic();
    if (diagnostic.code != ErrorCode::kLimit) return api::Problem{"file", diagnostic.message};
    return api::Problem{.code = "limit",
                        .message = diagnostic.message,
                        .cause = diagnostic.cause == LimitCause::kTime
                                     ? api::LimitCause::kTime
                                     : api::LimitCause::kCancelled};
  }
}

}  // namespace holt::cli
