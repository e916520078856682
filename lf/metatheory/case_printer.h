// Writes a case that nothing covers in a form that the user can paste.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lf/metatheory/coverage.h"
#include "lf/metatheory/splitter.h"

namespace holt::lf {

// The goal as it now stands, as the text of a note of MissingCases.
std::string DescribeCase(Splitter& splitter, const CoverageGoal& goal);
// If `note` is such a text and has a whole clause: its type and full stop.
std::optional<std::string_view> TypeOfMissingClause(std::string_view note);

}  // namespace holt::lf
