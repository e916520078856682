// The multi-stage strategy of Tamaki and Sato, as the paper uses it: a consumer sees only the
// answers of earlier stages, except that a call's first caller has each answer at once.
//
// Every component yields to the query's, which ends a stage when it has no task left. What runs in
// an inner enclosure is not staged, since it must be finished there and then.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "table/entries/entry.h"
#include "table/scheduling/components.h"

namespace holt {

class Stages {
 public:
  Stages(bool enabled, std::optional<uint32_t> last)
      : enabled_(enabled), last_(last.value_or(UINT32_MAX)) {}

  bool Govern(const Evaluation& evaluation) const {
    return enabled_ && evaluation.enclosure == EvaluationId::kQuery;
  }

  // How many answers of `entry` a consumer in `reader` may see.
  uint32_t Visible(const Entry& entry, const Evaluation& reader) const {
    const bool held_back = Govern(reader) && !entry.complete && entry.latest_stage == stage_;
    return held_back ? entry.earlier_answers : entry.answers.size();
  }
  // The entry has gained its newest answer.
  void NoteAnswer(Entry& entry) const {
    if (enabled_ && std::exchange(entry.latest_stage, stage_) != stage_) {
      entry.earlier_answers = entry.answers.size() - 1;
    }
  }

  // Keeps a consumer that has answers which it may not see yet.
  void HoldBack(Task& task) {
    HOLT_ASSERT(enabled_);
    held_back_.push_back(task);
  }
  bool holds_tasks() const { return !held_back_.empty(); }
  // Begins the next stage, if there is work for one and it is allowed, and gives `ready` its tasks.
  void Advance(Tasks& ready) {
    HOLT_ASSERT(ready.empty());
    if (held_back_.empty()) return;
    ran_out_ = stage_++ >= last_;
    if (!ran_out_) ready.swap(held_back_);
  }
  // Whether the bound on stages ended the search.
  bool ran_out() const { return ran_out_; }

 private:
  const bool enabled_;
  const uint32_t last_;
  uint32_t stage_ = 1;
  Tasks held_back_;
  bool ran_out_ = false;
};

}  // namespace holt
