// The files still to be read, with each .cfg file replaced by those that it lists.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "frontend/frontend.h"
#include "support/source.h"

namespace holt::lf {

class FileQueue {
 public:
  using Warn = std::function<void(const Diagnostic&)>;
  explicit FileQueue(Warn warn, ReadSource read = SourceFile::Read)
      : warn_(std::move(warn)), read_(std::move(read)) {}

  void Push(SourceFile source) { opened_.push_back(std::move(source)); }
  void Clear();
  // The next file that is not a .cfg. One that a .cfg lists again, however deeply, is left out.
  // Throws Error(kFile) at the line that lists a file which cannot be read. The next call goes on
  // after that line.
  std::optional<SourceFile> Pop();

 private:
  struct Configuration {
    SourceFile source;
    uint32_t offset = 0;
  };

  std::optional<SourceFile> ReadListed(Configuration& configuration);

  Warn warn_;
  ReadSource read_;
  std::deque<SourceFile> opened_;
  std::vector<Configuration> configurations_;  // Innermost last.
  absl::flat_hash_set<std::string> listed_;
};

}  // namespace holt::lf
