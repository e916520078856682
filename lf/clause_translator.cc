#include "lf/clause_translator.h"

#include "support/stack.h"

namespace holt::lf {

Term ClauseTranslator::TranslateGoal(const Expr* type) {
  HOLT_ASSERT(type->has(Expr::kPermanent));
  arguments_.clear();
  const Term goal = TranslateType(type);
  // A limit may end this at any point, and the next goal then goes on from there.
  for (size_t next = 0; next < pending_.size(); ++next) {
    const Symbol predicate = pending_[next];
    for (const Symbol clause :
         signature_.clauses(predicate).subspan(predicates_[predicate].translated)) {
      program_.AddClause(TranslateType(signature_[clause].type), clause);
      ++predicates_[predicate].translated;
    }
  }
  for (const Symbol predicate : pending_) predicates_[predicate].is_pending = false;
  pending_.clear();
  return goal;
}

Term ClauseTranslator::TranslateEquation(const Expr* left, const Expr* right) {
  if (equality_ == Symbol::kNone) {
    equality_ = program_.symbols().Declare("%equal");
    program_.DefineBuiltin(equality_, {[](const BuiltinCall& call) {
                                         return call.unifier.Unify(call.arguments[0],
                                                                   call.arguments[1]);
                                       },
                                       Observes::kNothing});
  }
  return program_.terms().Node(equality_, {TranslateObject(left), TranslateObject(right)});
}

void ClauseTranslator::NoteNewClause(Symbol predicate) {
  if (!HasReached(predicate) || predicates_[predicate].is_pending) return;
  predicates_[predicate].is_pending = true;
  pending_.push_back(predicate);
}

Term ClauseTranslator::TranslateType(const Expr* type) {
  if (StackIsLow()) return OnFreshStack([&] { return TranslateType(type); });
  Interner& terms = program_.terms();
  if (type->form == Form::kPi) {
    const Term family = Term::Constant(signature_.DeclaredFamilyOf(type->domain()));
    return terms.Node(Symbol::kTypedPi, {family, terms.Lambda(TranslateType(type->body()))});
  }
  if (type->form == Form::kArrow) {
    return terms.Node(Symbol::kImplies,
                      {TranslateType(type->domain()), TranslateType(type->body())});
  }
  if (!HasReached(type->constant())) {
    predicates_[type->constant()].is_reached = true;
    NoteNewClause(type->constant());
  }
  return TranslateApplication(type);
}

Term ClauseTranslator::TranslateObject(const Expr* object) {
  HOLT_ASSERT(object->has(Expr::kPermanent));
  if (object->count == 0) return TranslateHead(object);
  const bool is_shared = object->has(Expr::kShared);
  if (is_shared) {
    if (const auto earlier = shared_.find(object); earlier != shared_.end()) return earlier->second;
  }
  if (StackIsLow()) return OnFreshStack([&] { return TranslateObject(object); });
  const Term term = object->form == Form::kLambda
                        ? program_.terms().Lambda(TranslateObject(object->body()))
                        : TranslateApplication(object);
  if (is_shared) shared_.emplace(object, term);
  return term;
}

Term ClauseTranslator::TranslateHead(const Expr* application) {
  if (application->form == Form::kBound) return Term::Bound(application->index());
  const Symbol symbol = application->constant();
  const Expr* definition = signature_[symbol].definition;
  if (definition == nullptr || signature_[symbol].is_family) return Term::Constant(symbol);
  if (const auto earlier = definitions_.find(symbol); earlier != definitions_.end()) {
    return earlier->second;
  }
  if (StackIsLow()) return OnFreshStack([&] { return TranslateHead(application); });
  const Term term = TranslateObject(definition);
  definitions_.emplace(symbol, term);
  return term;
}

Term ClauseTranslator::TranslateApplication(const Expr* application) {
  program_.limits().Poll();
  const Term head = TranslateHead(application);
  const size_t first = arguments_.size();
  for (const Expr* argument : application->arguments()) {
    const Term translated = TranslateObject(argument);
    arguments_.push_back(translated);
  }
  const Term term = program_.terms().Apply(head, Terms(arguments_).subspan(first));
  arguments_.resize(first);
  return term;
}

Term InstantiateVariables(Program& program, Term term, Terms values) {
  HOLT_ASSERT(!term.is_bound() || term.index() < values.size());
  if (term.is_bound()) return values[values.size() - 1 - term.index()];
  return program.terms().Substitute(term, {values});
}

}  // namespace holt::lf
