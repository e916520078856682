#include "cli/signals.h"

#include <sys/time.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <utility>

namespace holt::cli {
namespace {

// Global because a signal handler takes no argument of ours.
std::atomic<Interrupts*> current = nullptr;

constexpr double kSecondsAfterInterrupt = 3;
constexpr suseconds_t kRetryMicroseconds = 2000;
// After this many alarms, output is taken to be blocked by its reader.
constexpr int kMostAlarms = 100;

void SetHandler(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

// Zero seconds stops the alarm.
void SetAlarm(double seconds) {
  constexpr double kLongest = 1e8;
  const auto microseconds = static_cast<long long>(std::min(seconds, kLongest) * 1e6);
  const itimerval timer{{0, kRetryMicroseconds}, {microseconds / 1000000, microseconds % 1000000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

}  // namespace

void IgnoreWriteSignals() {
  SetHandler(SIGPIPE, SIG_IGN);
  SetHandler(SIGXFSZ, SIG_IGN);
}

Interrupts::Interrupts(Console& console, std::function<void()> cancel,
                       std::optional<double> seconds)
    : console_(console), cancel_(std::move(cancel)) {
  current = this;
  SetHandler(SIGINT, Handle);
  SetHandler(SIGALRM, Handle);
  // The constant part leaves room for an orderly end on a busy machine.
  if (seconds) SetAlarm(std::max(*seconds * 1.15, *seconds + 0.2));
}

Interrupts::~Interrupts() {
  current = nullptr;
  SetAlarm(0);
  SetHandler(SIGINT, SIG_DFL);
}

void Interrupts::Handle(int signal) {
  Interrupts* self = current;
  if (self == nullptr) return;
  const int saved_errno = errno;
  if (signal == SIGINT) {
    self->cancel_();
    if (!self->interrupted_.exchange(true)) SetAlarm(kSecondsAfterInterrupt);
  } else {
    self->console_.Abandon(self->interrupted_ ? "interrupted" : "the time limit was reached");
    if (++self->alarms_ == kMostAlarms) std::_Exit(static_cast<int>(ExitCode::kLimit));
  }
  errno = saved_errno;
}

}  // namespace holt::cli
