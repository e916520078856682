#include "cli/jobs.h"

#include <malloc.h>
#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <exception>
#include <thread>
#include <vector>

#include "support/check.h"

namespace holt::cli {
namespace {

// The smaller of `ulimit -v` and `ulimit -d`, in bytes, or RLIM_INFINITY.
rlim_t AddressSpace() {
  rlim_t bytes = RLIM_INFINITY;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) bytes = std::min(bytes, limit.rlim_cur);
  }
  return bytes;
}

// By default each thread gets a stack as large as `ulimit -s`, and an arena of malloc that reserves
// 64 MiB. Deep recursion finds its own stacks, and the search seldom calls malloc.
void MakeThreadsSmall() {
#ifdef __GLIBC__
  constexpr size_t kStackBytes = size_t{2} << 20;
  mallopt(M_ARENA_MAX, 1);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
#endif
}

}  // namespace

size_t AffordableJobs(uint64_t wanted) {
  constexpr uint64_t kBytesForEach = uint64_t{64} << 20;
  return std::max<uint64_t>(
      1, std::min<uint64_t>({wanted, kMostJobs, AddressSpace() / kBytesForEach}));
}

void RunJobs(size_t count, const std::function<void(size_t)>& work,
             const std::function<void(const char* cause)>& on_refusal) {
  HOLT_ASSERT(count > 0);
  if (count > 1 && AddressSpace() != RLIM_INFINITY) MakeThreadsSmall();
  std::vector<std::jthread> threads;
  try {
    for (size_t number = 1; number < count; ++number) threads.emplace_back(work, number);
  } catch (const std::exception& refusal) {
    on_refusal(refusal.what());
  }
  work(0);
}

}  // namespace holt::cli
