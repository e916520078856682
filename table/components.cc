#include "table/components.h"

#include <algorithm>
#include <utility>

namespace holt {

void Components::StartQuery(Choice& choice) {
  evaluations_.emplace_back();
  components_.push_back({&choice, 0, 0});
}

uint32_t Components::Begin(Entry& entry, uint32_t caller, bool encloses) {
  const uint32_t number = evaluation_count();
  evaluations_.push_back({.entry = &entry,
                          .serial = next_serial_++,
                          .caller = caller,
                          .enclosure = encloses ? number : evaluations_[caller].enclosure,
                          .outer = std::exchange(entry.evaluation, number),
                          .nesting = encloses ? 0 : evaluations_[caller].nesting + 1});
  return number;
}

void Components::Open(Choice& choice) {
  const uint32_t first = evaluation_count() - 1;
  evaluations_.back().component = static_cast<uint32_t>(components_.size());
  components_.push_back({&choice, first, first});
}

Component& Components::Containing(uint32_t evaluation) {
  if (newest().first <= evaluation) return newest();
  return std::ranges::upper_bound(components_, evaluation, {}, &Component::first)[-1];
}

Consumer& Components::NewConsumer(uint32_t owner) {
  Consumer& consumer = free_.empty() ? pool_.emplace_back() : free_.front();
  if (!free_.empty()) free_.pop_front();
  consumer.owner = owner;
  consumer.owner_serial = evaluations_[owner].serial;
  if (owner == 0) ++query_consumers_;
  return consumer;
}

void Components::Free(Consumer& consumer) {
  if (consumer.owner == 0) --query_consumers_;
  consumer.snapshot = Snapshot();
  free_.push_front(consumer);
}

void Components::FreeAll(Consumers& consumers) {
  consumers.clear_and_dispose([&](Consumer* consumer) { Free(*consumer); });
}

void Components::MergeNewest() {
  Component& older = components_[components_.size() - 2];
  older.oldest_needed = std::min(older.oldest_needed, newest().oldest_needed);
  older.ready.splice(older.ready.end(), newest().ready);
  evaluations_[newest().first].component = 0;
  components_.pop_back();
}

void Components::DiscardNewest() {
  FreeAll(newest().ready);
  for (; evaluation_count() > newest().first; evaluations_.pop_back()) {
    Evaluation& evaluation = evaluations_.back();
    evaluation.entry->evaluation = evaluation.outer;
    FreeAll(evaluation.waiting);
  }
  components_.pop_back();
}

size_t Components::bytes() const {
  return pool_.size() * sizeof(Consumer) + evaluations_.capacity() * sizeof(Evaluation) +
         components_.capacity() * sizeof(Component);
}

}  // namespace holt
