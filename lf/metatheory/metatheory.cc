#include "lf/metatheory/metatheory.h"

#include <algorithm>
#include <string>
#include <utility>

namespace holt::lf {

std::optional<Diagnostic> CountUnverified(const std::vector<Assertion>& assertions) {
  if (assertions.empty()) return std::nullopt;
  std::vector<std::pair<std::string_view, size_t>> counts;
  for (const Assertion& assertion : assertions) {
    const std::string_view directive = assertion.is_trusted ? "%trustme" : assertion.directive;
    auto count = std::find_if(counts.begin(), counts.end(),
                              [&](const auto& entry) { return entry.first == directive; });
    if (count == counts.end()) count = counts.emplace(count, directive, 0);
    ++count->second;
  }
  std::string message = std::to_string(assertions.size());
  message += assertions.size() == 1 ? " declaration was" : " declarations were";
  message += " read but not verified";
  const char* separator = ": ";
  for (const auto& [directive, count] : counts) {
    message.append(std::exchange(separator, ", ")).append(std::to_string(count));
    message.append(" ").append(directive);
  }
  return Diagnostic{ErrorCode::kUnverified, assertions.front().origin.place(), std::move(message)};
}

}  // namespace holt::lf
