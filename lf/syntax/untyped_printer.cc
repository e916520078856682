#include "lf/syntax/untyped_printer.h"

#include "lf/terms/conversion.h"
#include "support/stack.h"

namespace holt::lf {

std::string UntypedPrinter::Show(Term stored) {
  if (!stored.Is(Symbol::kRecord, 2)) return printer_.Print(Convert(stored));
  return printer_.Print(
      Constraint{nullptr, Convert(stored.argument(0)), Convert(stored.argument(1)), nullptr});
}

const Expr* UntypedPrinter::Convert(Term term) {
  if (!term.has_arguments()) return ConvertHead(term);
  if (const auto earlier = converted_.find(term); earlier != converted_.end()) {
    return earlier->second;
  }
  if (StackIsLow()) return OnFreshStack([&] { return Convert(term); });
  const Expr* result = nullptr;
  if (term.is_lambda()) {
    result = store_.Binder(Form::kLambda, Name::kNone, store_.Type(), Convert(term.body()));
  } else if (term.Is(Symbol::kImplies, 2)) {
    const Expr* premise = Convert(term.argument(0));
    result = store_.Binder(Form::kArrow, Name::kNone, premise, Convert(term.argument(1)));
  } else if (term.Is(Symbol::kTypedPi, 2)) {
    result = ConvertQuantifier(term);
  } else {
    const Expr* head = ConvertHead(term.head());
    const Terms spine = term.spine();
    const Expr** arguments = store_.NewArray(spine.size());
    for (size_t i = 0; i < spine.size(); ++i) arguments[i] = Convert(spine[i]);
    result = store_.Rebuild(head, {arguments, spine.size()});
  }
  converted_.emplace(term, result);
  return result;
}

const Expr* UntypedPrinter::ConvertQuantifier(Term term) {
  const Expr* family = Convert(term.argument(0));
  const Expr* body = BodyOf(store_, Convert(term.argument(1)));
  return store_.Binder(Form::kPi, Name::kNone, family, body);
}

const Expr* UntypedPrinter::ConvertHead(Term head) {
  if (head.is_bound()) return store_.Bound(head.index());
  if (head.is_constant() && signature_.Contains(head.symbol()))
    return signature_[head.symbol()].leaf;
  Variable*& variable = variables_[head];
  if (variable == nullptr) {
    variable = store_.New(Variable{.type = store_.Type()});
    printer_.Call(variable, NameOf(head));
  }
  return store_.Free(variable, {});
}

std::string UntypedPrinter::NameOf(Term head) const {
  if (head.is_slot()) return std::string("_").append(std::to_string(head.slot() + 1));
  if (head.is_constant()) return std::string(symbols_.name(head.symbol()));
  if (!head.is_parameter()) return "_";
  const bool has_family = head.family() != Symbol::kNone && signature_.Contains(head.family());
  const Name stem = has_family ? signature_[head.family()].parameter_name : Name::kNone;
  return std::string(stem == Name::kNone ? "x" : signature_.names().text(stem))
      .append("#")
      .append(std::to_string(head.level() + 1));
}

}  // namespace holt::lf
