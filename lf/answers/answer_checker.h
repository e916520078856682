// Passes the answers of LF queries through the independent checker.
#pragma once

#include <optional>
#include <string>

#include "engine/program.h"
#include "lf/answers/checked_signature.h"
#include "lf/answers/query_description.h"
#include "proof/check.h"

namespace holt::lf {

// Each query below is one that the front end of `signature` made.
class AnswerChecker {
 public:
  AnswerChecker(Program& program, const Signature& signature)
      : program_(program), signature_(signature) {}

  // Throws Error(kCertificate) unless `witness` proves the goal, and `claim` if there is one. The
  // result is valid until the next call.
  CheckedProof Check(const QueryDescription& query, const Witness& witness, const Solution* claim,
                     Sharing sharing = Sharing::kRepeated);

  // What was proved, with a quantifier for each variable that is left free. Clears the scratch.
  std::string Statement(const QueryDescription& query, const CheckedProof& proof);
  // That of the latest Check, which is required.
  CheckedSignature& signature() { return checked_.value(); }

 private:
  Program& program_;
  const Signature& signature_;
  std::optional<CheckedSignature> checked_;
  // The latest query's statement, and the same for the checker.
  const Expr* statement_ = nullptr;
  kernel::Expression imported_statement_ = kernel::Expression::kNone;
};

}  // namespace holt::lf
