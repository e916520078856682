#include "support/file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "support/check.h"
#include "support/descriptor.h"

namespace holt {
namespace {

// Not a parameter, because the front ends open the files that a program names, far below the caller
// that knows how long it will wait.
thread_local const WaitLimit* innermost_wait_limit = nullptr;

[[noreturn]] void RefuseSize(const std::string& name) {
  throw Error(ErrorCode::kFile, "cannot read " + name + ": it is larger than " +
                                    std::to_string(kMaxFileBytes >> 20) + " MiB");
}

// Returns once a read will not block. A FIFO that has had no writer yet is not ready.
void AwaitInput(int descriptor, const std::string& name) {
  pollfd readable{descriptor, POLLIN, 0};
  while (true) {
    WaitLimit::Check();
    const int ready = poll(&readable, 1, kWaitMilliseconds);
    if (ready > 0) return;
    if (ready < 0 && errno != EINTR) FailOnFile("read", name);
  }
}

std::string ReadAll(int descriptor, const std::string& name) {
  constexpr size_t kSmallestStep = 4096;
  constexpr size_t kLargestStep = size_t{1} << 20;
  struct stat status {};
  if (descriptor < 0 || fstat(descriptor, &status) != 0) FailOnFile("read", name);
  const size_t expected = S_ISREG(status.st_mode) ? static_cast<size_t>(status.st_size) : 0;
  if (expected > kMaxFileBytes) RefuseSize(name);
  // The spare byte lets the read that finds the end of the file go without growing the string.
  std::string bytes(expected + 1, '\0');
  size_t size = 0;
  while (true) {
    if (size > kMaxFileBytes) RefuseSize(name);
    if (size == bytes.size()) bytes.resize(size + std::clamp(size, kSmallestStep, kLargestStep));
    if (!S_ISREG(status.st_mode)) AwaitInput(descriptor, name);
    const ssize_t count = read(descriptor, bytes.data() + size, bytes.size() - size);
    if (count == 0) break;
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    if (count < 0) FailOnFile("read", name);
    size += static_cast<size_t>(count);
  }
  bytes.resize(size);
  return bytes;
}

}  // namespace

WaitLimit::WaitLimit(std::function<void()> check)
    : check_(std::move(check)), outer_(std::exchange(innermost_wait_limit, this)) {}

WaitLimit::~WaitLimit() {
  HOLT_ASSERT(innermost_wait_limit == this);
  innermost_wait_limit = outer_;
}

void WaitLimit::Check() {
  if (innermost_wait_limit != nullptr) innermost_wait_limit->check_();
}

std::string ReadBytes(const std::string& path) {
  if (path == "-") return ReadAll(STDIN_FILENO, "standard input");
  // Without O_NONBLOCK, opening a FIFO would wait for its writer.
  const Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
  return ReadAll(file.number(), path);
}

bool WriteAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

}  // namespace holt
