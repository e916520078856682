#include "cli/command.h"

namespace holt::cli {
namespace {

ExitCode Repl(Invocation& invocation) {
  invocation.Parse();
  throw UsageError("this command is not written yet");
}

}  // namespace

constexpr Command kReplCommand = {.name = "repl",
                                  .operands = "[FILE...]",
                                  .summary = "Ask queries interactively",
                                  .details = "",
                                  .examples = "holt repl graph.elf\n",
                                  .run = Repl};

}  // namespace holt::cli
