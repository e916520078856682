// Tries to certify that a query has fewer answers than its search found. The public API refuses to,
// so this goes behind it, and asks the checker with the help of the search's own table.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "holt/query.h"
#include "table/search.h"

namespace holt::generated {

class Forger {
 public:
  // At each answer of the query.
  void Note(api::Query& query);
  // Once it is complete. Says which false claim the checker accepts, if it accepts one.
  std::optional<std::string> Forge(api::Query& query) const;

 private:
  std::vector<Solution> answers_;
};

}  // namespace holt::generated
