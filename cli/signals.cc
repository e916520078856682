#include "cli/signals.h"

#include <sys/time.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <utility>

#include "absl/strings/str_cat.h"
#include "support/check.h"

namespace holt::cli {
namespace {

// Global because a signal handler takes no argument of ours.
std::atomic<Interrupts*> current = nullptr;
std::atomic<int> ending_signal = 0;

constexpr int kSecondsToEnd = 3;
constexpr suseconds_t kRetryMicroseconds = 2000;
// After this many alarms, output is taken to be blocked by its reader.
constexpr int kMostAlarms = 100;

void SetHandler(int signal, void (*handler)(int), int flags = SA_RESTART) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = flags;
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

bool EndWasRequested() { return ending_signal != 0; }

bool ProcessorTimeIsUp() { return ending_signal == SIGXCPU; }

Interrupts::Interrupts(Console& console, std::function<void()> cancel,
                       std::optional<double> seconds, Overrun overrun)
    : console_(console), cancel_(std::move(cancel)), seconds_(seconds) {
  HOLT_ASSERT(current == nullptr);
  current = this;
  SetHandler(SIGALRM, Handle);
  // The constant part leaves room for an orderly end on a busy machine.
  if (seconds && overrun == Overrun::kEndProcess) {
    SetAlarm(std::max(*seconds * 1.15, *seconds + 0.2));
  }
  for (size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], nullptr, &earlier_[i]);
  Catch(SA_RESTART);
  // The signal may have come just as the work before this was done.
  if (EndWasRequested()) Handle(ending_signal);
}

Interrupts::~Interrupts() {
  for (size_t i = 0; i < kSignals.size(); ++i) {
    // A repeat of the signal must not cut short the orderly end.
    EndWasRequested() ? SetHandler(kSignals[i], SIG_IGN)
                      : void(sigaction(kSignals[i], &earlier_[i], nullptr));
  }
  SetAlarm(0);
  current = nullptr;
  console_.ExpectLostOutput(EndWasRequested());
}

void Interrupts::Catch(int flags) const {
  for (size_t i = 0; i < kSignals.size(); ++i) {
    // A script's background jobs all ignore SIGINT, and `kill -INT` should still stop them.
    const bool is_ignored = earlier_[i].sa_handler == SIG_IGN && kSignals[i] != SIGINT;
    SetHandler(kSignals[i], is_ignored ? SIG_IGN : Handle, flags);
  }
}

void Interrupts::BreakSystemCalls() const { Catch(0); }

void Interrupts::AllowForSaving() const {
  itimerval timer{};
  getitimer(ITIMER_REAL, &timer);
  if (timerisset(&timer.it_value) && timer.it_value.tv_sec < kSecondsToEnd) SetAlarm(kSecondsToEnd);
}

void Interrupts::CheckWait() const {
  if (interrupted_) throw Error(LimitCause::kCancelled, "interrupted");
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  if (!seconds_ || elapsed.count() < *seconds_) return;
  throw Error(LimitCause::kTime, absl::StrCat("the time limit of ", *seconds_,
                                              " s was reached while waiting for a file"));
}

void Interrupts::Handle(int signal) {
  Interrupts* self = current;
  if (self == nullptr) return;
  const int saved_errno = errno;
  if (signal == SIGALRM) {
    self->console_.Abandon(self->interrupted_ ? "interrupted" : "the time limit was reached");
    if (++self->alarms_ == kMostAlarms) std::_Exit(static_cast<int>(ExitCode::kLimit));
  } else {
    if (signal != SIGINT) ending_signal = signal;
    const bool is_first = !self->interrupted_.exchange(true);
    self->console_.ExpectLostOutput(true);
    // timeout(1) and the kernel repeat their signals, which must not cancel the report as well.
    if (is_first || (signal == SIGINT && !self->ignores_repeats_)) self->cancel_();
    if (is_first) SetAlarm(kSecondsToEnd);
  }
  errno = saved_errno;
}

}  // namespace holt::cli
