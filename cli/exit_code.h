#pragma once

namespace holt::cli {

enum class ExitCode {
  kDone = 0,
  kRejected = 1,  // An error, or no answer.
  kUsage = 2,     // Wrong usage, or a file named on the command line cannot be read.
  kLimit = 3,
};

}  // namespace holt::cli
