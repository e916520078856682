// Does the jobs of job.h.
#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cli/lsp/job.h"
#include "cli/lsp/protocol.h"
#include "cli/lsp/warming.h"
#include "holt/analysis.h"

namespace holt::cli::lsp {

// Starts a worker that has read nothing, which answers on `channel`. It takes the limits and the
// search path from `options`. The process must have only one thread.
void ForkWorker(const api::AnalysisOptions& options, const Job& job, Channel channel);

class Worker {
 public:
  // Without `forks`, it makes no checkpoint, and may run on a thread.
  Worker(api::AnalysisOptions options, Job job, Channel channel, bool forks);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  void Run();

 private:
  using Clock = std::chrono::steady_clock;

  api::AnalysisOptions Listening(api::AnalysisOptions options);
  std::optional<std::string> Unsaved(const std::string& path);
  void Found(const api::Finding& finding);
  void Progress();

  Point point() const { return {file_, is_open_ ? analysis_.bytes_read() : 0}; }
  bool is_checking() const { return job_.request.empty(); }
  bool IsDocument(size_t file) const;
  size_t LikelyEdit() const;  // In the current file.
  // One declaration, or the end of a file. False if that would read past `bound` bytes of the file.
  bool Step(size_t bound = SIZE_MAX);
  // These three return false in a process that a checkpoint has forked, with its new job.
  bool Check();
  bool CheckpointAfter(Clock::duration work);
  bool Checkpoint(bool is_stalled, bool is_last);
  void AwaitJob(bool expects_edit);
  void TakeJob(Job job, Channel reply);
  void Answer();
  void Execute(const Message& message);

  Job job_;
  Channel channel_;
  const bool forks_;
  api::Analysis analysis_;
  size_t file_ = 0;
  bool is_open_ = false;                      // Whether the analysis has begun on that file.
  std::map<std::string, std::string> names_;  // By canonical path: what the analysis calls it.
  std::vector<api::Finding> fixable_;
  WorkingSet working_set_;

  Point checkpoint_;        // The latest.
  Clock::duration work_{};  // Up to there.
  Clock::time_point checkpoint_time_ = Clock::now();
  Clock::time_point step_time_ = Clock::now();
  bool has_stalled_ = false;  // In this step.
};

}  // namespace holt::cli::lsp
