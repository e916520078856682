#include "lf/metatheory/termination.h"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "lf/metatheory/subterm_order.h"
#include "lf/syntax/parser.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

// In the order of Relation.
constexpr std::array<std::string_view, 3> kSigns = {" < ", " <= ", " = "};

void WriteSide(Theory& theory, const Binding* context, const Comparison& sides, bool is_left,
               bool is_part, std::string& text) {
  if (StackIsLow()) {
    return OnFreshStack([&] { WriteSide(theory, context, sides, is_left, is_part, text); });
  }
  if (sides.kind == OrderNode::kArgument) {
    const std::string term =
        MessagePrinter(theory).Print(is_left ? sides.left : sides.right, context);
    const bool is_enclosed = is_part && term.find(' ') != std::string::npos;
    absl::StrAppend(&text, is_enclosed ? "(" : "", term, is_enclosed ? ")" : "");
    return;
  }
  const bool is_lexicographic = sides.kind == OrderNode::kLexicographic;
  text += is_lexicographic ? '{' : '[';
  for (const Comparison& part : sides.parts) {
    if (&part != sides.parts.data()) text += ' ';
    WriteSide(theory, context, part, is_left, true, text);
  }
  text += is_lexicographic ? '}' : ']';
}

std::string Show(Theory& theory, const Binding* context, Claim claim) {
  std::string text;
  WriteSide(theory, context, *claim.sides, true, false, text);
  text += kSigns[Number(claim.relation)];
  WriteSide(theory, context, *claim.sides, false, false, text);
  return Quote(text);
}

class OrderChecker {
 public:
  // `hypotheses` are being proved, and hold of premises by induction.
  OrderChecker(Theory& theory, std::span<const Reduction> hypotheses)
      : theory_(theory), store_(theory.store()), hypotheses_(hypotheses) {}

  void CheckCalls(const Clause& clause, const TerminationOrder& order);
  void CheckReduction(const Clause& clause, const Reduction& reduction);
  // An assumption must keep the reductions of its family true.
  void CheckDeclaredReductions(const Clause& clause) {
    for (const Reduction& reduction : theory_.FactsOf(clause.family()).reductions) {
      CheckReduction(clause, reduction);
    }
  }
  bool uses_reductions() const { return uses_reductions_; }

 private:
  // The family of `goal` is not in `order`, so it must have been shown to terminate before.
  void CheckLemma(const Clause& clause, const Goal& goal, const TerminationOrder& order);
  // Proves `claim`, which lives in `context`, from what the premises in `solved` reduce. `failure`
  // makes the message.
  void Require(const Clause& clause, std::span<const Goal> solved, const Binding* context,
               const Path* path, Claim claim, absl::FunctionRef<std::string()> failure);

  Theory& theory_;
  Store& store_;
  std::span<const Reduction> hypotheses_;
  bool uses_reductions_ = false;
};

void OrderChecker::CheckCalls(const Clause& clause, const TerminationOrder& order) {
  const size_t caller = order.IndexOf(clause.family()).value_or(0);
  HOLT_ASSERT(order.families[caller] == clause.family());
  for (size_t i = 0; i < clause.premises.size(); ++i) {
    const Goal& goal = clause.premises[i];
    const std::optional<size_t> callee = order.IndexOf(goal.family());
    if (!callee) {
      CheckLemma(clause, goal, order);
      continue;
    }
    const Store::Scope scope(store_);
    const Claim claim = {*callee < caller ? Relation::kLessOrEqual : Relation::kLess,
                         Compare(store_, order.measures[*callee], goal.atom, order.measures[caller],
                                 store_.Shift(clause.head, goal.hypotheses))};
    Require(clause, clause.premises.first(i), goal.context, goal.path, claim, [&] {
      return absl::StrCat("this call of ", theory_.Quoted(goal.family()),
                          " may not terminate: the order needs ");
    });
  }
}

void OrderChecker::CheckLemma(const Clause& clause, const Goal& goal,
                              const TerminationOrder& order) {
  const Facts& facts = theory_.FactsOf(goal.family());
  if (!theory_.Use(facts.terminates)) {
    throw FaultIn(theory_, clause.source, goal.path, ErrorCode::kTermination,
                  absl::StrCat(theory_.Quoted(goal.family()),
                               " is used, but has no %terminates or %total before that of ",
                               theory_.Quoted(clause.family())));
  }
  if (facts.order == nullptr) return;
  uses_reductions_ = uses_reductions_ || facts.order->uses_reductions;
  if (facts.order->rank < order.rank) return;
  throw FaultIn(theory_, clause.source, goal.path, ErrorCode::kTermination,
                absl::StrCat("an assumption about ", theory_.Quoted(clause.family()), " calls ",
                             theory_.Quoted(goal.family()),
                             ", which was shown to terminate later and may call it back"));
}

void OrderChecker::CheckReduction(const Clause& clause, const Reduction& reduction) {
  const Store::Scope scope(store_);
  const Claim claim = {reduction.relation, Compare(store_, reduction.smaller, clause.head,
                                                   reduction.larger, clause.head)};
  Require(clause, clause.premises, clause.context, clause.path, claim, [&] {
    return absl::StrCat("the reduction of ", theory_.Quoted(clause.family()),
                        " may not hold: it needs ");
  });
}

void OrderChecker::Require(const Clause& clause, std::span<const Goal> solved,
                           const Binding* context, const Path* path, Claim claim,
                           absl::FunctionRef<std::string()> failure) {
  Entailment result = Entails(theory_, context, {}, claim);
  if (result == Entailment::kProved) return;
  std::vector<Claim> known;
  for (const Goal& goal : solved) {
    // As in Twelf, nothing is learnt from a premise that binds a parameter.
    const Expr* atom = goal.type;
    while (atom->form == Form::kArrow) atom = atom->body();
    if (atom->form == Form::kPi) continue;
    atom = store_.Shift(atom, DepthOf(context) - DepthOf(clause.context));
    const auto learn = [&](const Reduction& reduction) {
      known.push_back(
          {reduction.relation, Compare(store_, reduction.smaller, atom, reduction.larger, atom)});
    };
    for (const Reduction& reduction : theory_.FactsOf(goal.family()).reductions) {
      theory_.Use(reduction.standing);
      learn(reduction);
    }
    for (const Reduction& reduction : hypotheses_) {
      if (reduction.family == goal.family()) learn(reduction);
    }
  }
  if (!known.empty()) result = Entails(theory_, context, known, claim);
  uses_reductions_ = true;
  if (result == Entailment::kProved) return;
  Error error =
      FaultIn(theory_, clause.source, path, ErrorCode::kTermination,
              absl::StrCat(failure(), Show(theory_, context, claim),
                           result == Entailment::kGaveUp ? ", on which the checker gave up" : ""));
  for (const Claim& fact : known) {
    error.diagnostic().notes.emplace_back().message =
        absl::StrCat("a premise gives ", Show(theory_, context, fact));
  }
  throw std::move(error);
}

}  // namespace

void CheckTermination(Theory& theory, std::span<const Clause> clauses, TerminationOrder& order) {
  OrderChecker checker(theory, {});
  for (const Clause& clause : clauses) {
    if (clause.premises.empty()) continue;
    const bool is_own = order.IndexOf(clause.family()).has_value();
    if (is_own) checker.CheckCalls(clause, order);
    if (!clause.is_assumption) continue;
    // An assumption joins the clauses of its family, whose proof must go on holding.
    const Facts& facts = theory.FactsOf(clause.family());
    if (!is_own && !theory.Use(facts.terminates)) {
      throw FaultIn(theory, clause.source, clause.path, ErrorCode::kTermination,
                    absl::StrCat("this assumption has premises, but ",
                                 theory.Quoted(clause.family()), " has no termination order"));
    }
    if (facts.order != nullptr) checker.CheckCalls(clause, *facts.order);
  }
  order.uses_reductions = checker.uses_reductions();
  if (order.uses_reductions) CheckAssumptionsReduce(theory, clauses);
}

void CheckAssumptionsReduce(Theory& theory, std::span<const Clause> clauses) {
  OrderChecker checker(theory, {});
  for (const Clause& clause : clauses) {
    if (clause.is_assumption) checker.CheckDeclaredReductions(clause);
  }
}

void CheckReductions(Theory& theory, std::span<const Reduction> reductions) {
  OrderChecker checker(theory, reductions);
  std::vector<Clause> clauses;
  for (const Reduction& reduction : reductions) AddStaticClauses(theory, reduction.family, clauses);
  for (const Clause& clause : clauses) {
    for (const Reduction& reduction : reductions) {
      if (reduction.family == clause.family()) checker.CheckReduction(clause, reduction);
    }
    if (clause.is_assumption) checker.CheckDeclaredReductions(clause);
  }
}

}  // namespace holt::lf
