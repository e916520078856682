#include "lf/terms/store.h"

#include <algorithm>

#include "support/diagnostic.h"
#include "support/stack.h"

namespace holt::lf {

Store::Store(Limits& limits)
    : limits_(limits),
      scratch_(limits.memory()),
      permanent_(limits.memory()),
      type_(Node(Form::kType, 0, {}, Lifetime::kPermanent)) {}

void Store::ClearScratch() {
  scratch_.Clear();
  last_stamp_ = Stamp::kNone;
}

Expr* Store::Node(Form form, uint32_t id, Exprs parts, Lifetime lifetime) {
  if (parts.size() > Expr::kMaxParts) {
    throw Error(ErrorCode::kLimit, "a term has too many arguments or enclosing binders");
  }
  HOLT_ASSERT(lifetime == Lifetime::kScratch || std::ranges::all_of(parts, [](const Expr* part) {
                return part->has(Expr::kPermanent);
              }));
  limits_.Poll();
  uint32_t flags = 0;
  uint32_t loose = form == Form::kBound ? id + 1 : 0;
  if (form == Form::kPi || form == Form::kLambda) {
    flags = parts[0]->flags | parts[1]->flags;
    loose = std::max(parts[0]->loose + 1, parts[1]->loose) - 1;
  } else {
    for (const Expr* part : parts) {
      flags |= part->flags;
      loose = std::max(loose, part->loose);
    }
  }
  if (form == Form::kPi) flags |= Expr::kHasOpenPi;
  flags = lifetime == Lifetime::kPermanent ? Expr::kPermanent : flags & Expr::kInherited;
  // In place: a copy would read the fields back as one word, before their stores have finished.
  return new (Allocate(sizeof(Expr), lifetime)) Expr(Expr{
      form, flags, static_cast<uint32_t>(parts.size()), id, loose, Stamp::kNone, {}, parts.data()});
}

const Expr* Store::Binder(Form form, Name name, const Expr* domain, const Expr* body) {
  const Expr** parts = NewArray(2);
  parts[0] = domain;
  parts[1] = body;
  return Node(form, static_cast<uint32_t>(name), {parts, 2});
}

const Expr* Store::Free(Variable* variable, Exprs parts) {
  Expr* node = Node(Form::kFree, 0, parts);
  node->flags |= Expr::kHasFree;
  node->variable = variable;
  return node;
}

const Expr* Store::Meta(Variable* variable, Exprs parts) {
  HOLT_ASSERT(parts.size() == DepthOf(variable->context));
  bool is_shift = true;
  for (size_t i = 0; is_shift && i < parts.size(); ++i) {
    is_shift = parts[i]->form == Form::kBound && parts[i]->count == 0 &&
               parts[i]->index() + i == parts[0]->index();
  }
  Expr* node = Node(Form::kMeta, 0, parts);
  node->flags |= Expr::kHasMeta | (is_shift ? Expr::kShifted : 0);
  node->variable = variable;
  return node;
}

const Expr* Store::ShiftedMeta(Variable* variable, uint32_t lowest) {
  const uint32_t count = DepthOf(variable->context);
  if (count > Expr::kMaxParts) throw Error(ErrorCode::kLimit, "a term has too many binders");
  const uint32_t loose = count == 0 ? 0 : lowest + count;
  const Expr* const* parts = count == 0 ? nullptr : Variables(lowest, count);
  return new (Allocate(sizeof(Expr), Lifetime::kScratch)) Expr(Expr{Form::kMeta,
                                                                    Expr::kHasMeta | Expr::kShifted,
                                                                    count,
                                                                    0,
                                                                    loose,
                                                                    Stamp::kNone,
                                                                    {variable},
                                                                    parts});
}

const Expr* Store::Rebuild(const Expr* like, Exprs parts) {
  if (like->form == Form::kMeta) return Meta(like->variable, parts);
  if (like->form == Form::kFree) return Free(like->variable, parts);
  return Node(like->form, like->id, parts);
}

void Store::AddVariables(uint32_t needed) {
  const uint32_t count = std::max(needed * 2, 32U);
  const Expr** variables = NewArray(count, Lifetime::kPermanent);
  for (uint32_t index = 0; index < count; ++index) {
    variables[count - 1 - index] = index < variable_count_
                                       ? variables_[variable_count_ - 1 - index]
                                       : Node(Form::kBound, index, {}, Lifetime::kPermanent);
  }
  variables_ = variables;
  variable_count_ = count;
}

const Expr* Store::SubstituteUnder(const Expr* expr, const Substitution& substitution,
                                   uint32_t depth) {
  if (expr->loose <= depth) return expr;
  if (StackIsLow()) return OnFreshStack([&] { return SubstituteUnder(expr, substitution, depth); });
  const auto replaced = static_cast<uint32_t>(substitution.values.size());
  const auto substitute_part = [&](const Expr* part, bool under) {
    return part->loose == 0 ? part : SubstituteUnder(part, substitution, depth + (under ? 1 : 0));
  };
  if (expr->has(Expr::kShifted) && expr->loose - expr->count >= depth + replaced) {
    return ShiftedMeta(expr->variable, expr->loose - expr->count - replaced + substitution.shift);
  }
  if (expr->form != Form::kBound || expr->index() < depth) return MapParts(expr, substitute_part);

  const size_t count = expr->count;
  const Expr** arguments = NewArray(count);
  for (size_t i = 0; i < count; ++i) arguments[i] = substitute_part(expr->parts[i], false);
  const uint32_t outer = expr->index() - depth;
  if (outer < replaced) {
    const Expr* value = Shift(substitution.values[replaced - 1 - outer], depth);
    return count == 0 ? value : Apply(value, {arguments, count});
  }
  const uint32_t index = expr->index() - replaced + substitution.shift;
  return count == 0 ? Bound(index) : Node(Form::kBound, index, {arguments, count});
}

const Expr* Store::Apply(const Expr* function, Exprs arguments) {
  while (function->form == Form::kLambda && !arguments.empty()) {
    size_t taken = 0;
    for (; function->form == Form::kLambda && taken < arguments.size(); ++taken) {
      function = function->body();
    }
    function = Substitute(function, arguments.first(taken));
    arguments = arguments.subspan(taken);
  }
  if (arguments.empty()) return function;
  HOLT_ASSERT(function->is_application());
  const size_t count = function->count + arguments.size();
  const Expr** parts = NewArray(count);
  std::copy(arguments.begin(), arguments.end(),
            std::copy_n(function->parts, function->count, parts));
  return Rebuild(function, {parts, count});
}

const Expr* Store::ForceSolved(const Expr* expr) {
  do {
    limits_.Poll();
    const Expr* value = expr->variable->value;
    expr = expr->has(Expr::kShifted) ? Shift(value, expr->loose - expr->count)
                                     : Substitute(value, expr->arguments());
  } while (expr->form == Form::kMeta && expr->variable->value != nullptr);
  return expr;
}

}  // namespace holt::lf
