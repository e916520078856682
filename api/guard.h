// The border between the layers below, which throw, and the public API, which returns values.
#pragma once

#include <type_traits>

#include "holt/limits.h"
#include "holt/query.h"
#include "holt/result.h"
#include "support/diagnostic.h"
#include "support/limits.h"
#include "table/search.h"

namespace holt::api {

Place ToPublic(const holt::Place& place);
Problem ToPublic(const Diagnostic& diagnostic);
Statistics ToPublic(const holt::Statistics& counts);

// Requires that an exception is being handled. A std::invalid_argument has the code "usage".
Problem CurrentProblem();

template <typename Value>
struct ResultOf {
  using Type = Result<Value>;
};
template <typename Value>
struct ResultOf<Result<Value>> : ResultOf<Value> {};
template <>
struct ResultOf<void> : ResultOf<Status> {};

// A Result of what `work` returns, or a Status if that is nothing. A Result stays as it is.
template <typename Work>
typename ResultOf<std::invoke_result_t<Work>>::Type Guard(Work work) {
  try {
    if constexpr (std::is_void_v<std::invoke_result_t<Work>>) {
      work();
      return {};
    } else {
      return work();
    }
  } catch (const std::exception&) {
    return CurrentProblem();
  }
}

// Starts the clock.
void ApplyLimits(const Limits& wanted, holt::Limits& limits);

}  // namespace holt::api
