// Errors and warnings, with their place in the user's text.
#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <utility>
#include <vector>

namespace holt {

enum class ErrorCode {
  kSyntax,
  kType,
  kMode,
  kWorlds,
  kCoverage,     // Of inputs or outputs, or a lemma that is not total.
  kTermination,  // Or a reduction.
  kUniqueness,
  kDeterminacy,
  kStratification,
  kRuntime,
  kLimit,
  kUnsupported,  // A feature of the language that holt lacks.
  kUnverified,   // Read but not verified.
  kCount,        // A query found another number of answers than it expects.
  kCertificate,
  kFile,  // A file cannot be read or written.
};

// What ended the work, for ErrorCode::kLimit.
enum class LimitCause {
  kMemory,  // A cap, the system's refusal, or a structure of fixed size that is full.
  kTime,
  kCancelled,
};

// A stretch of source text. It owns its text, so it may outlive the file.
struct Place {
  std::string file;          // Empty when there is no place.
  uint32_t line = 0;         // From 1.
  uint32_t column = 0;       // From 1, in code points.
  uint32_t length = 0;       // In code points, within line_text.
  std::string line_text;     // Of a long line, only the part around the column.
  uint32_t text_column = 1;  // The column at which line_text starts.
  // Just after the last character of the whole stretch, which may be on a later line.
  uint32_t end_line = 0;
  uint32_t end_column = 0;
};

struct Note {
  Place place;
  std::string message;
};

struct Diagnostic {
  ErrorCode code = ErrorCode::kRuntime;
  Place place;
  std::string message;
  std::vector<Note> notes;
  LimitCause cause = LimitCause::kMemory;  // Has a meaning only with ErrorCode::kLimit.
};

// Carries a diagnostic up to api/, which turns it into a value. Failed unification and failed
// search are ordinary results and never throw.
class Error : public std::exception {
 public:
  explicit Error(Diagnostic diagnostic) : diagnostic_(std::move(diagnostic)) {}
  Error(ErrorCode code, std::string message, Place place = {})
      : diagnostic_{code, std::move(place), std::move(message), {}} {}
  Error(LimitCause cause, std::string message)
      : diagnostic_{ErrorCode::kLimit, {}, std::move(message), {}, cause} {}

  const char* what() const noexcept override { return diagnostic_.message.c_str(); }
  const Diagnostic& diagnostic() const { return diagnostic_; }
  Diagnostic& diagnostic() { return diagnostic_; }

 private:
  Diagnostic diagnostic_;
};

}  // namespace holt
