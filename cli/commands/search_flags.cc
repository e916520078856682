#include "cli/commands/search_flags.h"

namespace holt::cli {

void AddSearchFlags(Flags& flags, api::QueryOptions& options) {
  flags.Choice("search", "Override the strategy of every query",
               {{"depth-first", api::Strategy::kDepthFirst},
                {"tabled", api::Strategy::kTabled},
                {"staged", api::Strategy::kStaged},
                {"deepening", api::Strategy::kDeepening}},
               options.strategy);
  flags.Choice("table", "When a call uses the answers of an earlier one",
               {{"variant", false}, {"subsumption", true}}, options.subsumption);
  flags.Count("call-depth", "N", "Generalise a tabled call below this depth", options.call_depth);
  flags.Add({"no-strengthen", "", "Keep the assumptions that a tabled call cannot use",
             [&options](std::string_view) { options.strengthen = false; }});
  flags.Add({"no-reuse", "", "Do not reuse a tabled result for any other call",
             [&options](std::string_view) { options.reuse = false; }});
}

}  // namespace holt::cli
