// Decides formulas by running an LF program, and checks what it answers.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "engine/program.h"
#include "frontend/frontend.h"
#include "prove/encoding.h"
#include "prove/formula.h"
#include "prove/kripke.h"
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

class Calculus final : private Reporter {
 public:
  // Throws Error if `source` is not LF, or lacks a constant of the Vocabulary.
  Calculus(SourceFile source, Limits& limits);

  // Throws Error: kLimit, kRuntime if there is no answer, kCertificate if it fails its check. The
  // calculus can be used again afterwards.
  Verdict Decide(const Problem& problem, const Question& question);

 private:
  void Warn(const Diagnostic& /*warning*/) override {}
  void Output(std::string_view /*text*/) override {}
  Vocabulary Load(SourceFile source);

  Program program_;
  std::unique_ptr<Frontend> frontend_;
  Vocabulary words_;
};

}  // namespace holt::prove
