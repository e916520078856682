// One program that has an open file: its latest check, and the checkpoints that are still true.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/lsp/channel.h"
#include "cli/lsp/job.h"
#include "cli/lsp/protocol.h"

namespace holt::cli::lsp {

// Starts a worker that has read nothing.
using Spawn = std::function<void(const Job& job, Channel channel)>;

class Project {
 public:
  // `documents` and `spawn` outlive it.
  Project(std::vector<std::string> files, const Documents& documents, const Spawn& spawn);

  // Those that are opened in turn. Any other is read as a part of the first.
  const std::vector<std::string>& files() const { return files_; }
  size_t IndexOf(const std::string& path) const;

  // If a file has changed since it was read, checks again from the last checkpoint before that.
  void Refresh();

  // Open while a check runs.
  const Channel& channel() const { return channel_; }
  // Reads from that. Returns whether the check has come far enough to publish something new.
  bool Receive();

  // Of the files that have been checked: each document, and each other one that has any.
  std::map<std::string, std::vector<RawJson>> Diagnostics() const;
  bool is_checking() const { return channel_.is_open(); }

  struct Need {
    Point point;  // What must have been read.
    // Whether no more than that may have been read.
    bool is_exact = false;
    // What is enough, if a long declaration holds up the check.
    std::optional<Point> at_least;
  };
  // Starts a worker on a request. Nothing if it is better to wait for the check.
  std::optional<Channel> Ask(const std::string& request, const Need& need);

 private:
  // What a check has read or found.
  struct Entry {
    std::string path;
    std::shared_ptr<const std::string> text;  // If it read a document.
    std::string stamp;                        // If it read a file.
    std::string diagnostic;
  };
  struct Checkpoint {
    Channel channel;
    Point point;
    size_t microseconds = 0;
    bool is_stalled = false;
    size_t log_size = 0;
  };

  // Drops what depends on a file that has changed. If one has, returns the check to make.
  std::optional<Job> DropStale();
  // Starts a worker from the last checkpoint that fits and is alive, or else from nothing.
  std::pair<Channel, const Checkpoint*> Start(Job job,
                                              const std::function<bool(const Checkpoint&)>& fits);
  void DropStalled();
  void Thin();
  void NoteFailure();

  std::vector<std::string> files_;
  std::map<std::string, size_t> indexes_;
  const Documents& documents_;
  const Spawn& spawn_;
  bool has_begun_ = false;
  Channel channel_;
  Documents given_;  // To the latest check.
  std::vector<Entry> log_;
  std::vector<Checkpoint> checkpoints_;  // In the order of their points.
  size_t files_done_ = 0;                // Or stalled in.
};

}  // namespace holt::cli::lsp
