#include "support/stack.h"

#include <pthread.h>
#include <sys/mman.h>

#include <algorithm>
#include <boost/context/fiber.hpp>
#include <cstddef>
#include <exception>
#include <memory>
#include <utility>

#include "support/diagnostic.h"
#include "support/poison.h"

namespace holt::stack_internal {
namespace {

// Room for the frames between two checks, and for unwinding.
constexpr size_t kReserve = size_t{256} << 10;
// Assumed to be free at the first check. Asking for the true bounds of the main thread's stack is
// slow, and most runs never get this deep.
constexpr size_t kAssumedRoom = size_t{48} << 10;
// A thread's own stack is used no deeper than this. If it could not grow, for want of address
// space, that would be a crash, where a fresh stack gives an error.
constexpr size_t kMostOfOwnStack = size_t{8} << 20;

thread_local bool floor_is_exact = false;

void FindFloor() {
  floor_is_exact = true;
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return;
  void* lowest = nullptr;
  size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  floor = std::max(reinterpret_cast<uintptr_t>(lowest) + kReserve, floor - kMostOfOwnStack);
}

class FreshStack {
 public:
  // AddressSanitizer gives up on an exception that unwinds more than 64 MiB of one stack.
  static constexpr size_t kSize = size_t{60} << 20;

  FreshStack()
      : lowest_(static_cast<char*>(mmap(nullptr, kSize, PROT_READ | PROT_WRITE,
                                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0))) {
    if (lowest_ == MAP_FAILED) {
      throw Error(LimitCause::kMemory, "out of memory for a deeply nested term");
    }
    constexpr size_t kGuard = size_t{64} << 10;
    mprotect(lowest_, kGuard, PROT_NONE);
#ifdef MADV_HUGEPAGE
    // Faults on small pages are a large part of the cost of a deep recursion. The top of the stack
    // keeps them, since many jobs go no further.
    madvise(lowest_ + kGuard, kSize - kGuard - kReserve, MADV_HUGEPAGE);
#endif
  }
  ~FreshStack() {
    Unpoison(lowest_, kSize);  // The frames of the fiber's own entry point never return.
    munmap(lowest_, kSize);
  }
  FreshStack(const FreshStack&) = delete;
  FreshStack& operator=(const FreshStack&) = delete;

  char* lowest() const { return lowest_; }

 private:
  char* lowest_;
};

// Boost.Context's StackAllocator, for a stack that the caller owns.
struct BorrowedStack {
  boost::context::stack_context allocate() const {
    boost::context::stack_context context;
    context.size = FreshStack::kSize;
    context.sp = stack->lowest() + FreshStack::kSize;
    return context;
  }
  void deallocate(boost::context::stack_context& /*context*/) const noexcept {}

  const FreshStack* stack;
};

// Tells AddressSanitizer of each switch, in the order of these methods.
class SwitchNotices {
 public:
#ifdef HOLT_ADDRESS_SANITIZER
  void Leaving(const FreshStack& to) {
    __sanitizer_start_switch_fiber(&saved_, to.lowest(), FreshStack::kSize);
  }
  void Arrived() { __sanitizer_finish_switch_fiber(nullptr, &home_, &home_size_); }
  void Returning() { __sanitizer_start_switch_fiber(&abandoned_, home_, home_size_); }
  void Returned() { __sanitizer_finish_switch_fiber(saved_, nullptr, nullptr); }

 private:
  void* saved_ = nullptr;
  // Boost's frames outlive Returning, so the sanitizer may not free its copies of them there.
  void* abandoned_ = nullptr;
  const void* home_ = nullptr;
  size_t home_size_ = 0;
#else
  void Leaving(const FreshStack& /*to*/) {}
  void Arrived() {}
  void Returning() {}
  void Returned() {}
#endif
};

}  // namespace

bool IsReallyLow(uintptr_t frame) {
  if (floor == UINTPTR_MAX) {
    floor = frame - kAssumedRoom;
  } else if (!floor_is_exact) {
    FindFloor();
  }
  return frame < floor;
}

void RunOnFreshStack(absl::FunctionRef<void()> work) {
  namespace context = boost::context;
  const FreshStack stack;
  SwitchNotices notices;
  std::exception_ptr thrown;  // An exception cannot unwind from one stack to another.
  context::fiber fiber(std::allocator_arg, BorrowedStack{&stack}, [&](context::fiber&& caller) {
    notices.Arrived();
    try {
      work();
    } catch (...) {
      thrown = std::current_exception();
    }
    notices.Returning();
    return std::move(caller);
  });

  const uintptr_t home_floor =
      std::exchange(floor, reinterpret_cast<uintptr_t>(stack.lowest()) + kReserve);
  const bool home_floor_is_exact = std::exchange(floor_is_exact, true);
  notices.Leaving(stack);
  std::move(fiber).resume();
  notices.Returned();
  floor = home_floor;
  floor_is_exact = home_floor_is_exact;
  if (thrown) std::rethrow_exception(thrown);
}

}  // namespace holt::stack_internal
