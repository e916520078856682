// What `holt prove` prints about one problem, as text, as Graphviz DOT or as an event.
#pragma once

#include <string>

#include "cli/exit_code.h"
#include "cli/output/console.h"
#include "holt/prover.h"
#include "holt/result.h"

namespace holt::cli {

enum class VerdictFormat { kText, kDot };

struct VerdictStyle {
  VerdictFormat format = VerdictFormat::kText;
  bool statistics = false;
};

// Every problem gets an SZS status. A limit is a verdict; any other failure is also an error.
ExitCode ReportVerdict(Console& console, const VerdictStyle& style, const std::string& name,
                       const api::Result<api::Verdict>& verdict);

}  // namespace holt::cli
