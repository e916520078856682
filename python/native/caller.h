// Makes the calls of one engine, parser or prover with the interpreter's lock released.
#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "holt/engine.h"
#include "holt/limits.h"
#include "holt/result.h"
#include "python/native/values.h"

namespace holt::python {

// Its methods need the lock, which also guards its fields between calls.
class Caller {
 public:
  // `target` need not be constructed yet, and may be destroyed first.
  template <typename Target>
  explicit Caller(Target* target)
      : set_limits_([target](const api::Limits& limits) { target->SetLimits(limits); }),
        cancel_([target] { target->Cancel(); }) {}

  // For the target. They take the lock for as long as they need it.
  api::Listener listener();
  std::function<void()> progress();

  // Ends the call in progress, or else the next one.
  void Cancel();

  // Returns the value of the api::Result of `work`, which may use the target but nothing of Python.
  // Raises its problem, or before that what a signal handler or sys.stdout raised meanwhile.
  // `limits` is a holt.Limits, and bounds the whole of `work`.
  template <typename Work>
  auto Call(py::handle limits, Work work) {
    std::optional<decltype(work())> result;
    Run(limits, [&]() -> const api::Problem* {
      const auto& made = result.emplace(work());
      return made.ok() ? nullptr : &made.problem();
    });
    return std::move(*result.value());
  }

 private:
  void Run(py::handle limits, const std::function<const api::Problem*()>& work);
  // During a call: runs `work` with the lock. If it raises, the call is cancelled.
  void WithLock(const std::function<void()>& work);
  void Write(const char* stream, std::string_view text);

  std::function<void(const api::Limits&)> set_limits_;
  std::function<void()> cancel_;
  bool is_cancelled_ = false;
  PyThreadState* thread_ = nullptr;  // That of the call in progress.
  // Of the call in progress.
  std::vector<api::Problem> warnings_;
  std::exception_ptr raised_;
};

}  // namespace holt::python
