// The evaluations in progress, their suspended consumers, and the components that they form.
//
// Evaluations are stacked in the order they began; number 0 is the query. A component is a run of
// them, from one whose generator still has its choice on the machine's stack up to the next such.
// It holds the consumers of its evaluations that have answers to read. When its first generator has
// no alternatives left, it completes if nothing in it depends on an older evaluation, and otherwise
// joins the component below: the path-based algorithm for strongly connected components.
#pragma once

#include <boost/intrusive/list.hpp>
#include <cstdint>
#include <deque>
#include <vector>

#include "engine/choice.h"
#include "engine/snapshot.h"
#include "table/entry.h"

namespace holt {

// A caller that waits for answers, or a generator that has been put off.
struct Consumer
    : boost::intrusive::list_base_hook<boost::intrusive::link_mode<boost::intrusive::normal_link>> {
  enum Root : size_t { kContinuation, kWitness, kPostponed, kSite };
  Snapshot snapshot;        // Empty for a generator.
  uint32_t evaluation = 0;  // Whose answers it reads.
  uint32_t cursor = 0;
  uint32_t owner = 0;
  uint64_t owner_serial = 0;
  Level level = 0;
  uint32_t depth = 0;
  bool first_caller = false;
};
using Consumers = boost::intrusive::list<Consumer, boost::intrusive::constant_time_size<false>>;

// One run of an entry's clauses.
struct Evaluation {
  Entry* entry = nullptr;
  uint64_t serial = 0;
  uint32_t caller = 0;
  // The innermost evaluation that was called with a cut ahead, which may be this one, or else the
  // query. Evaluations wait only for others within the same enclosure.
  uint32_t enclosure = 0;
  uint32_t outer = kNoEvaluation;  // Of the same entry, in an outer enclosure.
  uint32_t component = 0;          // The one that it is the first of; 0 once it has joined another.
  uint32_t nesting = 0;
  bool sequenced = false;
  Consumers waiting;  // They have read every answer.
};

struct Component {
  Choice* choice;  // The first generator's, which holds its caller.
  uint32_t first;
  uint32_t oldest_needed;
  uint64_t answers_resumed = 0;
  uint32_t resumed_owner = kNoEvaluation;  // Of the consumer that it resumed last.
  Consumers ready;

  bool leads() const { return oldest_needed >= first; }
};

class Components {
 public:
  // Evaluation 0, the query, with its component.
  void StartQuery(Choice& choice);
  // A new evaluation, at the top of the newest component.
  uint32_t Begin(Entry& entry, uint32_t caller, bool encloses);
  // Makes the newest evaluation the first of a component.
  void Open(Choice& choice);

  Evaluation& operator[](uint32_t evaluation) { return evaluations_[evaluation]; }
  Component& newest() { return components_.back(); }
  Component& component(uint32_t number) { return components_[number]; }
  size_t size() const { return components_.size(); }
  Component& Containing(uint32_t evaluation);

  Consumer& NewConsumer(uint32_t owner);
  void Free(Consumer& consumer);
  // Whether its owner has not been abandoned.
  bool HasOwner(const Consumer& consumer) const {
    return consumer.owner < evaluations_.size() &&
           evaluations_[consumer.owner].serial == consumer.owner_serial;
  }
  bool query_waits() const { return query_consumers_ > 0; }
  // The entry has a new answer.
  void Wake(const Entry& entry) {
    for (uint32_t at = entry.evaluation; at != kNoEvaluation; at = evaluations_[at].outer) {
      Consumers& waiting = evaluations_[at].waiting;
      if (waiting.empty()) continue;
      Consumers& ready = Containing(at).ready;
      ready.splice(ready.end(), waiting);
    }
  }

  void MergeNewest();
  // Removes the newest component. Its entries are not touched: those that are not marked complete
  // keep their answers, and are evaluated again if a caller wants more.
  void DiscardNewest();
  uint32_t evaluation_count() const { return static_cast<uint32_t>(evaluations_.size()); }
  size_t bytes() const;

 private:
  void FreeAll(Consumers& consumers);

  std::deque<Consumer> pool_;
  Consumers free_;
  std::vector<Evaluation> evaluations_;
  std::vector<Component> components_;
  uint64_t next_serial_ = 1;
  size_t query_consumers_ = 0;
};

}  // namespace holt
