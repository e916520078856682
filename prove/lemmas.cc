#include "prove/lemmas.h"

#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace holt::prove {
namespace {

class LemmaReader {
 public:
  LemmaReader(Search& search, const Facts& facts, Limits& limits)
      : facts_(facts),
        limits_(limits),
        witness_(search.witness()),
        states_(facts.formulas().size() * 2) {
    for (const Term assumption : search.numbered_assumptions()) {
      literals_.push_back(facts.ReadAssumption(assumption));
    }
  }

  Refutation Run() {
    for (const Lemma& lemma : witness_.lemmas) {
      lemma.used.ForEach([&](FormulaNumber number) {
        if (literals_[number]) Give(*literals_[number]);
      });
      if (lemma.goal.arity() > 0) {
        if (const auto name = facts_.ReadName(lemma.goal.argument(0))) Give({*name, false});
      }
      of_lemmas_.push_back(Rederive(lemma.steps));
    }
    const Part& goal = facts_.naming().goal;
    Give({goal.consequent, false});
    for (const Literal antecedent : goal.literals) Give(antecedent);
    const std::optional<NogoodId> root = Right(goal, Rederive(witness_.steps));
    HOLT_ASSERT(root.has_value());  // It was given no other f.
    refutation_.root = root.value_or(NogoodId{});
    return std::move(refutation_);
  }

 private:
  enum class State : uint8_t { kAbsent, kAtHand, kNeeded };
  struct Unit {
    Literal literal;
    NogoodId reason;
  };

  State& StateOf(Literal literal) { return states_[literal.index()]; }
  void Give(Literal literal) {
    if (std::exchange(StateOf(literal), State::kAtHand) == State::kAbsent)
      given_.push_back(literal);
  }

  // What a proof in the later world that `part` demands shows of this one. Nothing if it needs an
  // f that is not there.
  std::optional<NogoodId> Right(const Part& part, NogoodId proof) {
    std::vector<Literal> literals = {part.guard};
    std::vector<size_t> antecedents;
    for (const Literal literal : part.literals) antecedents.push_back(literal.index());
    std::ranges::sort(antecedents);
    for (const Literal literal : refutation_.nogoods[proof].literals) {
      if (!literal.forced && literal.formula != part.consequent) return std::nullopt;
      if (literal.forced && !std::ranges::binary_search(antecedents, literal.index())) {
        literals.push_back(literal);
      }
    }
    const MoveId rest = refutation_.Add({.kind = Move::Kind::kBy, .nogood = proof});
    const Move right = {Move::Kind::kRight, part.guard.formula, part.consequent, {}, {}, {}, rest};
    return refutation_.Add(std::move(literals), refutation_.Add(right));
  }

  // A `later` is about the next answer that is cited.
  void Cite(const std::vector<Step>& steps) {
    cited_.clear();
    const Part* later = nullptr;
    for (const Step step : steps) {
      if (step.kind == Step::Kind::kLemma) {
        const NogoodId lemma = of_lemmas_[step.number];
        const Part* part = std::exchange(later, nullptr);
        cited_.push_back(part != nullptr ? Right(*part, lemma).value_or(lemma) : lemma);
      }
      if (step.kind != Step::Kind::kClause) continue;
      const Facts::Meaning* meaning = facts_.MeaningOf(ClauseId{step.number});
      if (meaning == nullptr) continue;
      if (meaning->later != nullptr) {
        later = meaning->later;
        continue;
      }
      std::optional<NogoodId>& known = of_facts_.Reach(ClauseId{step.number});
      if (!known) known = refutation_.Add(meaning->literals, refutation_.Add(meaning->move));
      cited_.push_back(*known);
    }
  }

  // Returns a nogood whose literals are all at hand once `units_` are.
  NogoodId Propagate() {
    for (const Literal literal : given_) {
      if (StateOf(literal.opposite()) == State::kAbsent) continue;
      return refutation_.Add({literal, literal.opposite()},
                             refutation_.Add({Move::Kind::kAim, literal.formula}));
    }
    for (size_t before = SIZE_MAX; before != units_.size();) {
      before = units_.size();
      for (const NogoodId id : cited_) {
        limits_.Poll();
        const std::vector<Literal>& literals = refutation_.nogoods[id].literals;
        const auto absent = [&](Literal literal) { return StateOf(literal) == State::kAbsent; };
        const auto first = std::ranges::find_if(literals, absent);
        if (first == literals.end()) return id;
        if (!absent(first->opposite()) || std::any_of(first + 1, literals.end(), absent)) continue;
        StateOf(first->opposite()) = State::kAtHand;
        units_.push_back({first->opposite(), id});
      }
    }
    RefuseAnswer("a tabled answer does not follow from what it cites");
  }

  // Takes the literals that were given, and keeps those that it needs.
  NogoodId Rederive(const std::vector<Step>& steps) {
    Cite(steps);
    const NogoodId conflict = Propagate();
    const auto need = [&](NogoodId id) {
      for (const Literal literal : refutation_.nogoods[id].literals) {
        if (StateOf(literal) == State::kAtHand) StateOf(literal) = State::kNeeded;
      }
    };
    need(conflict);
    std::optional<MoveId> move;
    for (const Unit& unit : boost::adaptors::reverse(units_)) {
      if (std::exchange(StateOf(unit.literal), State::kAbsent) != State::kNeeded) continue;
      need(unit.reason);
      if (!move) move = refutation_.Add({.kind = Move::Kind::kBy, .nogood = conflict});
      move = refutation_.Add({Move::Kind::kCut, {}, {}, unit.literal, {}, unit.reason, *move});
    }
    std::erase_if(given_, [&](Literal literal) {
      return std::exchange(StateOf(literal), State::kAbsent) != State::kNeeded;
    });
    const NogoodId derived = move ? refutation_.Add(given_, *move) : conflict;
    given_.clear();
    units_.clear();
    return derived;
  }

  const Facts& facts_;
  Limits& limits_;
  const Witness witness_;
  IdVector<FormulaNumber, std::optional<Literal>> literals_;
  IdVector<ClauseId, std::optional<NogoodId>> of_facts_;
  std::vector<NogoodId> of_lemmas_;
  Refutation refutation_;

  // Of the answer that is being read.
  std::vector<State> states_;  // By literal.
  std::vector<Literal> given_;
  std::vector<NogoodId> cited_;
  std::vector<Unit> units_;
};

}  // namespace

Refutation ReadRefutation(Search& search, const Facts& facts, Limits& limits) {
  return LemmaReader(search, facts, limits).Run();
}

}  // namespace holt::prove
