// What the reading and the writing of files share.
#pragma once

#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

#include "support/diagnostic.h"

namespace holt {

// How long a wait lasts between two calls of WaitLimit::Check.
inline constexpr int kWaitMilliseconds = 20;

// Owns a file descriptor. A negative number is none.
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

// "cannot VERB NAME: ...", for this value of errno.
[[noreturn]] inline void FailOnFile(const char* verb, const std::string& name, int cause = errno) {
  throw Error(ErrorCode::kFile, std::string("cannot ") + verb + " " + name + ": " +
                                    std::generic_category().message(cause));
}

}  // namespace holt
