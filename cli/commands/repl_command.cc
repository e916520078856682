#include "cli/commands/command.h"
#include "cli/commands/program_files.h"
#include "cli/commands/search_flags.h"
#include "cli/repl/line_editor.h"
#include "cli/repl/repl.h"

namespace holt::cli {
namespace {

ExitCode Interact(Invocation& invocation) {
  api::QueryOptions options;
  std::optional<api::Language> language;
  bool proofs = false;
  invocation.flags().Switch("proofs", "Print a proof with each answer", proofs);
  AddSearchFlags(invocation.flags(), options);
  AddLanguageFlag(invocation.flags(), language);
  const std::vector<std::string> files = invocation.Parse();
  if (proofs) options.proofs = api::QueryOptions::Proofs::kAlways;

  Console& console = invocation.console();
  Repl repl(console, language, invocation.limits(), options);
  if (repl.Load(files) == ExitCode::kUsage) return ExitCode::kUsage;
  LineEditor editor([&repl](std::string_view before, std::string_view prefix) {
    return repl.Completions(before, prefix);
  });
  if (editor.is_interactive()) {
    console.Say("holt " + std::string(api::Version()) + ". Type a goal, or :help.\n");
  }
  console.Flush();
  std::optional<std::string> line;
  do {
    line = editor.ReadLine(repl.Prompt());
  } while (line && repl.Execute(*line));
  return ExitCode::kDone;
}

}  // namespace

constexpr Command kReplCommand = {
    .name = "repl",
    .operands = "[FILE...]",
    .summary = "Ask queries interactively",
    .details =
        "Answers come one at a time, and :help lists the commands. Limits apply to each\n"
        "line. With no file, the language is λProlog until a file is loaded.\n",
    .examples =
        "holt repl graph.elf\n"
        "holt repl routes.elpi --timeout 5\n",
    .run = Interact};

}  // namespace holt::cli
