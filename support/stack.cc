#include "support/stack.h"

#include <pthread.h>
#include <sys/mman.h>

#include <cstddef>
#include <exception>

#include "support/diagnostic.h"

namespace holt::stack_internal {
namespace {

// Room for the frames between two checks, and for unwinding.
constexpr size_t kReserve = size_t{256} << 10;
// Assumed to be free at the first check. Asking for the true bounds of the main thread's stack is
// slow, and most runs never get this deep.
constexpr size_t kAssumedRoom = size_t{48} << 10;
// AddressSanitizer gives up on an exception that unwinds more than 64 MiB of one stack.
constexpr size_t kFreshStackSize = size_t{60} << 20;

thread_local bool floor_is_exact = false;

void FindFloor() {
  floor_is_exact = true;
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return;
  void* lowest = nullptr;
  size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  floor = reinterpret_cast<uintptr_t>(lowest) + kReserve;
}

// Faults on small pages are a large part of the cost of a deep recursion. The top of the stack
// keeps them, since many jobs go no further.
void PreferHugePages() {
#ifdef MADV_HUGEPAGE
  constexpr uintptr_t kHugePage = uintptr_t{2} << 20;
  constexpr size_t kLength = kFreshStackSize - 4 * kHugePage;
  const auto frame = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  const uintptr_t end = (frame - kReserve) & ~(kHugePage - 1);
  madvise(reinterpret_cast<void*>(end - kLength), kLength, MADV_HUGEPAGE);
#endif
}

struct Job {
  absl::FunctionRef<void()> work;
  std::exception_ptr thrown;
};

void* RunJob(void* argument) {
  Job& job = *static_cast<Job*>(argument);
  PreferHugePages();
  try {
    job.work();
  } catch (...) {
    job.thrown = std::current_exception();
  }
  return nullptr;
}

}  // namespace

bool IsReallyLow(uintptr_t frame) {
  if (floor == UINTPTR_MAX) {
    floor = frame - kAssumedRoom;
  } else if (!floor_is_exact) {
    FindFloor();
  }
  return frame < floor;
}

// A thread, not a switched context, because sanitizers and debuggers understand threads.
void RunOnFreshStack(absl::FunctionRef<void()> work) {
  Job job{work, nullptr};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kFreshStackSize);
  pthread_t thread{};
  const int failure = pthread_create(&thread, &attributes, RunJob, &job);
  pthread_attr_destroy(&attributes);
  if (failure != 0) throw Error(ErrorCode::kLimit, "out of memory for a deeply nested term");
  pthread_join(thread, nullptr);
  if (job.thrown) std::rethrow_exception(job.thrown);
}

}  // namespace holt::stack_internal
