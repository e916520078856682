// Writes a case that nothing covers in a form that the user can paste.
#pragma once

#include <string>

#include "lf/metatheory/coverage.h"
#include "lf/metatheory/splitter.h"

namespace holt::lf {

// The goal as it now stands, as the text of a note of MissingCases.
std::string DescribeCase(Splitter& splitter, const CoverageGoal& goal);

}  // namespace holt::lf
