// All that the command line writes goes through here. Standard output is buffered: it is flushed
// at once on a terminal, and otherwise by Progress, a few times a second. If it cannot be written,
// the process ends with status 1, silently for a closed pipe. Not for several threads at once.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <string>
#include <string_view>

#include "cli/exit_code.h"
#include "cli/output/json.h"
#include "cli/output/problem_format.h"
#include "holt/engine.h"
#include "holt/result.h"

namespace holt::cli {

// The status for a command that the problem ends.
ExitCode ExitCodeOf(const api::Problem& problem);

class Console {
 public:
  Console();

  // With --json, use Emit for standard output; without it, Print.
  bool json() const { return json_; }
  void UseJson() { json_ = true; }
  void Emit(const JsonObject& event);
  // Control characters are escaped. Lines are not ended for you.
  void Print(std::string_view text);
  // The same, for standard error.
  void Say(std::string_view text);
  // The same two, for bytes that pass unchanged.
  void PrintBytes(std::string_view bytes);
  void WriteError(std::string_view text);
  // Ends a line that Print left open.
  void EndLine();

  // As an event or on standard error. Returns ExitCodeOf(problem).
  ExitCode Fail(const api::Problem& problem);
  void Warn(const api::Problem& problem) { Report(Severity::kWarning, problem); }
  void Note(const api::Problem& problem) { Report(Severity::kNote, problem); }

  // Reports warnings, a program's printing and progress here.
  api::Listener MakeListener();
  // Call now and then during long work. After the first second, a terminal shows `status`.
  void Progress(std::string_view status);
  void RestartProgress() { progress_start_ = std::chrono::steady_clock::now(); }
  void Flush();
  // Writes a file's bytes, unchanged, after all that has been printed.
  void WriteFile(std::string_view bytes);

  // While there is a sink, it takes what would be written, and no progress is shown. It must be
  // safe in a signal handler.
  using Sink = std::function<void(int descriptor, std::string_view bytes)>;
  void Divert(Sink sink);

  // Safe in a signal handler. While set, output that cannot be written is dropped: what interrupts
  // a run often takes its terminal or its pipe away too, and the run still has files to save.
  void ExpectLostOutput(bool is_expected) { expects_lost_output_ = is_expected; }
  // For a signal handler: ends the process with what has been printed so far and this limit.
  // Returns only if output is being written just now.
  void Abandon(std::string_view message);

 private:
  class Busy;
  void Report(Severity severity, const api::Problem& problem);
  void WriteBuffer();
  void WriteOutput(std::string_view bytes);
  void WriteLastResort(int descriptor, std::string_view text);
  void ClearProgress();
  void FlushIfDue();

  bool json_ = false;
  bool output_is_terminal_;
  bool error_is_terminal_;
  Sink sink_;
  std::string buffer_;
  bool line_is_open_ = false;
  bool progress_is_shown_ = false;
  std::chrono::steady_clock::time_point progress_start_ = std::chrono::steady_clock::now();
  std::atomic<bool> expects_lost_output_ = false;
  std::atomic<bool> busy_ = false;  // While set, Abandon must not touch the buffer.
};

}  // namespace holt::cli
