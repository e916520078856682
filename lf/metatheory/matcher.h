// Matches a coverage goal against a pattern, and says which variables of the goal are in the way.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// The goal and the pattern live under the same `depth` parameters. The variables of the pattern are
// its loose indices beyond those. Metavariables, on either side, are the goal's and stay as they
// are.
class Matcher {
 public:
  enum class Outcome {
    kMatch,  // The goal is an instance of the pattern.
    kClash,  // No instance of the goal is.
    kOpen,
  };

  explicit Matcher(const Signature& signature) : signature_(signature), store_(signature.store()) {}

  // Compares the arguments of the atom `pattern` with those of `goal` that are not null. For kOpen,
  // appends to `candidates` the variables of the goal that stand where the pattern is rigid.
  Outcome Match(const Expr* pattern, Exprs goal, uint32_t depth,
                std::vector<Variable*>& candidates);

 private:
  struct Equation {
    const Expr* pattern;
    const Expr* term;
    uint32_t depth;
  };

  // The first pass looks only at what is rigid in the pattern. Returns false for a clash.
  bool Compare(const Expr* pattern, const Expr* term, uint32_t depth,
               std::vector<Variable*>& candidates);
  // The second gives its variables their values. An occurrence that is not strict waits for
  // another.
  bool SolveAll(const Expr* pattern, Exprs goal, uint32_t depth);
  bool Solve(const Expr* pattern, const Expr* term, uint32_t depth);
  bool SolveFlexible(const Expr* pattern, const Expr* term, uint32_t depth);
  // `term`, under `inner` binders of its own, with each other index `i` replaced by `renaming[i]`.
  // Null if one of those is kNotVariable.
  const Expr* Rename(const Expr* term, std::span<const uint32_t> renaming, uint32_t inner);

  const Signature& signature_;
  Store& store_;
  std::vector<const Expr*> values_;  // Closed; by index.
  std::vector<Equation> waiting_;
};

}  // namespace holt::lf
