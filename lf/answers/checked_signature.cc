#include "lf/answers/checked_signature.h"

#include <string>

#include "proof/refusal.h"
#include "support/stack.h"

namespace holt::lf {

using kernel::Expression;

Expression CheckedSignature::ConstantOf(Symbol symbol) {
  if (const auto known = constants_.find(symbol); known != constants_.end()) return known->second;
  if (!signature_.Contains(symbol) || signature_[symbol].type == nullptr) {
    Refuse("the proof holds something that is not a term of LF");
  }
  const Constant& source = signature_[symbol];
  const Expression constant = checker_.Declare(
      {std::string(signature_.NameOf(symbol)), Import(source.type),
       source.definition == nullptr ? Expression::kNone : Import(source.definition)});
  symbols_[constant] = symbol;
  return constants_[symbol] = constant;
}

Symbol CheckedSignature::SymbolOf(Expression constant) const {
  const auto found = symbols_.find(constant);
  return found == symbols_.end() ? Symbol::kNone : found->second;
}

Expression CheckedSignature::Import(const Expr* expr) {
  HOLT_ASSERT(expr->has(Expr::kPermanent));
  if (StackIsLow()) return OnFreshStack([&] { return Import(expr); });
  if (!expr->has(Expr::kShared)) return Translate(expr);
  if (const auto known = shared_.find(expr); known != shared_.end()) return known->second;
  const Expression imported = Translate(expr);
  return shared_[expr] = imported;
}

Expression CheckedSignature::Translate(const Expr* expr) {
  kernel::Expressions& store = checker_.store();
  if (expr->form == Form::kType) return Expression::kType;
  if (expr->form == Form::kLambda) return store.Lambda(Import(expr->body()));
  if (expr->is_function_type()) {
    const Expression domain = Import(expr->domain());
    return store.Pi(domain, store.Shift(Import(expr->body()), expr->binds() ? 0 : 1));
  }
  Expression result =
      expr->form == Form::kConstant ? ConstantOf(expr->constant()) : store.Variable(expr->index());
  for (const Expr* argument : expr->arguments()) result = store.Apply(result, Import(argument));
  return result;
}

}  // namespace holt::lf
