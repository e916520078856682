#include "cli/command.h"

namespace holt::cli {
namespace {

ExitCode Verify(Invocation& invocation) {
  invocation.Parse();
  throw UsageError("this command is not written yet");
}

}  // namespace

constexpr Command kVerifyCommand = {.name = "verify",
                                    .operands = "CERTIFICATE FILE...",
                                    .summary = "Check proofs against a program without searching",
                                    .details = "",
                                    .examples = "holt verify proofs.cert graph.elf\n",
                                    .run = Verify};

}  // namespace holt::cli
