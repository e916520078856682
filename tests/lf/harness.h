// Runs LF text through the front end and the search, and writes down what happens.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>

#include "engine/program.h"
#include "frontend/frontend.h"
#include "support/limits.h"

namespace holt::lf {

// Unary numbers and their sum, on one line, so that a test's own text starts on line 2.
inline constexpr std::string_view kNaturals =
    "nat : type. z : nat. s : nat -> nat. plus : nat -> nat -> nat -> type. "
    "pz : plus z N N. ps : plus (s M) N (s P) <- plus M N P.\n";

class Harness : public Reporter {
 public:
  Harness();

  // The transcript has a line `X = z; D = pz` for each answer, `no` for a query without any, and
  // `warning: ...` or `CODE LINE:COLUMN: message` with a line `  note` for each note. The lemmas
  // of a proof stand before its answer, a line each.
  std::string Run(SourceFile source);
  std::string Run(std::string_view text) { return Run(SourceFile("test.elf", std::string(text))); }
  std::string Ask(std::string_view goal);

  Frontend& frontend() { return *frontend_; }
  Program& program() { return program_; }

  void Warn(const Diagnostic& warning) override;
  void Output(std::string_view text) override { transcript_ += text; }

 private:
  void Answer(Query& query);
  void Record(const PrintedAnswer& answer);
  void Record(const Diagnostic& error);

  Limits limits_;
  Program program_{limits_};
  std::unique_ptr<Frontend> frontend_;
  std::string transcript_;
};

// The transcript of `text` after kNaturals.
std::string RunWithNaturals(std::string_view text);

struct Case {
  const char* text;
  const char* expected;
};

// In both, each text is read after kNaturals.
void ExpectTranscripts(std::initializer_list<Case> cases);
// `expected` is the reconstruction of the constant `c`.
void ExpectDeclarations(std::initializer_list<Case> cases);

std::string Repeat(std::string_view text, size_t count);
// In parentheses, unless it is zero.
std::string Numeral(size_t number);

}  // namespace holt::lf
