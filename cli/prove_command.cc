#include "cli/command.h"

namespace holt::cli {
namespace {

ExitCode Prove(Invocation& invocation) {
  invocation.Parse();
  throw UsageError("this command is not written yet");
}

}  // namespace

constexpr Command kProveCommand = {.name = "prove",
                                   .operands = "PROBLEM...",
                                   .summary = "Decide propositional formulas",
                                   .details = "",
                                   .examples = "holt prove --formula 'p | ~ p'\n",
                                   .run = Prove};

}  // namespace holt::cli
