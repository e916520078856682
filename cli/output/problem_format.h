// Errors and warnings, for people and for programs.
#pragma once

#include <string>
#include <string_view>

#include "cli/output/json.h"
#include "holt/result.h"

namespace holt::cli {

enum class Severity { kError, kWarning, kNote };

// As a compiler gives it: the place, the message, and the source line with a caret. Safe to send to
// a terminal.
std::string RenderProblem(Severity severity, const api::Problem& problem, bool colour);

JsonObject ProblemEvent(Severity severity, const api::Problem& problem);

}  // namespace holt::cli
