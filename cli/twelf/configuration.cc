#include "cli/twelf/configuration.h"

#include <system_error>
#include <utility>

namespace holt::cli::twelf {

std::filesystem::path WorkingDirectory() {
  std::error_code ignored;
  return std::filesystem::current_path(ignored);
}

Configuration::Configuration(std::vector<std::string> files)
    : files_(std::move(files)), folder_(WorkingDirectory()) {}

api::Status Configuration::Append(const std::function<api::Status(const std::string&)>& load) {
  const bool has_moved = WorkingDirectory() != folder_;
  for (size_t i = 0; i < files_.size(); ++i) {
    const std::string path = has_moved ? (folder_ / files_[i]).string() : files_[i];
    std::error_code missing;
    const auto written = std::filesystem::last_write_time(path, missing);
    if (i < loaded_.size() && !missing && loaded_[i] == written) continue;
    loaded_.resize(i);
    if (api::Status status = load(path); !status.ok()) return status;
    loaded_.push_back(written);
  }
  return {};
}

}  // namespace holt::cli::twelf
