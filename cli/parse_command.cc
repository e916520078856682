#include "cli/command.h"

namespace holt::cli {
namespace {

ExitCode Parse(Invocation& invocation) {
  invocation.Parse();
  throw UsageError("this command is not written yet");
}

}  // namespace

constexpr Command kParseCommand = {
    .name = "parse",
    .operands = "GRAMMAR --start NAME [INPUT]",
    .summary = "Parse text with a grammar",
    .details = "",
    .examples = "echo '1 + 2' | holt parse sums.grammar --start expr\n",
    .run = Parse};

}  // namespace holt::cli
