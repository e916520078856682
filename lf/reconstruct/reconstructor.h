// The second pass of reconstruction: turns syntax that has passed approximation into expressions,
// with a metavariable for whatever was omitted.
#pragma once

#include <vector>

#include "lf/reconstruct/approximation.h"
#include "lf/reconstruct/simple_types.h"
#include "lf/syntax/printer.h"
#include "lf/syntax/syntax.h"
#include "lf/terms/expression.h"
#include "lf/terms/unifier.h"

namespace holt::lf {

// What an uppercase name stands for.
enum class FreeNames {
  kUniversal,    // In a declaration: a rigid variable.
  kExistential,  // In a query: a metavariable.
};

// The type that was found for a binder's variable, for the first use of a free name, or for a `_`.
// It is scratch, and its metavariables may be solved later.
struct Inference {
  const Syntax* syntax;
  const Expr* type;
  const Binding* context;
};

// Throws Error(kType).
class Reconstructor {
 public:
  explicit Reconstructor(const Signature& signature);

  // Starts a declaration. All of its terms go through approximation() before any is reconstructed.
  void Begin(const SourceFile& file, FreeNames free_names);
  Approximation& approximation() { return approximation_; }
  Typed Reconstruct(const Syntax* syntax) { return Infer(syntax); }

  // A printer for messages, which leaves the user's names alone.
  Printer MakePrinter();
  // From now on, appends to `log` unless it is null.
  void set_log(std::vector<Inference>* log) { log_ = log; }

 private:
  // G |- syntax => expr : type, where G is context(). The result is eta-long.
  Typed Infer(const Syntax* syntax);
  Typed InferBinder(const Syntax* syntax);
  Typed InferHole(const Syntax* hole);
  Typed InferApplication(const Syntax* syntax);
  Typed InferHead(const Syntax* syntax);
  // G |- syntax <= type, which may solve metavariables of both. The second takes a head-normal
  // type.
  const Expr* Check(const Syntax* syntax, const Expr* type);
  const Expr* CheckLambda(const Syntax* syntax, const Expr* type);
  // The type that `annotation` writes, which must agree with `expected`.
  const Expr* CheckAnnotation(const Syntax* annotation, const Expr* expected);
  // The most general object or family of `type` that has the simple type which `hole` was given.
  const Expr* FillHole(const Syntax* hole, const Expr* type);
  // SimpleTypes::Refine, with an error at `syntax` if `erased` is not known.
  const Expr* Refine(const SimpleType* erased, const Syntax* syntax, const Binding* context);

  const Binding* context() const { return bindings_.empty() ? nullptr : bindings_.back(); }
  void Bind(Name name, const Expr* type) {
    bindings_.push_back(store_.Extend(context(), name, type));
  }
  void Log(const Syntax* syntax, const Expr* type, const Binding* context) {
    if (log_ != nullptr) log_->push_back({syntax, type, context});
  }
  [[noreturn]] void FailMismatch(const Syntax* syntax, bool is_annotation, const Expr* expected,
                                 const Expr* found);

  const Signature& signature_;
  Store& store_;
  Approximation approximation_;
  SimpleTypes simple_types_;
  Unifier unifier_;
  const SourceFile* file_ = nullptr;
  FreeNames free_names_ = FreeNames::kUniversal;
  std::vector<const Binding*> bindings_;
  std::vector<const Syntax*> arguments_;  // Those not yet checked, next on top.
  std::vector<Inference>* log_ = nullptr;
};

}  // namespace holt::lf
