#include "prove/translation.h"

#include <boost/range/adaptor/reversed.hpp>
#include <optional>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "support/check.h"
#include "support/stack.h"

namespace holt::prove {
namespace {

// An expression is only good at the depth where it was built.
class ProofBuilder {
 public:
  ProofBuilder(const Refutation& refutation, const Problem& problem, const Naming& naming,
               Deduction& deduction)
      : refutation_(refutation),
        problem_(problem),
        demands_(naming.demands),
        deduction_(deduction),
        rules_(deduction.rules()),
        store_(deduction.store()),
        binders_(problem.formulas.size() * 2) {
    paths_.resize(demands_.size(), Expression::kNone);
  }

  void Run() {
    CountUses();
    for (NogoodId id{}; uses_.contains(id); id = After(id)) {
      const Move& move = refutation_.moves[refutation_.nogoods[id].move];
      if (uses_[id].count > 1 && move.kind != Move::Kind::kAim) AddLemma(id);
    }
    target_.goal = problem_.goal;
    deduction_.Conclude(Use(refutation_.root));
  }

 private:
  using Body = absl::FunctionRef<Expression()>;

  struct Uses {
    uint32_t count = 0;
    Expression lemma = Expression::kNone;
  };
  // What is being proved. The f's that were bound for an outer goal are of no use for this one.
  struct Target {
    std::optional<FormulaId> goal;  // None for the variable of a lemma.
    uint32_t depth = 0;
  };

  void CountUses() {
    uses_.resize(refutation_.nogoods.size());
    uses_[refutation_.root].count = 1;
    for (NogoodId id = uses_.next_id(); id != NogoodId{};) {
      id = Before(id);
      if (uses_[id].count == 0) continue;
      const Move* move = &refutation_.moves[refutation_.nogoods[id].move];
      for (; move->kind == Move::Kind::kCut || move->kind == Move::Kind::kRight;
           move = &refutation_.moves[move->rest]) {
        store_.limits().Poll();
        if (move->kind == Move::Kind::kCut) ++uses_[move->nogood].count;
      }
      if (move->kind == Move::Kind::kBy) ++uses_[move->nogood].count;
    }
  }

  void AddLemma(NogoodId id) {
    const Nogood& nogood = refutation_.nogoods[id];
    const std::vector<Literal>& literals = nogood.literals;
    // The lemma's goal is bound first, so under n hypotheses it has index n.
    auto hypotheses = static_cast<uint32_t>(literals.size());
    Expression type = deduction_.ProofOf(store_.Variable(hypotheses));
    for (const Literal literal : boost::adaptors::reverse(literals)) {
      Expression domain = ProofType(literal.formula);
      if (!literal.forced) {
        domain = store_.Pi(domain, deduction_.ProofOf(store_.Variable(hypotheses)));
      }
      type = store_.Pi(domain, type);
      --hypotheses;
    }
    const Expression proof = Lambda([&] { return AssumeAll(literals, nogood.move); });
    uses_[id].lemma = deduction_.AddLemma(store_.Pi(deduction_.formula_type(), type), proof);
  }

  Expression AssumeAll(std::span<const Literal> literals, MoveId derivation) {
    if (literals.empty()) return Derive(derivation);
    return Assume(literals.front(), [&] { return AssumeAll(literals.subspan(1), derivation); });
  }

  // The functions from here to Refute give a proof of the goal.
  Expression Use(NogoodId id) {
    const Nogood& nogood = refutation_.nogoods[id];
    const Expression lemma = uses_[id].lemma;
    if (lemma == Expression::kNone) return Derive(nogood.move);
    Expression proof = store_.Apply(lemma, Goal());
    for (const Literal literal : nogood.literals) proof = store_.Apply(proof, Hypothesis(literal));
    return proof;
  }

  Expression Derive(MoveId id) {
    if (StackIsLow()) return OnFreshStack([&] { return Derive(id); });
    const Move& move = refutation_.moves[id];
    switch (move.kind) {
      case Move::Kind::kBy:
        return Use(move.nogood);
      case Move::Kind::kCut:
        return Cut(move.literal, move.nogood, move.rest);
      case Move::Kind::kDemand:
        return Meet(move.demand);
      case Move::Kind::kAim:
        return Deny(move.formula, Hypothesis({move.formula, true}));
      case Move::Kind::kWeaken:
        return Deny(move.formula, Weaken(move.formula));
      case Move::Kind::kMiddle:
        return Middle(move.formula, move.other);
      case Move::Kind::kRight:
        return Deny(move.formula, Introduce(move.formula, move.other, move.rest));
    }
    HOLT_UNREACHABLE();
  }

  Expression Cut(Literal literal, NogoodId reason, MoveId rest) {
    if (IsAtHand(literal)) return Derive(rest);
    Expression if_unforced = Assume(literal.opposite(), [&] { return Use(reason); });
    Expression if_forced = Assume(literal, [&] { return Derive(rest); });
    if (!literal.forced) std::swap(if_unforced, if_forced);
    return deduction_.Apply(rules_.cut,
                            {deduction_.formula(literal.formula), Goal(), if_unforced, if_forced});
  }

  Expression Meet(DemandId number) {
    const Demand& demand = demands_[number];
    if (demand.guard.forced) return Refute(demand.formula, Carry(number, Hypothesis(demand.guard)));
    return Deny(demand.guard.formula, Carry(number, Prove(demand.formula)));
  }

  Expression Middle(FormulaId implication, FormulaId antecedent) {
    if (rules_.excluded_middle == Expression::kNone) RefuseAnswer("it uses the excluded middle");
    const Expression if_negated =
        Lambda([&] { return Deny(implication, Vacuous(implication, antecedent, depth_)); });
    return deduction_.Apply(rules_.excluded_middle, {deduction_.formula(antecedent), Goal(),
                                                     Hypothesis({antecedent, false}), if_negated});
  }

  // Uses f `formula`.
  Expression Deny(FormulaId formula, Expression proof) {
    return store_.Apply(Hypothesis({formula, false}), proof);
  }

  // Takes a disjunctive formula apart, down to the f's that are at hand.
  Expression Refute(FormulaId formula, Expression proof) {
    if (StackIsLow()) return OnFreshStack([&] { return Refute(formula, proof); });
    if (IsAtHand({formula, false})) return Deny(formula, proof);
    if (formula == Formulas::kFalse) return deduction_.Apply(rules_.false_elim, {Goal(), proof});
    const Formula& parts = problem_.formulas[formula];
    if (parts.connective == Connective::kImplies) {
      return Refute(parts.right, Infer(rules_.implies_elim, parts, {proof, Prove(parts.left)}));
    }
    const Formula& cases = Parts(formula, Connective::kOr);
    return Infer(rules_.or_elim, cases,
                 {Goal(), proof, Lambda([&] { return Refute(cases.left, store_.Variable(0)); }),
                  Lambda([&] { return Refute(cases.right, store_.Variable(0)); })});
  }

  // The next four give a proof of `formula`. This one joins the t's that are at hand.
  Expression Prove(FormulaId formula) {
    if (StackIsLow()) return OnFreshStack([&] { return Prove(formula); });
    if (IsAtHand({formula, true})) return Hypothesis({formula, true});
    const Formula& parts = Parts(formula, Connective::kAnd);
    return Infer(rules_.and_intro, parts, {Prove(parts.left), Prove(parts.right)});
  }

  Expression Weaken(FormulaId formula) {
    if (IsAtHand({formula, true})) return Hypothesis({formula, true});
    const Formula& parts = Parts(formula, Connective::kImplies);
    return Infer(rules_.implies_intro, parts, {Lambda([&] { return Weaken(parts.right); })});
  }

  // The negation of `antecedent` is the hypothesis of binder `negation`.
  Expression Vacuous(FormulaId formula, FormulaId antecedent, uint32_t negation) {
    const Formula& parts = Parts(formula, Connective::kImplies);
    const auto body = [&] {
      if (parts.left != antecedent) return Vacuous(parts.right, antecedent, negation);
      const Expression absurd =
          Infer(rules_.implies_elim, {Connective::kImplies, antecedent, Formulas::kFalse},
                {Variable(negation), Variable(depth_)});
      return deduction_.Apply(rules_.false_elim, {deduction_.formula(parts.right), absurd});
    };
    return Infer(rules_.implies_intro, parts, {Lambda(body)});
  }

  Expression Introduce(FormulaId formula, FormulaId consequent, MoveId derivation) {
    if (formula == consequent) {
      const Target outer = std::exchange(target_, {consequent, depth_});
      const Expression proof = Derive(derivation);
      target_ = outer;
      return proof;
    }
    const Formula& parts = Parts(formula, Connective::kImplies);
    const auto body = [&] { return Introduce(parts.right, consequent, derivation); };
    return Infer(rules_.implies_intro, parts, {Assume({parts.left, true}, body)});
  }

  // Under a t, from a proof of the guard to one of the demanded formula. Under an f, the other way.
  Expression Carry(DemandId number, Expression proof) {
    const Demand& demand = demands_[number];
    if (demand.parent == Demand::kGuard) return proof;
    const Formula& parent = problem_.formulas[demands_[demand.parent].formula];
    const bool is_left = parent.left == demand.formula;
    const Expression path = Path(demand.parent);
    if (demand.guard.forced) {
      return Infer(is_left ? rules_.and_left : rules_.and_right, parent,
                   {store_.Apply(path, proof)});
    }
    return store_.Apply(path, Infer(is_left ? rules_.or_left : rules_.or_right, parent, {proof}));
  }

  // Carry as a closed function, so that the demands of a long conjunction share their steps.
  Expression Path(DemandId number) {
    if (StackIsLow()) return OnFreshStack([&] { return Path(number); });
    const Demand& demand = demands_[number];
    if (demand.parent == Demand::kGuard) return Identity();
    if (paths_[number] == Expression::kNone) {
      Expression from = ProofType(demand.guard.formula);
      Expression to = ProofType(demand.formula);
      if (!demand.guard.forced) std::swap(from, to);
      paths_[number] = deduction_.AddLemma(deduction_.Arrow(from, to),
                                           store_.Lambda(Carry(number, store_.Variable(0))));
    }
    return paths_[number];
  }

  const Formula& Parts(FormulaId formula, Connective connective) const {
    if (problem_.formulas[formula].connective != connective) RefuseMissingLiteral();
    return problem_.formulas[formula];
  }

  Expression Infer(Expression rule, const Formula& parts, std::initializer_list<Expression> rest) {
    const Expression instance =
        deduction_.Apply(rule, {deduction_.formula(parts.left), deduction_.formula(parts.right)});
    return deduction_.Apply(instance, rest);
  }

  Expression Lambda(Body body) {
    if (StackIsLow()) return OnFreshStack([&] { return Lambda(body); });
    ++depth_;
    const Expression inside = body();
    --depth_;
    return store_.Lambda(inside);
  }

  Expression Assume(Literal literal, Body body) {
    const uint32_t shadowed = std::exchange(binders_[literal.index()], depth_ + 1);
    const Expression function = Lambda(body);
    binders_[literal.index()] = shadowed;
    return function;
  }

  bool IsGoal(Literal literal) const { return !literal.forced && target_.goal == literal.formula; }
  bool IsAtHand(Literal literal) const {
    return IsGoal(literal) || binders_[literal.index()] > (literal.forced ? 0 : target_.depth);
  }
  Expression Hypothesis(Literal literal) {
    if (!IsAtHand(literal)) RefuseMissingLiteral();
    return IsGoal(literal) ? Identity() : Variable(binders_[literal.index()]);
  }
  [[noreturn]] static void RefuseMissingLiteral() {
    RefuseAnswer("a step needs a literal that is not at hand");
  }

  // Binders are numbered from 1, outermost first.
  Expression Variable(uint32_t binder) {
    HOLT_ASSERT(binder >= 1 && binder <= depth_);
    return store_.Variable(depth_ - binder);
  }
  Expression Identity() { return store_.Lambda(store_.Variable(0)); }
  Expression Goal() { return target_.goal ? deduction_.formula(*target_.goal) : Variable(1); }
  Expression ProofType(FormulaId formula) {
    return deduction_.ProofOf(deduction_.formula(formula));
  }

  const Refutation& refutation_;
  const Problem& problem_;
  const IdVector<DemandId, Demand>& demands_;
  Deduction& deduction_;
  const Deduction::Rules& rules_;
  kernel::Expressions& store_;

  IdVector<NogoodId, Uses> uses_;
  uint32_t depth_ = 0;
  std::vector<uint32_t> binders_;  // By literal; 0 if it has none.
  Target target_;
  IdVector<DemandId, Expression> paths_;
};

}  // namespace

void Translate(const Refutation& refutation, const Problem& problem, const Naming& naming,
               Deduction& deduction) {
  ProofBuilder(refutation, problem, naming, deduction).Run();
}

}  // namespace holt::prove
