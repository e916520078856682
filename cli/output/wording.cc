#include "cli/output/wording.h"

#include "absl/strings/str_split.h"
#include "support/escape.h"

namespace holt::cli {

std::string Grouped(uint64_t number) {
  std::string digits = std::to_string(number);
  for (size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return digits;
}

std::string Counted(uint64_t number, std::string_view noun) {
  std::string text = Grouped(number) + " " + std::string(noun);
  if (number == 1) return text;
  return noun.ends_with('y') ? text.substr(0, text.size() - 1) + "ies" : text + "s";
}

std::string Size(size_t bytes) {
  constexpr size_t kLargestInKibibytes = size_t{10} << 20;
  if (bytes > kLargestInKibibytes) return Grouped(bytes >> 20) + " MiB";
  return Grouped((bytes + 1023) >> 10) + " KiB";
}

std::string BriefStatistics(const api::Statistics& statistics) {
  return Counted(statistics.steps, "step") + ", " + Counted(statistics.entries, "entry") + ", " +
         Size(statistics.bytes);
}

std::string Sequent(const std::vector<std::string>& assumptions, std::string_view goal) {
  constexpr size_t kLongestTerm = 200;
  std::string text;
  for (const std::string& assumption : assumptions) {
    text +=
        Abbreviate(assumption, kLongestTerm) + (&assumption == &assumptions.back() ? " |- " : ", ");
  }
  return text + Abbreviate(goal, kLongestTerm);
}

std::vector<std::string> Words(std::string_view text) {
  return absl::StrSplit(absl::string_view(text.data(), text.size()), absl::ByAnyChar(", \t"),
                        absl::SkipEmpty());
}

}  // namespace holt::cli
