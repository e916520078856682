#include "prove/worlds.h"

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "support/stack.h"

namespace holt::prove {
namespace {

using Branch = boost::dynamic_bitset<>;  // By literal.

class WorldReader {
 public:
  WorldReader(const Facts& facts, Limits& limits)
      : facts_(facts), limits_(limits), lasting_(facts.formulas().size() * 2) {
    for (FormulaId id{}; id < facts.formulas().next_id(); id = After(id)) {
      lasting_.set(Literal{id, true}.index());
    }
  }

  KripkeModel Run(Search& search, Logic logic) {
    search.ForEachEntry([&](const EntryView& entry) {
      limits_.Poll();
      const bool fails = entry.complete && entry.answer_count == 0 && !entry.source;
      if (fails && entry.goal == Term::Constant(facts_.words().leave)) AddBranch(entry);
    });
    for (const Part& part : facts_.naming().parts) {
      if (part.kind == Part::Kind::kLater && logic == Logic::kIntuitionistic) {
        implications_.push_back(&part);
      }
    }
    Read(Above(Branch(lasting_.size()), facts_.naming().goal));
    return std::move(model_);
  }

 private:
  void AddBranch(const EntryView& entry) {
    Branch& branch = branches_.emplace_back(lasting_.size());
    for (const Term assumption : entry.assumptions()) {
      const std::optional<Literal> literal = facts_.ReadAssumption(assumption);
      if (!literal) continue;
      branch.set(literal->index());
      if (!literal->forced) without_[literal->formula].push_back(&branch);
    }
  }

  // One that meets the demand of `part` on `world`. A world that is in the model already is best.
  const Branch& Above(const Branch& world, const Part& part) {
    Branch wanted = world & lasting_;
    for (const Literal antecedent : part.literals) wanted.set(antecedent.index());
    const Branch* found = nullptr;
    for (const Branch* candidate : without_[part.consequent]) {
      limits_.Poll();
      if (!wanted.is_subset_of(*candidate)) continue;
      if (numbers_.contains(candidate)) return *candidate;
      if (found == nullptr) found = candidate;
    }
    if (found == nullptr) RefuseAnswer("its table lacks a world");
    return *found;
  }

  // Each successor has more t's, so this ends.
  WorldId Read(const Branch& branch) {
    if (StackIsLow()) return OnFreshStack([&] { return Read(branch); });
    if (const auto known = numbers_.find(&branch); known != numbers_.end()) return known->second;
    const auto holds = [&](Literal literal) { return branch[literal.index()]; };
    World world;
    for (const FormulaId name : facts_.naming().named) {
      const bool is_atom = facts_.formulas()[name].connective == Connective::kAtom;
      if (is_atom && holds({name, true})) world.atoms.push_back(name);
    }
    for (const Part* part : implications_) {
      if (holds(part->guard) && !std::ranges::all_of(part->literals, holds)) {
        world.successors.push_back(Read(Above(branch, *part)));
      }
    }
    world.Normalise();
    model_.push_back(std::move(world));
    return numbers_[&branch] = IdOfWorld(model_.size() - 1);
  }

  const Facts& facts_;
  Limits& limits_;
  Branch lasting_;  // The t's.
  std::deque<Branch> branches_;
  absl::flat_hash_map<FormulaId, std::vector<const Branch*>> without_;  // Those with its f.
  std::vector<const Part*> implications_;
  absl::flat_hash_map<const Branch*, WorldId> numbers_;
  KripkeModel model_;
};

}  // namespace

KripkeModel ReadWorlds(Search& search, const Facts& facts, Logic logic, Limits& limits) {
  return WorldReader(facts, limits).Run(search, logic);
}

}  // namespace holt::prove
