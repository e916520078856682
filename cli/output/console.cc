#include "cli/output/console.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <optional>
#include <utility>

#include "cli/output/wording.h"
#include "support/escape.h"
#include "support/file.h"
#include "support/utf8.h"

namespace holt::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";
constexpr size_t kBufferBytes = size_t{64} << 10;

// About a buffer's worth of `text`, so that a long line is never copied whole. It splits no code
// point.
std::string_view FirstPiece(std::string_view text) {
  constexpr size_t kMostContinuationBytes = 3;
  const size_t longest = std::min(text.size(), kBufferBytes + kMostContinuationBytes);
  size_t size = kBufferBytes;
  while (size < longest && IsContinuationByte(text[size])) ++size;
  return text.substr(0, size);
}

bool UnderstandsEscapes() {
  const char* terminal = std::getenv("TERM");
  return terminal != nullptr && std::strcmp(terminal, "dumb") != 0;
}

bool WantsColour() {
  const char* no_colour = std::getenv("NO_COLOR");
  return no_colour == nullptr || *no_colour == '\0';
}

}  // namespace

ExitCode ExitCodeOf(const api::Problem& problem) {
  if (problem.is_limit()) return ExitCode::kLimit;
  // A file that another file names has the place where it is named.
  const bool named_by_user = problem.code == "file" && problem.place.line == 0;
  return named_by_user || problem.code == "usage" ? ExitCode::kUsage : ExitCode::kRejected;
}

class Console::Busy {
 public:
  explicit Busy(Console& console) : busy_(console.busy_) {
    // If Abandon has the flag, on another thread, the process is about to end.
    while (busy_.exchange(true, std::memory_order_acquire)) pause();
  }
  ~Busy() { busy_.store(false, std::memory_order_release); }
  Busy(const Busy&) = delete;
  Busy& operator=(const Busy&) = delete;

 private:
  std::atomic<bool>& busy_;
};

Console::Console()
    : output_is_terminal_(isatty(STDOUT_FILENO) != 0),
      error_is_terminal_(isatty(STDERR_FILENO) != 0 && UnderstandsEscapes()) {}

void Console::Emit(const JsonObject& event) {
  std::string line;
  event.AppendTo(line);
  line += '\n';
  const Busy busy(*this);
  buffer_ += line;
  FlushIfDue();
}

void Console::Print(std::string_view text) {
  if (text.empty()) return;
  const Busy busy(*this);
  line_is_open_ = text.back() != '\n';
  while (!text.empty()) {
    const std::string_view piece = FirstPiece(text);
    AppendTerminalText(buffer_, piece);
    text.remove_prefix(piece.size());
    FlushIfDue();
  }
}

void Console::PrintBytes(std::string_view bytes) {
  const Busy busy(*this);
  buffer_ += bytes;
  if (!bytes.empty()) line_is_open_ = !json_ && bytes.back() != '\n';
  FlushIfDue();
}

void Console::EndLine() {
  if (line_is_open_) Print("\n");
}

void Console::Say(std::string_view text) {
  std::string escaped;
  AppendTerminalText(escaped, text);
  WriteError(escaped);
}

void Console::Report(Severity severity, const api::Problem& problem) {
  if (json_) {
    Emit(ProblemEvent(severity, problem));
  } else {
    WriteError(RenderProblem(severity, problem, error_is_terminal_ && WantsColour()));
  }
}

ExitCode Console::Fail(const api::Problem& problem) {
  EndLine();
  Report(Severity::kError, problem);
  return ExitCodeOf(problem);
}

api::Listener Console::MakeListener() {
  return {.warning = [this](const api::Problem& problem) { Warn(problem); },
          .output =
              [this](std::string_view text) {
                if (json_) return Emit(Event("output").Add("text", text));
                // The bytes are the program's to choose, so none is escaped.
                PrintBytes(text);
              },
          .progress =
              [this](const api::Statistics& statistics) {
                if (!error_is_terminal_) return Flush();
                Progress(statistics.steps == 0 ? "loading" : BriefStatistics(statistics));
              },
          .error_output =
              [this](std::string_view text) {
                if (json_) return Emit(Event("output").Add("text", text).Add("stream", "error"));
                WriteError(text);
              }};
}

void Console::Progress(std::string_view status) {
  const Busy busy(*this);
  WriteBuffer();
  const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(
                           std::chrono::steady_clock::now() - progress_start_)
                           .count();
  if (!error_is_terminal_ || sink_ || seconds < 1 || line_is_open_) return;
  // A line that wraps cannot be erased.
  constexpr size_t kLongestStatus = 64;
  std::string line = std::string(kEraseLine) + "[" + std::to_string(seconds) + " s] ";
  AppendTerminalText(line, Abbreviate(status, kLongestStatus));
  WriteLastResort(STDERR_FILENO, line);
  progress_is_shown_ = true;
}

void Console::Flush() {
  const Busy busy(*this);
  ClearProgress();
  WriteBuffer();
}

void Console::FlushIfDue() {
  if (output_is_terminal_ || buffer_.size() >= kBufferBytes) WriteBuffer();
}

void Console::WriteBuffer() {
  if (buffer_.empty()) return;
  ClearProgress();
  WriteOutput(buffer_);
  buffer_.clear();
}

void Console::WriteFile(std::string_view bytes) {
  EndLine();
  Flush();
  WriteOutput(bytes);
}

void Console::WriteOutput(std::string_view bytes) {
  if (sink_) return sink_(STDOUT_FILENO, bytes);
  if (WriteAll(STDOUT_FILENO, bytes)) return;
  const int cause = errno;
  // A terminal that has hung up refuses output before the shell passes the signal on.
  if (cause == EIO && output_is_terminal_) std::raise(SIGHUP);
  if (expects_lost_output_ && (cause == EIO || cause == EPIPE)) return;
  if (cause != EPIPE) {
    WriteLastResort(STDERR_FILENO, std::string("holt: error: cannot write the output: ") +
                                       std::strerror(cause) + "\n");
  }
  std::_Exit(static_cast<int>(ExitCode::kRejected));
}

void Console::WriteError(std::string_view text) {
  Flush();
  // Abandon may write in the middle of this, which would garble a sink's stream.
  std::optional<Busy> busy;
  if (sink_) busy.emplace(*this);
  WriteLastResort(STDERR_FILENO, text);
}

// There is nowhere left to report a failure of this.
void Console::WriteLastResort(int descriptor, std::string_view text) {
  if (sink_) return sink_(descriptor, text);
  static_cast<void>(WriteAll(descriptor, text));
}

void Console::Divert(Sink sink) {
  Flush();
  const Busy busy(*this);
  sink_ = std::move(sink);
}

void Console::ClearProgress() {
  if (progress_is_shown_) WriteLastResort(STDERR_FILENO, kEraseLine);
  progress_is_shown_ = false;
}

void Console::Abandon(std::string_view message) {
  if (busy_.exchange(true, std::memory_order_acquire)) return;
  ClearProgress();
  WriteLastResort(STDOUT_FILENO, buffer_);
  const int descriptor = json_ ? STDOUT_FILENO : STDERR_FILENO;
  WriteLastResort(descriptor,
                  json_ ? R"({"event":"error","code":"limit","message":")" : "holt: error: ");
  WriteLastResort(descriptor, message);
  WriteLastResort(descriptor, json_ ? "\"}\n" : "\n");
  std::_Exit(static_cast<int>(ExitCode::kLimit));
}

}  // namespace holt::cli
