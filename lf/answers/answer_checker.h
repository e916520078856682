// Passes the answers of LF queries through the independent checker.
#pragma once

#include <optional>
#include <string>

#include "engine/program.h"
#include "frontend/frontend.h"
#include "lf/answers/checked_signature.h"
#include "lf/answers/readback.h"
#include "lf/syntax/printer.h"
#include "proof/check.h"

namespace holt::lf {

class LfQuery;

// Each query below is one that the front end of `signature` made.
class AnswerChecker {
 public:
  AnswerChecker(Program& program, const Signature& signature)
      : program_(program), signature_(signature) {}

  // Throws Error(kCertificate) unless `witness` proves the goal, and `claim` if there is one. The
  // result is valid until the next call.
  CheckedProof Check(const LfQuery& query, const Witness& witness, const Solution* claim,
                     Sharing sharing = Sharing::kRepeated);

  // What was proved, with a quantifier for each variable that is left free. Clears the scratch.
  std::string Statement(const LfQuery& query, const CheckedProof& proof);
  // Adds the proof, with its lemmas as definitions, to an answer whose bindings `readback` has read
  // and `printer` has printed.
  void AddProof(const LfQuery& query, const CheckedProof& proof, const Readback& readback,
                Printer& printer, PrintedAnswer& answer);

 private:
  Program& program_;
  const Signature& signature_;
  std::optional<CheckedSignature> checked_;
  // The latest query's statement, and the same for the checker.
  const Expr* statement_ = nullptr;
  kernel::Expression imported_statement_ = kernel::Expression::kNone;
};

// Whether the proof, written out as a tree, is large and many times the size of its witness.
bool NeedsDefinitions(const Witness& witness);

}  // namespace holt::lf
