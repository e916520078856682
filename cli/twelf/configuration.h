// The files of the current configuration, and how many of them the signature has as they now are.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "holt/result.h"

namespace holt::cli::twelf {

// Empty if it has been removed.
std::filesystem::path WorkingDirectory();

class Configuration {
 public:
  // `files` are relative to the working directory, and stay the same files when that changes.
  explicit Configuration(std::vector<std::string> files);

  // Calls `load` with each file, from the first that is not loaded or has been written since, and
  // stops at a problem.
  api::Status Append(const std::function<api::Status(const std::string& path)>& load);
  // Call when the signature is reset.
  void ForgetLoads() { loaded_.clear(); }

 private:
  std::vector<std::string> files_;
  std::filesystem::path folder_;
  // For a prefix of files_: when each had last been written, at the start of its load.
  std::vector<std::filesystem::file_time_type> loaded_;
};

}  // namespace holt::cli::twelf
