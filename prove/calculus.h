// Decides formulas by running an LF program, and checks what it answers.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "prove/formula.h"
#include "prove/kripke.h"
#include "prove/naming.h"
#include "support/limits.h"
#include "support/source.h"
#include "table/search.h"

namespace holt::prove {

// The text of calculus.elf.
std::string_view DefaultCalculus();

struct Question {
  Logic logic = Logic::kIntuitionistic;
  bool wants_proof = false;
};

struct Verdict {
  bool is_theorem() const { return countermodel.empty(); }

  KripkeModel countermodel;
  std::string proof;  // An LF file, if it was wanted.
  Statistics statistics;
};

// A calculus takes its problem as facts and leaves its evidence in the table, as calculus.elf does.
// Or, if it declares `decide`, it takes the problem as a term and answers with the evidence.
class Calculus {
 public:
  // Throws Error if `source` is not LF, or lacks a constant that holt needs.
  Calculus(SourceFile source, Limits& limits);
  ~Calculus();

  // Throws Error: kLimit, kRuntime if `decide` has no answer, kCertificate if the evidence fails
  // its check. The calculus can be used again afterwards.
  Verdict Decide(const Problem& problem, const Question& question);

 private:
  struct Claim;
  class Loaded;
  Claim Run(const Problem& problem, const Naming& naming, Logic logic);

  const SourceFile source_;
  Limits& limits_;
  std::unique_ptr<Loaded> loaded_;  // Null once a problem's facts have used it up.
};

}  // namespace holt::prove
