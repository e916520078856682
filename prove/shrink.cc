#include "prove/shrink.h"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "support/check.h"

namespace holt::prove {
namespace {

// In evaluations of one formula at one world: a fraction of a second.
constexpr size_t kEffort = 30'000'000;
// Finding implied edges takes memory quadratic in the worlds.
constexpr size_t kMaxWorldsToReduce = 10'000;

// The present worlds at or above `root`, in the same order. Equal worlds become one.
KripkeModel Restrict(const KripkeModel& model, const std::vector<bool>& present, size_t root,
                     Limits& limits) {
  std::vector<bool> reached(root + 1);
  reached[root] = true;
  for (size_t w = root + 1; w-- > 0;) {
    if (!reached[w]) continue;
    for (const WorldId successor : model[w].successors) reached[Number(successor)] = true;
  }
  KripkeModel result;
  std::map<std::pair<std::vector<FormulaId>, std::vector<WorldId>>, WorldId> numbers;
  std::vector<std::vector<WorldId>> stand_ins(root + 1);  // The nearest worlds of the result.
  for (size_t w = 0; w <= root; ++w) {
    if (!reached[w]) continue;
    World world = {model[w].atoms};
    for (const WorldId successor : model[w].successors) {
      limits.Poll();
      world.successors.insert(world.successors.end(), stand_ins[Number(successor)].begin(),
                              stand_ins[Number(successor)].end());
    }
    world.Normalise();
    if (!present[w]) {
      stand_ins[w] = std::move(world.successors);
      continue;
    }
    const auto [entry, is_new] =
        numbers.try_emplace({world.atoms, world.successors}, IdOfWorld(result.size()));
    if (is_new) result.push_back(std::move(world));
    stand_ins[w] = {entry->second};
  }
  return result;
}

void DropImpliedEdges(KripkeModel& model, Limits& limits) {
  if (model.size() > kMaxWorldsToReduce) return;
  std::vector<boost::dynamic_bitset<>> above(model.size(), boost::dynamic_bitset<>(model.size()));
  for (size_t w = 0; w < model.size(); ++w) {
    std::vector<WorldId>& successors = model[w].successors;
    for (const WorldId successor : successors) {
      limits.Poll();
      above[w] |= above[Number(successor)];
    }
    std::erase_if(successors,
                  [&](WorldId successor) { return above[w].test_set(Number(successor)); });
  }
}

class Shrinker {
 public:
  Shrinker(KripkeModel model, const Problem& problem, Limits& limits)
      : model_(std::move(model)), problem_(problem), limits_(limits) {}

  KripkeModel Run() {
    for (size_t before = 0; Size() != before && HasEffortLeft();) {
      before = Size();
      DropWorlds();
      MergeWorlds();
      DropAtoms();
      DropImpliedEdges(model_, limits_);
      Adopt(model_, All());
    }
    DropImpliedEdges(model_, limits_);
    return std::move(model_);
  }

 private:
  bool HasEffortLeft() const { return effort_ < kEffort; }
  std::vector<bool> All() const { return std::vector<bool>(model_.size(), true); }
  size_t Size() const {
    size_t size = model_.size();
    for (const World& world : model_) size += world.atoms.size();
    return size;
  }

  // If a present world of `candidate` refutes the goal, the highest such becomes the root.
  bool Adopt(const KripkeModel& candidate, const std::vector<bool>& present) {
    effort_ += candidate.size() * problem_.formulas.size();
    const Forcing forcing = Force(candidate, present, problem_.formulas, limits_);
    for (size_t w = 0; w < candidate.size(); ++w) {
      if (present[w] && !forcing[w][Number(problem_.goal)]) {
        model_ = Restrict(candidate, present, w, limits_);
        return true;
      }
    }
    return false;
  }

  // Tries ever shorter runs of worlds.
  void DropWorlds() {
    for (size_t run = model_.size() / 2; run > 0; run /= 2) {
      for (size_t first = 0; first < model_.size() && HasEffortLeft();) {
        std::vector<bool> present = All();
        std::fill_n(present.begin() + static_cast<ptrdiff_t>(first),
                    std::min(run, model_.size() - first), false);
        if (!Adopt(model_, present)) first += run;
      }
    }
  }

  // Tries to let an earlier world, which forces at least the same atoms, do the work of a later
  // one.
  void MergeWorlds() {
    for (size_t w = 1; w + 1 < model_.size() && HasEffortLeft();) {
      bool is_merged = false;
      for (size_t other = 0; other < w && !is_merged && HasEffortLeft(); ++other) {
        ++effort_;
        if (!std::ranges::includes(model_[other].atoms, model_[w].atoms)) continue;
        KripkeModel candidate = model_;
        candidate[w].successors = {IdOfWorld(other)};
        std::vector<bool> present = All();
        present[w] = false;
        is_merged = Adopt(candidate, present);
      }
      if (!is_merged) ++w;
    }
  }

  void DropAtoms() {
    World everywhere;
    for (const World& world : model_) {
      everywhere.atoms.insert(everywhere.atoms.end(), world.atoms.begin(), world.atoms.end());
    }
    everywhere.Normalise();
    for (const FormulaId atom : everywhere.atoms) {
      if (!HasEffortLeft()) return;
      KripkeModel candidate = model_;
      for (World& world : candidate) std::erase(world.atoms, atom);
      Adopt(candidate, All());
    }
  }

  KripkeModel model_;  // Always refutes the goal.
  const Problem& problem_;
  Limits& limits_;
  size_t effort_ = 0;
};

}  // namespace

KripkeModel Shrink(KripkeModel model, const Problem& problem, Limits& limits) {
  HOLT_ASSERT(Refutes(model, problem, Logic::kIntuitionistic, limits));
  return Shrinker(std::move(model), problem, limits).Run();
}

}  // namespace holt::prove
