// A λProlog program to load and query in a test.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/program.h"
#include "lprolog/frontend.h"
#include "support/diagnostic.h"
#include "support/limits.h"
#include "table/search.h"

namespace holt::lprolog {

class Workbench : public Reporter {
 public:
  explicit Workbench(Dialect dialect = {});

  // Returns the error, if there is one.
  std::optional<Diagnostic> TryLoad(std::string_view text, std::string name = "test.elpi");
  // An error fails the test.
  void Load(std::string_view text);
  // The first answers, as in "X = 1, Y = a | X = 2, Y = b", "yes" or "no". An error is
  // "error: MESSAGE".
  std::string Ask(std::string_view goal);

  Program& program() { return program_; }
  Language& language() { return *language_; }
  const std::vector<Diagnostic>& warnings() const { return warnings_; }
  const std::string& output() const { return output_; }

  void Warn(const Diagnostic& warning) override { warnings_.push_back(warning); }
  void Output(std::string_view text) override { output_ += text; }

 private:
  Limits limits_;
  Program program_;
  std::unique_ptr<Language> language_;
  std::vector<Diagnostic> warnings_;
  std::string output_;
};

// All that a user could see of a query.
std::string Transcript(Workbench& bench, const std::string& goal, SearchOptions options);

struct Exchange {
  std::string_view goal;
  std::string_view answers;  // As Ask gives them.
};
void ExpectAnswers(std::string_view program, const std::vector<Exchange>& exchanges,
                   Dialect dialect = {});

// A program with `^^` just before the place of its error, and a part of the message.
struct Refusal {
  std::string_view program;
  std::string_view message;
};
// Each program follows `prelude`, which is one line.
void ExpectRefusals(ErrorCode code, std::string_view prelude, const std::vector<Refusal>& refusals,
                    Dialect dialect = {});
void ExpectAccepted(std::string_view prelude, const std::vector<std::string_view>& programs);

}  // namespace holt::lprolog
