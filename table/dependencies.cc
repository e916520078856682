#include "table/dependencies.h"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/body.h"
#include "engine/formula.h"

namespace holt {

Dependencies::Node& Dependencies::NodeAt(uint32_t predicate) {
  if (predicate >= nodes_.size()) nodes_.resize(predicate + 1);
  return nodes_[predicate];
}

void Dependencies::Set(bool& flag, bool value) { changed_ |= std::exchange(flag, value) != value; }

Term Dependencies::BodyOf(Term binder) {
  const Term scope = binder.arguments().back();
  Interner& terms = program_.terms();
  return scope.is_lambda() ? scope.body()
                           : terms.Apply(terms.Shift(scope, 1), std::array{Term::Bound(0)});
}

void Dependencies::Analyse() {
  if (std::exchange(analysed_, true)) return;
  for (size_t id = 0; id < program_.clause_count(); ++id) {
    ReadClause(program_.formula(static_cast<ClauseId>(id)), /*assumed=*/false);
  }
  // No atom calls the solver, so its node can stand for the query.
  agenda_.push_back({query_, program_.predicates().solver().id});
  Drain();
}

void Dependencies::AddAssumedClause(Term clause) {
  Analyse();
  changed_ = false;
  agenda_.push_back({clause});
  Drain();
  if (changed_) known_.clear();
}

void Dependencies::Drain() {
  while (!agenda_.empty()) {
    const Part part = agenda_.back();
    agenda_.pop_back();
    if (part.owner) {
      ReadBody({part.formula}, *part.owner, part.least);
    } else {
      ReadClause(part.formula, /*assumed=*/true);
    }
  }
}

// A clause whose head is not written out is read when it is assumed.
void Dependencies::ReadClause(Term clause, bool assumed) {
  // Each conclusion with its premises, the last to be solved first.
  std::vector<std::pair<Term, std::vector<Term>>> parts = {{clause, {}}};
  while (!parts.empty()) {
    program_.limits().Poll();
    auto& [formula, premises] = parts.back();
    if (IsPi(formula)) {
      formula = BodyOf(formula);
    } else if (formula.Is(Symbol::kImplies, 2) || formula.Is(Symbol::kNeck, 2)) {
      const size_t premise = formula.symbol() == Symbol::kImplies ? 0 : 1;
      premises.push_back(formula.argument(premise));
      formula = formula.argument(1 - premise);
    } else if (IsConjunction(formula)) {
      std::pair second(formula.argument(1), premises);
      formula = formula.argument(0);
      parts.push_back(std::move(second));
    } else {
      if (IsAtom(formula) && !premises.empty()) {
        const uint32_t owner = program_.predicates().Of(formula).id;
        std::ranges::reverse(premises);
        if (ReadBody(std::move(premises), owner, Sensitivity::kSet) && assumed) {
          changed_ |=
              std::exchange(NodeAt(owner).own, Sensitivity::kSequence) == Sensitivity::kNone;
        }
      }
      parts.pop_back();
    }
  }
}

// Reads right to left, so that a goal knows whether a cut follows. Returns whether there is a cut.
bool Dependencies::ReadBody(std::vector<Term> goals, uint32_t owner, Sensitivity least) {
  bool cuts = false;
  while (!goals.empty()) {
    program_.limits().Poll();
    const Term goal = goals.back();
    goals.pop_back();
    if (IsConjunction(goal)) {
      goals.insert(goals.end(), goal.arguments().begin(), goal.arguments().end());
    } else if (IsPi(goal) || goal.Is(Symbol::kSigma, 1)) {
      goals.push_back(BodyOf(goal));
    } else if (goal.Is(Symbol::kImplies, 2)) {
      // A clause that is not written out may have any premises.
      if (!IsForeseeable(goal.argument(0))) Set(NodeAt(owner).calls_variable, true);
      agenda_.push_back({goal.argument(0)});
      goals.push_back(goal.argument(1));
    } else if (goal == Term::Constant(Symbol::kCut)) {
      cuts = true;
      least = std::max(least, Sensitivity::kSequence);
      Set(NodeAt(owner).logical, false);
    } else {
      ReadGoal(goal, owner, least);
    }
  }
  return cuts;
}

void Dependencies::ReadGoal(Term goal, uint32_t owner, Sensitivity least) {
  Node& node = NodeAt(owner);
  if (IsAtom(goal)) {
    const Edge edge{program_.predicates().Of(goal).id, least};
    if (std::ranges::find(node.edges, edge) != node.edges.end()) return;
    node.edges.push_back(edge);
    changed_ = true;
  } else if (IsBranching(goal)) {
    if (goal.symbol() != Symbol::kOr) Set(node.logical, false);
    for (size_t i = 0; i < goal.arity(); ++i) {
      const bool condition = goal.symbol() == Symbol::kIf && i == 0;
      agenda_.push_back(
          {goal.argument(i), owner, condition ? std::max(least, Sensitivity::kSequence) : least});
    }
  } else if (goal.Is(Symbol::kFindAll, 3)) {
    Set(node.logical, false);
    agenda_.push_back({goal.argument(1), owner, Sensitivity::kList});
  } else if (!IsTruth(goal) && goal != Term::Constant(Symbol::kFail)) {
    Set(node.calls_variable, true);
  }
}

bool Dependencies::MentionsFindAll() {
  const auto mentions = [&](Term root) {
    const auto enter = [](Term& term, uint32_t) {
      if (term.symbol() == Symbol::kFindAll) term = Term();
      return term.has_arguments();
    };
    return program_.terms()
        .rewriter()
        .Run(root, enter, [](Term node, Terms) { return node; })
        .is_null();
  };
  if (!mentions_findall_) {
    mentions_findall_ = mentions(query_);
    for (size_t id = 0; id < program_.clause_count() && !*mentions_findall_; ++id) {
      mentions_findall_ = mentions(program_.formula(static_cast<ClauseId>(id)));
    }
  }
  return *mentions_findall_;
}

const Relevance& Dependencies::Compute(const Predicate& predicate, bool sequenced) {
  Analyse();
  Predicates& predicates = program_.predicates();
  Relevance found;
  found.sensitivities_.resize(predicates.size());
  const Edge call{predicate.id, sequenced ? Sensitivity::kSequence : Sensitivity::kSet};
  for (std::vector<Edge> agenda = {call}; !agenda.empty();) {
    program_.limits().Poll();
    auto [id, sensitivity] = agenda.back();
    agenda.pop_back();
    const Node& node = NodeAt(id);
    const PredicateTraits& traits = predicates.at(id).traits;
    sensitivity = std::max(
        {sensitivity, node.own, traits.deterministic ? Sensitivity::kSequence : Sensitivity::kSet});
    if (found.sensitivities_[id] >= sensitivity) continue;
    found.sensitivities_[id] = sensitivity;
    found.logical_ = found.logical_ && node.logical && !node.calls_variable &&
                     !traits.deterministic && traits.inputs == 0 && !traits.is_builtin();
    if (node.calls_variable) {
      found.otherwise_ = MentionsFindAll() ? Sensitivity::kList : Sensitivity::kSequence;
    }
    for (const Edge& edge : node.edges) {
      agenda.push_back({edge.callee, std::max(sensitivity, edge.least)});
    }
  }
  if (!strengthen_) found.otherwise_ = Sensitivity::kList;
  for (Sensitivity& each : found.sensitivities_) each = std::max(each, found.otherwise_);

  auto same = std::ranges::find_if(relevances_, [&](const Relevance& other) {
    return other.logical_ == found.logical_ && other.otherwise_ == found.otherwise_ &&
           other.sensitivities_ == found.sensitivities_;
  });
  found.id_ = static_cast<uint32_t>(relevances_.size());
  return same != relevances_.end() ? *same : relevances_.emplace_back(std::move(found));
}

}  // namespace holt
