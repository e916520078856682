// The lines typed in the REPL, and the file that keeps them between sessions.
#pragma once

#include <memory>
#include <string>

struct history;

namespace holt::cli {

// The file is shared with any other session. If it cannot be written, is not a regular file, or
// holds something other than a history, it is left alone and lines last only for this session.
class SavedHistory {
 public:
  // An empty path is no file.
  explicit SavedHistory(std::string path);

  // For libedit.
  struct history* lines() const {
    return lines_.get();
  }
  void Add(const std::string& line);

 private:
  using Lines = std::unique_ptr<struct history, void (*)(struct history*)>;

  static Lines NoLines();
  // Returns whether the file may be replaced.
  bool Load(const Lines& lines) const;

  std::string path_;
  Lines lines_ = NoLines();
};

}  // namespace holt::cli
