// The signals that stop work, and the last resort for work that does not notice its limits.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <functional>
#include <optional>

#include "cli/output/console.h"
#include "support/file.h"

namespace holt::cli {

// Makes a closed pipe or a file size limit a failed write, and not the end of the process.
void IgnoreWriteSignals();

// Whether SIGTERM, SIGHUP or SIGXCPU has come. Unlike Ctrl-C, these end a REPL too.
bool EndWasRequested();
// Whether SIGXCPU has come.
bool ProcessorTimeIsUp();

// Watches over one piece of work. There is one at a time.
//
// While it lives, Ctrl-C, SIGTERM, SIGHUP and SIGXCPU call `cancel`, which must be safe in a signal
// handler. Any of the last three that the process was started ignoring stays ignored. A signal, or
// the passing of `seconds`, also ends this thread's wait for a file.
//
// If it still lives some seconds after a signal, or somewhat after `seconds`, the process ends with
// status 3 and its output so far.
class Interrupts {
 public:
  // What to do with work that runs on after `seconds`.
  enum class Overrun { kEndProcess, kAllow };

  Interrupts(Console& console, std::function<void()> cancel,
             std::optional<double> seconds = std::nullopt, Overrun overrun = Overrun::kEndProcess);
  ~Interrupts();
  Interrupts(const Interrupts&) = delete;
  Interrupts& operator=(const Interrupts&) = delete;

  bool interrupted() const { return interrupted_; }
  // From now on a signal makes a blocked system call fail with EINTR. This also takes the signals
  // back from a library that has set handlers of its own.
  void BreakSystemCalls() const;
  // From now on a second Ctrl-C does not cancel the report on the first.
  void IgnoreRepeats() { ignores_repeats_ = true; }
  // Puts off the last resort for a few seconds, so that it does not cut short the saving of
  // results.
  void AllowForSaving() const;

 private:
  static constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP, SIGXCPU};

  static void Handle(int signal);
  void Catch(int flags) const;
  void CheckWait() const;

  Console& console_;
  std::function<void()> cancel_;
  std::optional<double> seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::array<struct sigaction, kSignals.size()> earlier_{};
  WaitLimit wait_limit_{[this] { CheckWait(); }};
  std::atomic<bool> interrupted_ = false;
  std::atomic<bool> ignores_repeats_ = false;
  std::atomic<int> alarms_ = 0;
};

}  // namespace holt::cli
