// Runs the executable as a user would.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <vector>

namespace holt::cli {

struct Outcome {
  int status = -1;  // As the shell gives it: above 128 for a signal.
  std::string out;
  std::string err;
};

// Whether the command ended with `status`, and has `text` in its output or its errors.
testing::AssertionResult Gives(const Outcome& outcome, int status, std::string_view text);

// A scratch folder, which is the working directory of the commands and is removed afterwards.
class Workspace {
 public:
  Workspace();
  ~Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  std::string Path(std::string_view name) const;
  void Write(std::string_view name, std::string_view bytes) const;
  std::string Read(std::string_view name) const;

  Outcome Holt(const std::vector<std::string>& arguments, std::string_view input = "") const;
  // A line of `sh`, with `holt` on the path.
  Outcome Shell(const std::string& line, std::string_view input = "") const;

 private:
  std::string folder_;
};

}  // namespace holt::cli
