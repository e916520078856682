#include "engine/program.h"

#include <array>

#include "engine/predicates.h"
#include "support/diagnostic.h"

namespace holt {
namespace {

// The variables that the clause binds are loose in its head.
Term HeadOf(Interner& terms, Term clause) {
  while (true) {
    if (IsPi(clause)) {
      const Term scope = clause.arguments().back();
      clause = scope.is_lambda() ? scope.body()
                                 : terms.Apply(terms.Shift(scope, 1), std::array{Term::Bound(0)});
    } else if (clause.Is(Symbol::kImplies, 2)) {
      clause = clause.argument(1);
    } else if (clause.Is(Symbol::kNeck, 2)) {
      clause = clause.argument(0);
    } else {
      return clause;
    }
  }
}

}  // namespace

Program::Program(Limits& limits)
    : terms_(limits), predicates_(std::make_unique<Predicates>(*this)) {}

Program::~Program() = default;

ClauseId Program::AddClause(Term formula, Symbol name) {
  const Term head = HeadOf(terms_, formula);
  if (!IsAtom(head) || !head.head().is_constant()) {
    throw Error(ErrorCode::kRuntime, "the head of a clause must be a predicate: " + Show(formula));
  }
  const auto id = static_cast<ClauseId>(clauses_.size());
  clauses_.push_back({formula, name});
  predicates_->AddRule(formula, head, id);
  return id;
}

const PredicateTraits& Program::traits(Symbol predicate) const {
  static constexpr PredicateTraits kDefault;
  const auto number = static_cast<size_t>(predicate);
  return number < traits_.size() ? traits_[number] : kDefault;
}

void Program::SetTraits(Symbol predicate, const PredicateTraits& traits) {
  const auto number = static_cast<size_t>(predicate);
  const PredicateTraits copy = traits;  // `traits` may be an element of traits_.
  if (number >= traits_.size()) traits_.resize(number + 1);
  traits_[number] = copy;
  has_tabled_predicate_ |= copy.tabled;
  predicates_->TraitsChanged(predicate);
}

void Program::DefineBuiltin(Symbol predicate, const BuiltinDefinition& builtin, void* data) {
  SetTraits(predicate, {.builtin = builtin, .builtin_data = data});
}

std::string Program::Show(Term stored) const {
  if (printer_) return printer_(stored);
  return std::string(symbols_.name(stored.symbol())) + (stored.has_arguments() ? " ..." : "");
}

}  // namespace holt
