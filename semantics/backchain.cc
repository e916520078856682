#include "semantics/backchain.h"

#include <algorithm>
#include <utility>

#include "semantics/alternatives.h"
#include "support/diagnostic.h"
#include "support/stack.h"
#include "term/freeze.h"

namespace holt::semantics {
namespace {

constexpr Term kCut = Term::Constant(Symbol::kCut);
constexpr Term kFail = Term::Constant(Symbol::kFail);

bool IsPair(Term term) { return term.Is(Symbol::kAnd, 2) || term.Is(Symbol::kCons, 2); }
bool IsEmpty(Term term) {
  return term == Term::Constant(Symbol::kTrue) || term == Term::Constant(Symbol::kNil);
}
bool IsPi(Term term) { return term.Is(Symbol::kPi, 1) || term.Is(Symbol::kTypedPi, 2); }
bool IsFlexible(Term term) { return term.is_variable() || term.is_flex(); }

Symbol PredicateOf(Term clause) {
  while (true) {
    if (IsPi(clause) || clause.is_lambda() || clause.Is(Symbol::kImplies, 2)) {
      clause = clause.arguments().back();
    } else if (clause.Is(Symbol::kNeck, 2)) {
      clause = clause.argument(0);
    } else {
      return clause.symbol();
    }
  }
}

uint32_t CountSlots(Term stored, Rewriter& rewriter) {
  uint32_t count = 0;
  const auto visit = [&](Term& term, uint32_t) {
    if (term.is_slot()) count = std::max(count, term.slot() + 1);
    return term.has_arguments() && !term.is_interned_ground();
  };
  rewriter.Run(stored, visit, [](Term node, Terms) { return node; });
  return count;
}

Term ListOf(Heap& heap, Terms elements) {
  Term list = Term::Constant(Symbol::kNil);
  for (size_t i = elements.size(); i-- > 0;) list = heap.Node(Symbol::kCons, {elements[i], list});
  return list;
}

Meaning AtMostOnce(const Sigma* sigma) {
  if (sigma == nullptr) return {};
  return {.candidates = {{sigma, nullptr, Candidate::Origin::kBuiltin}}};
}

}  // namespace

Backchainer::Backchainer(Program& program, const Goal& goal)
    : program_(program), substitutions_(program.limits()) {
  for (uint32_t i = 0; i < program.clause_count(); ++i) {
    const Term formula = program.formula(ClauseId{i});
    clauses_[PredicateOf(formula)].push_back({ClauseId{i}, CountSlots(formula, heap().rewriter())});
  }
  for (const Symbol family : goal.variable_families) {
    variables_.push_back(heap().NewVariable(Term::Unbound(0, family)));
  }
  const Term formula = heap().Thaw(goal.formula, variables_);
  query_ = Conjuncts({&formula, 1}, {});
}

Solution Backchainer::SolutionUnder(const Sigma* sigma) {
  substitutions_.Enter(sigma);
  Freezer freezer(heap(), program_.terms());
  Solution solution;
  for (const Term variable : variables_) solution.values.push_back(freezer.Freeze(variable));
  for (Term rest = sigma->postponed; rest.is_node(); rest = rest.argument(1)) {
    solution.constraints.push_back(freezer.Freeze(rest.argument(0)));
  }
  solution.variables.assign(freezer.scopes().begin(), freezer.scopes().end());
  return solution;
}

Term Backchainer::Open(Term quantified, Term value) {
  return heap().Apply(quantified.arguments().back(), {&value, 1});
}

// `goals` with their conjunctions flattened, in the scope of `scope`.
const Atoms* Backchainer::Conjuncts(Terms goals, Atom scope) {
  const Atoms* list = nullptr;
  for (std::vector<Term> pending(goals.begin(), goals.end()); !pending.empty();) {
    program_.limits().Poll();
    const Term goal = heap().HeadNormal(pending.back());
    pending.pop_back();
    if (IsPair(goal)) {
      pending.insert(pending.end(), {goal.argument(0), goal.argument(1)});
    } else if (!IsEmpty(goal)) {
      list = &atoms_.emplace_back(Atoms{{goal, scope.level, scope.assumptions}, list});
    }
  }
  return list;
}

Meaning Backchainer::Interpret(const Atom& atom, const Sigma* sigma) {
  if (StackIsLow()) return OnFreshStack([&] { return Interpret(atom, sigma); });
  program_.limits().Poll();
  substitutions_.Enter(sigma);
  Term goal = heap().HeadNormal(atom.goal);
  if (IsFlexible(goal)) throw Error(ErrorCode::kRuntime, "the goal is an unbound variable");
  if (!goal.head().is_constant() && !goal.head().is_parameter()) {
    throw Error(ErrorCode::kRuntime, "this is not a goal");
  }
  if (goal == kCut) return {Meaning::Kind::kCut};

  Atom scope = atom;
  if (IsPi(goal)) {
    const Symbol family = goal.arity() == 2 ? goal.argument(0).symbol() : Symbol::kNone;
    goal = Open(goal, Term::Parameter(scope.level++, family));
  } else if (goal.Is(Symbol::kSigma, 1)) {
    goal = Open(goal, NewVariable(scope.level));
  } else if (goal.Is(Symbol::kImplies, 2)) {
    scope.assumptions = heap().Node(Symbol::kCons, {goal.argument(0), scope.assumptions});
    goal = goal.argument(1);
  } else if (!IsPair(goal) && !IsEmpty(goal)) {
    return InterpretConnective(atom, goal, sigma);
  }
  return {Meaning::Kind::kConjunction, Conjuncts({&goal, 1}, scope)};
}

Meaning Backchainer::InterpretConnective(const Atom& atom, Term goal, const Sigma* sigma) {
  // Each clause gets a substitution of its own, which is what tells branches apart in a drawing.
  const auto two_clauses = [&](const std::vector<Term>& first, const std::vector<Term>& second) {
    const auto unchanged = [&] { return substitutions_.Extend(sigma, [] { return true; }); };
    return Meaning{.candidates = {{unchanged(), Conjuncts(first, atom)},
                                  {unchanged(), Conjuncts(second, atom)}}};
  };
  const Terms parts = goal.arguments();
  if (goal == kFail) return {};
  if (goal.Is(Symbol::kOr, 2)) return two_clauses({parts[0]}, {parts[1]});
  if (goal.Is(Symbol::kNot, 1)) return two_clauses({parts[0], kCut, kFail}, {});
  if (goal.Is(Symbol::kIf, 3)) return two_clauses({parts[0], kCut, parts[1]}, {parts[2]});
  if (goal.Is(Symbol::kFindAll, 3)) return FindAll(atom, goal, sigma);
  return InterpretCall(atom, goal, sigma);
}

// The inner search has no place in the tree, so the stack semantics runs it.
Meaning Backchainer::FindAll(const Atom& atom, Term goal, const Sigma* sigma) {
  constexpr uint64_t kMostSteps = 1'000'000;
  std::vector<std::pair<Term, std::vector<Term>>> found;  // Stored, with their variables' scopes.
  StackSearch search(*this);
  search.Start(Conjuncts(goal.arguments().subspan(1, 1), atom), sigma);
  while (const Sigma* answer = search.Next(kMostSteps)) {
    substitutions_.Enter(answer);
    Freezer freezer(heap(), program_.terms());
    const Term stored = freezer.Freeze(goal.argument(0));
    found.emplace_back(stored, std::vector(freezer.scopes().begin(), freezer.scopes().end()));
  }
  return AtMostOnce(substitutions_.Extend(sigma, [&] {
    std::vector<Term> copies;
    for (auto& [stored, variables] : found) {
      for (Term& scope : variables) scope = NewVariable(std::min(scope.level(), atom.level));
      copies.push_back(heap().Thaw(stored, variables));
    }
    return substitutions_.unifier().Unify(goal.argument(2), ListOf(heap(), copies));
  }));
}

Meaning Backchainer::InterpretCall(const Atom& atom, Term goal, const Sigma* sigma) {
  const PredicateTraits& traits = program_.traits(goal.symbol());
  if (traits.is_builtin()) {
    return AtMostOnce(substitutions_.Extend(sigma, [&] {
      return traits.builtin.function(
          {goal.arguments(), substitutions_.unifier(), atom.level, traits.builtin_data});
    }));
  }
  if (traits.deterministic && !atom.is_committed) {
    const Atom committed = {goal, atom.level, atom.assumptions, true};
    const Atoms* body = &atoms_.emplace_back(Atoms{committed, Conjuncts({&kCut, 1}, atom)});
    return {.candidates = {{sigma, body}}};
  }

  Call call = {atom, goal, sigma, {}};
  Offer(call, atom.assumptions, {}, {.origin = Candidate::Origin::kAssumption});
  for (const auto& [id, slot_count] : clauses_[goal.symbol()]) {
    std::vector<Term> variables(slot_count);
    for (Term& variable : variables) variable = NewVariable(atom.level);
    Offer(call, heap().Thaw(program_.formula(id), variables), {},
          {.origin = Candidate::Origin::kClause, .clause = id});
  }
  return {.candidates = std::move(call.candidates)};
}

// Adds a candidate for each head in `clause` that resolves the call. `premises` are those that
// stand around `clause`, and they come after its own.
void Backchainer::Offer(Call& call, Term clause, std::vector<Term> premises, Candidate origin) {
  if (StackIsLow()) return OnFreshStack([&] { Offer(call, clause, std::move(premises), origin); });
  while (true) {
    program_.limits().Poll();
    clause = heap().HeadNormal(clause);
    if (IsPair(clause)) {
      Offer(call, clause.argument(0), premises, origin);
      clause = clause.argument(1);
    } else if (IsPi(clause)) {
      clause = Open(clause, NewVariable(call.atom.level));
    } else if (clause.Is(Symbol::kNeck, 2) || clause.Is(Symbol::kImplies, 2)) {
      const size_t head = clause.symbol() == Symbol::kNeck ? 0 : 1;
      premises.insert(premises.begin(), clause.argument(1 - head));
      clause = clause.argument(head);
    } else {
      break;
    }
  }
  if (IsFlexible(clause)) {
    throw Error(ErrorCode::kRuntime, "an assumed clause is an unbound variable");
  }
  if (clause.head() != call.goal.head() || clause.arity() != call.goal.arity()) return;
  origin.sigma = substitutions_.Extend(call.sigma, [&] { return Resolve(clause, call.goal); });
  if (origin.sigma == nullptr) return;
  origin.premises = Conjuncts(premises, call.atom);
  call.candidates.push_back(origin);
}

bool Backchainer::Resolve(Term head, Term goal) {
  const uint64_t inputs = program_.traits(goal.symbol()).inputs;
  for (size_t i = 0; i < head.arity(); ++i) {
    const bool is_input = i < 64 && (inputs >> i & 1) != 0;
    if (!(is_input ? MatchInput(head.argument(i), goal.argument(i))
                   : substitutions_.unifier().Unify(head.argument(i), goal.argument(i)))) {
      return false;
    }
  }
  return true;
}

Term Backchainer::EtaShort(Term term) {
  Freezer freezer(heap(), program_.terms());
  const Term stored = freezer.Freeze(term);
  const std::vector<Term> variables(freezer.variables().begin(), freezer.variables().end());
  freezer.Reset();
  return heap().Thaw(stored, variables);
}

// Matching, with the patterns kAs and kFlexible.
bool Backchainer::MatchInput(Term pattern, Term subject) {
  if (StackIsLow()) return OnFreshStack([&] { return MatchInput(pattern, subject); });
  Unifier& unifier = substitutions_.unifier();
  if (pattern.is_variable() || pattern.is_flex()) return unifier.Match(pattern, subject);
  subject = heap().HeadNormal(subject);
  if (pattern.Is(Symbol::kAs, 2)) {
    return MatchInput(pattern.argument(0), subject) && unifier.Match(pattern.argument(1), subject);
  }
  if (pattern.symbol() == Symbol::kFlexible) {
    if (subject.is_lambda()) subject = EtaShort(subject);
    if (!IsFlexible(subject) || pattern.arity() == 0) return IsFlexible(subject);
    if (pattern.arity() == 1) return unifier.Match(pattern.argument(0), subject);
    return unifier.Match(pattern.argument(0), subject.head()) &&
           unifier.Match(pattern.argument(1), ListOf(heap(), subject.spine()));
  }
  if (!pattern.is_node() || !subject.is_node() || pattern.is_lambda() ||
      pattern.functor() != subject.functor()) {
    return unifier.Match(pattern, subject);
  }
  return std::ranges::equal(pattern.arguments(), subject.arguments(),
                            [&](Term left, Term right) { return MatchInput(left, right); });
}

}  // namespace holt::semantics
