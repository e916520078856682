// Follows a proof again with typed unification, which unfolds a definition only where it must.
//
// The core sees every definition unfolded. Twelf keeps a defined name in an answer unless the
// search had to look inside it, and only the proof tells where that was.
#pragma once

#include <cstdint>
#include <vector>

#include "lf/reconstruct/shape.h"
#include "lf/terms/expression.h"
#include "lf/terms/signature.h"
#include "lf/terms/unifier.h"

namespace holt::lf {

class Retracer {
 public:
  // Gives up after visiting about `budget` nodes.
  Retracer(const Signature& signature, uint64_t budget)
      : signature_(signature),
        store_(signature.store()),
        shapes_(signature),
        unifier_(signature),
        budget_(budget) {}

  // Solves the metavariables of `goal` by making the choices of `proof`, which is eta-long and
  // proves an instance of it. Returns the new proof, or null if it gave up or equations are left.
  const Expr* Retrace(const Expr* goal, const Expr* proof);
  uint64_t work() const { return unifier_.work(); }

 private:
  const Expr* Prove(const Expr* goal, const Expr* proof);
  const Expr* Backchain(const Expr* goal, const Expr* proof);
  const Binding* context() const { return bindings_.empty() ? nullptr : bindings_.back(); }

  const Signature& signature_;
  Store& store_;
  Shapes shapes_;
  Unifier unifier_;
  uint64_t budget_;
  std::vector<const Binding*> bindings_;
};

}  // namespace holt::lf
