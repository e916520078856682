#include "lf/reconstruct/constants.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "lf/reconstruct/abstraction.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

constexpr size_t kMostConstraintsShown = 5;

bool AreDistinctLocals(Exprs arguments, uint32_t locals) {
  if (arguments.empty()) return true;
  std::vector<bool> seen(locals);
  for (const Expr* argument : arguments) {
    if (argument->form != Form::kBound || argument->count != 0 || argument->index() >= locals ||
        seen[argument->index()]) {
      return false;
    }
    seen[argument->index()] = true;
  }
  return true;
}

// Finds the parameters of a definition that occur as patterns on a rigid path in its body.
class StrictOccurrences {
 public:
  StrictOccurrences(Limits& limits, size_t parameters) : limits_(limits), is_strict_(parameters) {}

  void Visit(const Expr* expr, uint32_t locals) {
    if (expr->loose <= locals) return;
    if (expr->has(Expr::kShared) && !visited_.emplace(expr, locals).second) return;
    if (StackIsLow()) return OnFreshStack([&] { Visit(expr, locals); });
    limits_.Poll();
    if (expr->form == Form::kBound && expr->index() >= locals) {
      if (AreDistinctLocals(expr->arguments(), locals)) is_strict_[expr->index() - locals] = true;
      return;
    }
    for (size_t i = 0; i < expr->count; ++i) {
      Visit(expr->parts[i], locals + (i == 1 && expr->binds() ? 1 : 0));
    }
  }
  bool found_all() const { return std::ranges::find(is_strict_, false) == is_strict_.end(); }

 private:
  Limits& limits_;
  std::vector<bool> is_strict_;  // By index.
  absl::flat_hash_set<std::pair<const Expr*, uint32_t>> visited_;
};

// Whether each argument can be read off the result, and the head is not one of them (Pfenning and
// Schürmann, 1998).
bool IsStrict(Store& store, const Expr* definition) {
  size_t parameters = 0;
  for (; definition->form == Form::kLambda; definition = definition->body()) ++parameters;
  if (definition->form == Form::kBound) return false;
  StrictOccurrences occurrences(store.limits(), parameters);
  occurrences.Visit(definition, 0);
  return occurrences.found_all();
}

void RequireSolved(const Abstraction& abstraction, Origin origin,
                   absl::FunctionRef<Printer()> make_printer) {
  std::vector<const Constraint*> constraints = abstraction.Constraints();
  if (constraints.empty()) return;
  Error error(ErrorCode::kType, "the types here are ambiguous; add type annotations",
              origin.place());
  Printer printer = make_printer();
  constraints.resize(std::min(constraints.size(), kMostConstraintsShown));
  for (const Constraint* constraint : constraints) {
    error.diagnostic().notes.push_back({{}, "unsolved: " + printer.Print(*constraint)});
  }
  throw std::move(error);
}

}  // namespace

Constant MakeConstant(const Signature& signature, Name name, Origin origin, Typed typed,
                      absl::FunctionRef<Printer()> make_printer) {
  Abstraction abstraction(signature, origin);
  typed.type = abstraction.Collect(typed.type);
  if (typed.expr != nullptr) typed.expr = abstraction.Collect(typed.expr);
  RequireSolved(abstraction, origin, make_printer);

  Constant constant{.name = name, .origin = origin};
  constant.implicit = abstraction.variables().size();
  constant.type = abstraction.Close(Form::kPi, typed.type);
  constant.is_family = Signature::TargetOf(constant.type) == Symbol::kNone;
  if (typed.expr != nullptr) {
    constant.definition = abstraction.Close(Form::kLambda, typed.expr);
    constant.role = IsStrict(signature.store(), constant.definition)
                        ? Constant::Role::kDefined
                        : Constant::Role::kAbbreviation;
  }
  return constant;
}

}  // namespace holt::lf
