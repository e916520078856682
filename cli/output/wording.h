// Numbers and goals, as they are put in messages.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "holt/query.h"

namespace holt::cli {

// "1,234,567".
std::string Grouped(uint64_t number);
// "1 answer", "2 entries".
std::string Counted(uint64_t number, std::string_view noun);
// "12 KiB", "340 MiB".
std::string Size(size_t bytes);
// "5,000 steps, 12 entries, 12 KiB".
std::string BriefStatistics(const api::Statistics& statistics);
// "a, b |- c" on one line, with long terms cut short.
std::string Sequent(const std::vector<std::string>& assumptions, std::string_view goal);
// The parts of `text` between commas and spaces.
std::vector<std::string> Words(std::string_view text);

}  // namespace holt::cli
