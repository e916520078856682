#include "support/file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "support/diagnostic.h"

namespace holt {
namespace {

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int number() const { return number_; }

 private:
  int number_;
};

[[noreturn]] void Fail(const char* verb, const std::string& name, const std::string& cause) {
  throw Error(ErrorCode::kFile, std::string("cannot ") + verb + " " + name + ": " + cause);
}

std::string SystemCause() { return std::generic_category().message(errno); }

[[noreturn]] void RefuseSize(const std::string& name) {
  Fail("read", name, "it is larger than " + std::to_string(kMaxFileBytes >> 20) + " MiB");
}

std::string ReadAll(int descriptor, const std::string& name) {
  constexpr size_t kSmallestStep = 4096;
  constexpr size_t kLargestStep = size_t{1} << 20;
  struct stat status {};
  if (descriptor < 0 || fstat(descriptor, &status) != 0) Fail("read", name, SystemCause());
  const size_t expected = S_ISREG(status.st_mode) ? static_cast<size_t>(status.st_size) : 0;
  if (expected > kMaxFileBytes) RefuseSize(name);
  // The spare byte lets the read that finds the end of the file go without growing the string.
  std::string bytes(expected + 1, '\0');
  size_t size = 0;
  while (true) {
    if (size > kMaxFileBytes) RefuseSize(name);
    if (size == bytes.size()) bytes.resize(size + std::clamp(size, kSmallestStep, kLargestStep));
    const ssize_t count = read(descriptor, bytes.data() + size, bytes.size() - size);
    if (count == 0) break;
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) Fail("read", name, SystemCause());
    size += static_cast<size_t>(count);
  }
  bytes.resize(size);
  return bytes;
}

// Returns the descriptor of a new file beside `path`, and its name in `temporary`.
int CreateBeside(const std::string& path, std::string& temporary) {
  for (int attempt = 0;; ++attempt) {
    temporary = path + ".tmp" + std::to_string(getpid()) + "-" + std::to_string(attempt);
    const int descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor >= 0 || errno != EEXIST) return descriptor;
  }
}

}  // namespace

std::string ReadBytes(const std::string& path) {
  if (path == "-") return ReadAll(STDIN_FILENO, "standard input");
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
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

void ReplaceFile(const std::string& path, std::string_view bytes) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    const Descriptor device(open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (device.number() < 0 || !WriteAll(device.number(), bytes)) {
      Fail("write", path, SystemCause());
    }
    return;
  }
  // A symbolic link stays, and what it points to is replaced.
  char resolved[PATH_MAX];
  const std::string target = realpath(path.c_str(), resolved) != nullptr ? resolved : path;
  std::string temporary;
  const Descriptor file(CreateBeside(target, temporary));
  if (file.number() < 0) Fail("write", path, SystemCause());
  if ((exists && fchmod(file.number(), old.st_mode & 0777) != 0) ||
      !WriteAll(file.number(), bytes) || fsync(file.number()) != 0 ||
      std::rename(temporary.c_str(), target.c_str()) != 0) {
    const std::string cause = SystemCause();
    unlink(temporary.c_str());
    Fail("write", path, cause);
  }
}

}  // namespace holt
