#include "grammar/forest/trees.h"

#include <algorithm>
#include <utility>

#include "support/stack.h"

namespace holt::grammar {

Trees::Trees(Forest& forest, const Survey& survey)
    : forest_(forest),
      survey_(survey),
      meter_(forest.terms().limits().memory(), [this] { return bytes_; }) {}

Term Trees::At(NodeId node, size_t index) {
  HOLT_ASSERT(searching_.empty());
  const auto list = lists_.find(node);
  for (size_t next = list == lists_.end() ? 1 : list->second.trees.size(); next <= index; ++next) {
    if (Find(node, next) != Status::kReady) return {};
  }
  return Found(node, index);
}

Term Trees::Found(NodeId node, size_t index) {
  return index == 0 ? forest_.FirstTree(node) : lists_.at(node).trees[index];
}

Trees::Status Trees::Find(NodeId node, size_t index) {
  if (index == 0) return Status::kReady;
  if (survey_.IsUnique(node)) return Status::kExhausted;
  if (StackIsLow()) return OnFreshStack([&] { return Find(node, index); });
  const auto [entry, is_new] = lists_.try_emplace(node);
  List& list = entry->second;
  if (is_new) {
    list.seen.insert(list.trees.emplace_back(forest_.FirstTree(node)));
    list.untried = forest_[node].first;
    bytes_ += sizeof(List);
  }
  HOLT_ASSERT(index <= list.trees.size());
  if (index < list.trees.size()) return Status::kReady;
  if (list.exhausted) return Status::kExhausted;

  const bool is_outermost = searching_.insert(survey_.cycle(node)).second;
  if (is_outermost) ++progress_;
  if (list.searching || list.blocked_at == progress_) return Status::kBlocked;
  list.searching = true;
  const Status status = Extend(list, is_outermost);
  list.searching = false;
  if (is_outermost) searching_.erase(survey_.cycle(node));
  return status;
}

Trees::Status Trees::Extend(List& list, bool is_outermost) {
  const size_t known = list.trees.size();
  while (list.untried != AlternativeId::kNone) {
    const AlternativeId alternative = std::exchange(list.untried, forest_[list.untried].next);
    Candidate first = {alternative, 0, {}};
    first.indices.resize(forest_.children(alternative).size());
    Try(first, list);
    if (list.trees.size() > known) return Status::kReady;
  }
  for (uint64_t before = 0; before != progress_ && !list.candidates.empty();) {
    before = progress_;
    for (size_t left = list.candidates.size(); left > 0; --left) {
      Candidate candidate = std::move(list.candidates.front());
      list.candidates.pop_front();
      bytes_ -= sizeof(Candidate);
      if (Try(candidate, list) == Status::kBlocked) {
        list.candidates.push_back(std::move(candidate));
        bytes_ += sizeof(Candidate);
      }
      if (list.trees.size() > known) return Status::kReady;
    }
  }
  if (!list.candidates.empty() && !is_outermost) {
    list.blocked_at = progress_;
    return Status::kBlocked;
  }
  // Whatever is left waits for a tree that only it could give.
  list.exhausted = true;
  ++progress_;
  return Status::kExhausted;
}

Trees::Status Trees::Try(const Candidate& candidate, List& list) {
  forest_.terms().limits().Poll();
  const std::span<const Forest::Child> children = forest_.children(candidate.alternative);
  if (!children.empty()) {
    const uint32_t advanced = candidate.first_to_advance;
    const Status status = Find(children[advanced].node, candidate.indices[advanced]);
    if (status != Status::kReady) return status;
  }
  ++progress_;
  const Term tree = forest_.Fill(forest_[candidate.alternative].components, [&](uint32_t position) {
    const auto child = std::ranges::partition_point(
        children, [&](const Forest::Child& other) { return other.position < position; });
    return Found(child->node, candidate.indices[child - children.begin()]);
  });
  if (list.seen.insert(tree).second) {
    list.trees.push_back(tree);
    bytes_ += 3 * sizeof(Term);
  }
  for (uint32_t i = candidate.first_to_advance; i < children.size(); ++i) {
    if (!children[i].has_holes || survey_.IsUnique(children[i].node)) continue;
    Candidate& next = list.candidates.emplace_back(candidate);
    next.first_to_advance = i;
    ++next.indices[i];
    bytes_ += sizeof(Candidate);
  }
  return Status::kReady;
}

}  // namespace holt::grammar
