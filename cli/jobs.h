// Work on several threads, within what the system allows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

namespace holt::cli {

inline constexpr uint64_t kMostJobs = 256;

// At most `wanted`, and at least one. Under a limit on address space, few enough that their stacks
// and first allocations leave most of it for the work.
size_t AffordableJobs(uint64_t wanted);

// Calls `work` with each number below `count`, all at once, and waits for them. Number 0 runs on
// this thread. If a thread cannot be made, that number and the later ones are left out, and
// `on_refusal` is told the cause. `work` must not throw.
void RunJobs(size_t count, const std::function<void(size_t)>& work,
             const std::function<void(const char* cause)>& on_refusal);

}  // namespace holt::cli
