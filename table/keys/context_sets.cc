#include "table/keys/context_sets.h"

#include <algorithm>
#include <array>

#include "engine/search_memory.h"
#include "support/diagnostic.h"

namespace holt {
namespace {

constexpr uint64_t kLeafBits = 60;
constexpr uint32_t kFanOutBits = 2;
constexpr Term kNoMembers = Term::SmallInteger(0);

using Children = std::array<Term, 1 << kFanOutBits>;

uint64_t Capacity(uint32_t height) { return kLeafBits << (height * kFanOutBits); }

}  // namespace

ContextSets::ContextSets(MachineState& state)
    : state_(state),
      terms_(state.program().terms()),
      arena_(state.program().search_memory().table) {
  sets_.push_back({kNoMembers, kEmptyList});
}

Term ContextSets::WithMember(Term trie, uint32_t height, uint64_t number) {
  if (height == 0) return Term::SmallInteger(trie.small_integer() | int64_t{1} << number);
  Children children;
  children.fill(kNoMembers);
  std::ranges::copy(trie.arguments(), children.begin());
  Term& child = children[number / Capacity(height - 1)];
  child = WithMember(child, height - 1, number % Capacity(height - 1));
  return terms_.Node(Symbol::kRecord, children);
}

std::optional<SetId> ContextSets::Insert(SetId set, Term formula, Sensitivity sensitivity) {
  const uint32_t number =
      formula_numbers_.try_emplace(formula, static_cast<uint32_t>(formula_numbers_.size()))
          .first->second;
  // A trie is just high enough for its largest member, so equal sets are equal terms.
  Set larger{sets_[set].members, sets_[set].order, {}, sets_[set].height};
  for (; number >= Capacity(larger.height); ++larger.height) {
    if (larger.members == kNoMembers) continue;
    Children children;
    children.fill(kNoMembers);
    children[0] = larger.members;
    larger.members = terms_.Node(Symbol::kRecord, children);
  }
  larger.members = WithMember(larger.members, larger.height, number);
  if (larger.members == sets_[set].members) {
    const bool newest = larger.order.is_node() && larger.order.argument(0) == formula;
    const bool unnoticed =
        sensitivity == Sensitivity::kSet || (sensitivity == Sensitivity::kSequence && newest);
    return unnoticed ? std::optional(set) : std::nullopt;
  }
  if (sensitivity != Sensitivity::kSet)
    larger.order = terms_.Node(Symbol::kCons, {formula, larger.order});

  const auto [known, added] =
      by_members_.try_emplace({larger.members, larger.order}, sets_.next_id());
  if (added) {
    if (sets_.size() == 1U << 29) throw Error(ErrorCode::kLimit, "too many contexts");
    larger.context = state_.SharedContext(arena_, context(set), formula);
    larger.context.cache() = Term::SmallInteger(static_cast<int64_t>(sets_.size()));
    larger.level_needed = std::max(level_needed(set), formula.level_needed());
    sets_.push_back(larger);
  }
  return known->second;
}

SetId ContextSets::Filter(SetId set, const Relevance& relevance) {
  std::vector<SetId> unknown;
  SetId result = SetId::kEmpty;
  for (SetId at = set; at != SetId::kEmpty; at = Of(context(at).older())) {
    if (const auto known = strengthened_.find({at, relevance.id()}); known != strengthened_.end()) {
      result = known->second;
      break;
    }
    unknown.push_back(at);
  }
  for (auto at = unknown.rbegin(); at != unknown.rend(); ++at) {
    const Context newest = context(*at);
    const Sensitivity sensitivity = relevance.To(newest.predicate());
    if (sensitivity != Sensitivity::kNone) {
      result = Add(result, newest.formula(), sensitivity).value_or(result);
    }
    strengthened_.try_emplace({*at, relevance.id()}, result);
  }
  sets_[set].last_relevance = relevance.id();
  return sets_[set].last_strengthened = result;
}

size_t ContextSets::bytes() const {
  constexpr size_t kSlotBytes = 24;
  return sets_.bytes() +
         (by_members_.capacity() + additions_.capacity() + strengthened_.capacity()) * kSlotBytes;
}

}  // namespace holt
