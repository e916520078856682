#include "support/source.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>
#include <utility>

namespace holt {

std::string ReadBytes(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw Error(ErrorCode::kFile, "cannot read " + path + ": " + std::strerror(errno));
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return std::move(bytes).str();
}

SourceFile::SourceFile(std::string name, std::string bytes)
    : name_(std::move(name)), text_(std::move(bytes)) {}

Place SourceFile::PlaceOf(Span span) const {
  if (line_starts_.empty()) {
    line_starts_.push_back(0);
    for (uint32_t at = 0; at < text_.size(); ++at) {
      if (text_[at] == '\n') line_starts_.push_back(at + 1);
    }
  }
  const auto next = std::upper_bound(line_starts_.begin(), line_starts_.end(), span.begin);
  const uint32_t start = next[-1];
  return {name_, static_cast<uint32_t>(next - line_starts_.begin()), span.begin - start + 1,
          span.end - span.begin, text_.substr(start, text_.find('\n', start) - start)};
}

}  // namespace holt
