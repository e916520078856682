// Lets a reader, checker or printer recurse on the depth of a user's term. The search's hot paths
// do not use this: they keep explicit stacks.
//
//   Type Infer(Expression e) {
//     if (StackIsLow()) return OnFreshStack([&] { return Infer(e); });
//     ...
#pragma once

#include <cstdint>
#include <optional>
#include <type_traits>

#include "absl/functional/function_ref.h"

namespace holt {
namespace stack_internal {

// The lowest address that this thread's frames may reach, or the highest address of all until the
// first StackIsLow on the thread.
inline thread_local uintptr_t floor = UINTPTR_MAX;
bool IsReallyLow(uintptr_t frame);
void RunOnFreshStack(absl::FunctionRef<void()> work);

}  // namespace stack_internal

inline bool StackIsLow() {
  const auto frame = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  return frame < stack_internal::floor && stack_internal::IsReallyLow(frame);
}

// Runs `work` on a new, large stack, on the same thread. Results and exceptions pass through.
template <typename Work>
[[gnu::noinline, gnu::cold]] std::invoke_result_t<Work> OnFreshStack(Work work) {
  using Result = std::invoke_result_t<Work>;
  if constexpr (std::is_void_v<Result>) {
    stack_internal::RunOnFreshStack(work);
  } else {
    std::optional<Result> result;
    stack_internal::RunOnFreshStack([&] { result.emplace(work()); });
    return *std::move(result);
  }
}

}  // namespace holt
