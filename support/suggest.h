// Finds the name that a user probably meant.
//
//   NearestName nearest(unknown);
//   for (std::string_view name : names) nearest.Offer(name);
//   throw Error(ErrorCode::kType, "undeclared name" + nearest.Hint(), place);
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace holt {

class NearestName {
 public:
  explicit NearestName(std::string_view misspelt);

  // Of equally near names the first in alphabetical order wins, so offers may come in any order.
  void Offer(std::string_view name);
  // None if no name was near enough to be a likely slip.
  const std::optional<std::string>& best() const { return best_; }
  // "; did you mean 'NAME'?", or nothing.
  std::string Hint() const;

 private:
  std::string misspelt_;
  size_t bound_;  // The distance of best_, or the greatest that is accepted.
  std::optional<std::string> best_;
};

}  // namespace holt
