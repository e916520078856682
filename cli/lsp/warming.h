// A process that has just been forked pays a page fault for each page that it first touches, which
// can cost more than a short check does. A spare worker pays for them while it waits for its job.
#pragma once

#include <functional>

namespace holt::cli::lsp {

// The pages that a worker wrote. The processes that are forked after it is made share it.
class WorkingSet {
 public:
  WorkingSet();
  WorkingSet(const WorkingSet&) = delete;
  WorkingSet& operator=(const WorkingSet&) = delete;
  ~WorkingSet();

  // Notes the pages that this process no longer shares with any other.
  void Record();
  // Takes its own copy of those, and maps the pages that it only reads. It changes no byte,
  // and leaves off once `is_needed` holds.
  void Warm(const std::function<bool()>& is_needed) const;

 private:
  struct Shared;
  Shared* shared_;  // Null if the system refused.
};

}  // namespace holt::cli::lsp
