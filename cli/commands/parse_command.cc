#include "cli/commands/command.h"
#include "cli/output/query_report.h"
#include "cli/output/wording.h"
#include "cli/signals.h"
#include "holt/parse.h"

namespace holt::cli {
namespace {

struct Settings {
  std::optional<std::string> start;
  std::optional<uint64_t> solutions;
  bool count = false;
  bool stats = false;
  std::string grammar;
  std::string input;
};

void EmitResult(Console& console, const Settings& settings, uint64_t trees, const char* status) {
  console.Emit(Event("result")
                   .Add("query", 1)
                   .Add("kind", "parse")
                   .Add("file", settings.input)
                   .Add("answers", trees)
                   .Add("status", status));
}

void Summarise(const api::Parses& parses, const Settings& settings, Console& console) {
  const api::Statistics& work = parses.statistics;
  if (console.json()) {
    EmitResult(console, settings, parses.count, parses.more ? "stopped" : "complete");
    if (settings.stats) console.Emit(StatisticsEvent(1, work));
    return;
  }
  if (settings.count) console.Print(std::to_string(parses.count) + "\n");
  if (parses.more) {
    console.Say("The input is ambiguous: there are more trees. See --solutions N and --count.\n");
  }
  if (settings.stats) console.Say(BriefStatistics(work) + "\n");
}

ExitCode ParseInput(api::Parser& parser, const Settings& settings, Console& console) {
  if (const api::Status loaded = parser.LoadFile(settings.grammar); !loaded.ok()) {
    return console.Fail(loaded.problem());
  }
  api::ParseOptions options = {.start = settings.start.value_or("")};
  if (settings.solutions || settings.count) options.solutions = settings.solutions;
  uint64_t printed = 0;
  if (!settings.count) {
    options.on_tree = [&](std::string_view tree) {
      ++printed;
      if (console.json()) {
        console.Emit(Event("answer")
                         .Add("query", 1)
                         .Add("bindings", JsonObject().Add("Tree", tree))
                         .Add("constraints", JsonArray()));
      } else {
        console.EndLine();
        console.Print(tree);
        console.Print("\n");
      }
    };
  }
  const auto parses = parser.ParseFile(settings.input, options);
  if (!parses.ok()) {
    if (console.json() && parses.problem().is_limit())
      EmitResult(console, settings, printed, "limit");
    return console.Fail(parses.problem());
  }
  Summarise(*parses, settings, console);
  return parses->failure ? console.Fail(*parses->failure) : ExitCode::kDone;
}

ExitCode Parse(Invocation& invocation) {
  Settings settings;
  Flags& flags = invocation.flags();
  flags.Text("start", "NAME", "The nonterminal to read; the default is the first", settings.start);
  flags.Count("solutions", "N", "Print up to this many trees; the default is 1",
              settings.solutions);
  flags.Switch("count", "Count the trees without printing them", settings.count);
  flags.Switch("stats", "Print the counters of the search", settings.stats);
  const std::vector<std::string> files = invocation.Parse();
  if (files.empty() || files.size() > 2) throw UsageError("give a grammar, and one input at most");
  settings.grammar = files[0];
  settings.input = files.size() == 2 ? files[1] : "-";
  if (settings.grammar == "-" && settings.input == "-") {
    throw UsageError("standard input can be read only once");
  }

  Console& console = invocation.console();
  api::Parser parser(console.MakeListener());
  parser.SetLimits(invocation.limits());
  const Interrupts interrupts(
      console, [&parser] { parser.Cancel(); }, invocation.limits().seconds);
  invocation.Exit(ParseInput(parser, settings, console));
}

}  // namespace

constexpr Command kParseCommand = {
    .name = "parse",
    .operands = "GRAMMAR [--start NAME] [INPUT]",
    .summary = "Parse text with a grammar",
    .details =
        "A grammar is λProlog with rules such as\n"
        "  expr (add A B) --> expr A, \"+\", term B.\n"
        "Left recursion, empty rules and ambiguity all work. Without INPUT, the text is\n"
        "standard input.\n",
    .examples =
        "echo '1 + 2 + 3' | holt parse sums.grammar --start expr\n"
        "holt parse ambiguous.grammar input.txt --solutions 5\n"
        "holt parse ambiguous.grammar input.txt --count\n",
    .run = Parse};

}  // namespace holt::cli
