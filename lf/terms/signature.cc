#include "lf/terms/signature.h"

namespace holt::lf {
namespace {

const Expr* SkipBinders(const Expr* expr) {
  while (expr->has_body()) expr = expr->body();
  return expr;
}

bool IsClosedAndPermanent(const Expr* expr) {
  return expr == nullptr || (expr->loose == 0 && expr->has(Expr::kPermanent));
}

}  // namespace

Symbol Signature::Add(const Constant& constant) {
  HOLT_ASSERT(IsClosedAndPermanent(constant.type) && IsClosedAndPermanent(constant.definition));
  HOLT_ASSERT((constant.type == nullptr) == (constant.role == Constant::Role::kBlock));
  const Symbol symbol = symbols_.Declare(names_.text(constant.name));
  Constant& added = constants_.emplace_back(constant);
  added.leaf =
      store_.Node(Form::kConstant, static_cast<uint32_t>(symbol), {}, Lifetime::kPermanent);
  if (added.definition != nullptr) {
    const Symbol head = TargetOf(added.definition);
    added.height = 1 + (head == Symbol::kNone ? 0 : (*this)[head].height);
  }
  if (added.is_family) {
    added.declared_family =
        added.definition == nullptr ? symbol : DeclaredFamilyOf(added.definition);
  } else if (added.type != nullptr) {
    added.declared_family = DeclaredFamilyOf(added.type);
  }
  constants_by_symbol_[symbol] = &added;
  order_.push_back(symbol);
  visible_[added.name] = symbol;
  return symbol;
}

void Signature::AddClause(Symbol constant) {
  HOLT_ASSERT(!(*this)[constant].is_family);
  clauses_[TargetOf((*this)[constant].type)].push_back(constant);
}

std::span<const Symbol> Signature::clauses(Symbol predicate) const {
  const auto found = clauses_.find(predicate);
  return found == clauses_.end() ? std::span<const Symbol>() : found->second;
}

std::string Signature::ShownName(Symbol symbol) const {
  const std::string name(NameOf(symbol));
  return IsShadowed(symbol) ? "%" + name + "%" : name;
}

const Expr* Signature::Use(Symbol symbol, Exprs arguments) const {
  const Constant& constant = (*this)[symbol];
  if (constant.role == Constant::Role::kAbbreviation) {
    return store_.Apply(constant.definition, arguments);
  }
  return arguments.empty() ? constant.leaf : store_.Constant(symbol, arguments);
}

Symbol Signature::TargetOf(const Expr* type) {
  const Expr* target = SkipBinders(type);
  return target->form == Form::kConstant ? target->constant() : Symbol::kNone;
}

Symbol Signature::DeclaredFamilyOf(const Expr* type) const {
  const Symbol target = TargetOf(type);
  return target == Symbol::kNone ? target : (*this)[target].declared_family;
}

}  // namespace holt::lf
