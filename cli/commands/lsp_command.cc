#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>
#include <utility>

#include "cli/commands/command.h"
#include "cli/commands/program_files.h"
#include "cli/lsp/server.h"
#include "cli/lsp/worker.h"

namespace holt::cli {
namespace {

// A keystroke may start a search that never ends, so the defaults are modest.
constexpr double kDefaultSeconds = 5;
constexpr size_t kDefaultMebibytes = 2048;

ExitCode ServeEditor(Invocation& invocation) {
  Reading reading;
  reading.AddIncludeFlag(invocation.flags());
  bool stdio = false;
  invocation.flags().Switch("stdio", "Has no effect; some editors pass it", stdio);
  if (!invocation.Parse().empty())
    throw UsageError("'holt lsp' takes no file: the editor names them");
  const api::Limits& given = invocation.limits();
  const api::AnalysisOptions options = {
      .search_path = reading.SearchPath(),
      .limits = {.seconds = given.seconds.value_or(kDefaultSeconds),
                 .memory_mib = given.memory_mib.value_or(kDefaultMebibytes)}};

  // Workers outlive the workers that forked them, and nothing waits for any.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  std::signal(SIGCHLD, SIG_IGN);
  const auto spawn = [&](const lsp::Job& job, lsp::Channel channel) {
    lsp::ForkWorker(options, job, std::move(channel));
  };
  invocation.Exit(lsp::Server(STDIN_FILENO, STDOUT_FILENO, options, spawn).Run());
}

}  // namespace

constexpr Command kLspCommand = {
    .name = "lsp",
    .operands = "",
    .summary = "Serve an editor, by the Language Server Protocol",
    .details =
        "The editor starts it, and talks to it on standard input and output. It checks LF,\n"
        "λProlog and grammars as they are typed. Limits apply to each declaration and\n"
        "each answer, and here their defaults are 5 seconds and 2048 MiB.\n",
    .examples =
        "holt lsp\n"
        "holt lsp --timeout 30 -I modules\n",
    .run = ServeEditor};

}  // namespace holt::cli
