#include "cli/command.h"

namespace holt::cli {
namespace {

ExitCode Tree(Invocation& invocation) {
  invocation.Parse();
  throw UsageError("this command is not written yet");
}

}  // namespace

constexpr Command kTreeCommand = {.name = "tree",
                                  .operands = "FILE... --query GOAL",
                                  .summary = "Draw the search tree of a goal",
                                  .details = "",
                                  .examples = "holt tree cut.elpi --query 'p X'\n",
                                  .run = Tree};

}  // namespace holt::cli
