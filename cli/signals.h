// Ctrl-C, and the last resort for work that does not notice its limits, such as a blocked read.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "cli/output/console.h"

namespace holt::cli {

// Makes a closed pipe or a file size limit a failed write, and not the end of the process.
void IgnoreWriteSignals();

// While this lives, Ctrl-C calls `cancel`, which must be safe in a signal handler. If it still
// lives some seconds later, or somewhat after `seconds`, the process ends with status 3 and its
// output so far. There is one at a time.
class Interrupts {
 public:
  Interrupts(Console& console, std::function<void()> cancel,
             std::optional<double> seconds = std::nullopt);
  ~Interrupts();
  Interrupts(const Interrupts&) = delete;
  Interrupts& operator=(const Interrupts&) = delete;

 private:
  static void Handle(int signal);

  Console& console_;
  std::function<void()> cancel_;
  std::atomic<bool> interrupted_ = false;
  std::atomic<int> alarms_ = 0;
};

}  // namespace holt::cli
