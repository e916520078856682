#include "support/suggest.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"

namespace holt {
namespace {

// Longer names get no suggestion, which keeps the quadratic comparison cheap.
constexpr size_t kLongestName = 80;
// A change of case alone costs 1.
constexpr size_t kEdit = 2;

size_t ChangeCost(char from, char to) {
  if (from == to) return 0;
  return absl::ascii_tolower(from) == absl::ascii_tolower(to) ? 1 : kEdit;
}

// The cost of the insertions, deletions, changes and swaps of neighbours between two names.
size_t Distance(std::string_view from, std::string_view to) {
  std::array<std::array<size_t, kLongestName + 1>, 3> rows;
  for (size_t j = 0; j <= to.size(); ++j) rows[0][j] = j * kEdit;
  for (size_t i = 1; i <= from.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i - 1) % 3];
    row[0] = i * kEdit;
    for (size_t j = 1; j <= to.size(); ++j) {
      row[j] = std::min({above[j] + kEdit, row[j - 1] + kEdit,
                         above[j - 1] + ChangeCost(from[i - 1], to[j - 1])});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], rows[(i - 2) % 3][j - 2] + kEdit);
      }
    }
  }
  return rows[from.size() % 3][to.size()];
}

}  // namespace

NearestName::NearestName(std::string_view misspelt)
    : misspelt_(misspelt), bound_(std::max<size_t>(1, (misspelt.size() + 1) / 3 * kEdit)) {}

void NearestName::Offer(std::string_view name) {
  const size_t longer = std::max(name.size(), misspelt_.size());
  const size_t shorter = std::min(name.size(), misspelt_.size());
  if (longer > kLongestName || (longer - shorter) * kEdit > bound_ || name == misspelt_) return;
  const size_t distance = Distance(misspelt_, name);
  if (distance > bound_ || (distance == bound_ && best_ && *best_ <= name)) return;
  bound_ = distance;
  best_ = name;
}

std::string NearestName::Hint() const { return best_ ? "; did you mean '" + *best_ + "'?" : ""; }

}  // namespace holt
