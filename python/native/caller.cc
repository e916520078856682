#include "python/native/caller.h"

#include <unistd.h>

namespace holt::python {
namespace {

// Once the interpreter is shutting down, it ends a daemon thread that asks for the lock by
// unwinding its stack. That would free Python's objects without the lock, so the thread waits for
// the exit.
void TakeLock(PyThreadState* thread) {
  try {
    PyEval_RestoreThread(thread);
  } catch (...) {
    while (true) pause();
  }
}

template <typename Number>
std::optional<Number> Field(py::handle limits, const char* name) {
  const py::object value = limits.attr(name);
  return value.is_none() ? std::nullopt : std::optional(value.cast<Number>());
}

py::object Report(const char* function, const api::Problem& problem) {
  return py::module_::import("holt._errors").attr(function)(ToPython(problem));
}

[[noreturn]] void Raise(const api::Problem& problem) {
  const py::object error = Report("error_for", problem);
  PyErr_SetObject(py::type::handle_of(error).ptr(), error.ptr());
  throw py::error_already_set();
}

}  // namespace

api::Listener Caller::listener() {
  return {.warning = [this](const api::Problem& warning) { warnings_.push_back(warning); },
          .output = [this](std::string_view text) { Write("stdout", text); },
          .progress = [poll = progress()](const api::Statistics&) { poll(); },
          .error_output = [this](std::string_view text) { Write("stderr", text); }};
}

std::function<void()> Caller::progress() {
  return [this] {
    WithLock([] {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    });
  };
}

void Caller::Cancel() {
  is_cancelled_ = true;
  cancel_();
}

void Caller::Run(py::handle limits, const std::function<const api::Problem*()>& work) {
  const api::Limits bounds = {.seconds = Field<double>(limits, "seconds"),
                              .cumulative = true,
                              .memory_mib = Field<size_t>(limits, "memory_mib"),
                              .engine_memory_mib = Field<size_t>(limits, "engine_memory_mib")};
  if (thread_ != nullptr) Raise({"usage", "another call of this object is in progress"});
  set_limits_(bounds);
  if (is_cancelled_) cancel_();  // Setting the limits has cleared it.

  const api::Problem* problem = nullptr;
  thread_ = PyThreadState_Get();
  PyEval_SaveThread();
  try {
    problem = work();
  } catch (const std::exception&) {
    raised_ = std::current_exception();
  }
  TakeLock(thread_);
  thread_ = nullptr;

  const std::vector<api::Problem> warnings = std::exchange(warnings_, {});
  if (problem != nullptr && problem->is_limit() && problem->cause == api::LimitCause::kCancelled) {
    is_cancelled_ = false;
  }
  if (raised_) std::rethrow_exception(std::exchange(raised_, nullptr));
  for (const api::Problem& warning : warnings) Report("warn", warning);
  if (problem != nullptr) Raise(*problem);
}

void Caller::WithLock(const std::function<void()>& work) {
  if (thread_ == nullptr || raised_) return;
  TakeLock(thread_);
  try {
    work();
  } catch (const std::exception&) {
    raised_ = std::current_exception();
    cancel_();
  }
  PyEval_SaveThread();
}

void Caller::Write(const char* stream, std::string_view text) {
  WithLock([&] {
    const py::object file = py::module_::import("sys").attr(stream);
    if (file.is_none()) return;
    file.attr("write")(py::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace"));
  });
}

}  // namespace holt::python
