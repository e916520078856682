#include "cli/commands/command.h"
#include "cli/commands/output_files.h"
#include "cli/file_problem.h"
#include "cli/output/query_report.h"
#include "cli/output/term_json.h"
#include "cli/output/wording.h"
#include "cli/signals.h"
#include "holt/parse.h"

namespace holt::cli {
namespace {

struct Settings {
  std::optional<std::string> start;
  std::optional<uint64_t> solutions;
  std::optional<std::string> forest;
  bool count = false;
  bool structured = false;
  bool stats = false;
  std::string grammar;
  std::string input;
};

// A number of any size, or null for "infinite".
struct Total {
  void AppendTo(std::string& out) const { out += text == "infinite" ? "null" : text; }
  std::string text;
};

JsonObject ResultEvent(const Settings& settings, std::string trees, const char* status) {
  return Event("result")
      .Add("query", 1)
      .Add("kind", "parse")
      .Add("file", settings.input)
      .Add("answers", Total{std::move(trees)})
      .Add("status", status);
}

void EmitSummary(const api::Parses& parses, const Settings& settings, Console& console) {
  JsonObject result = ResultEvent(settings, parses.total, parses.more ? "stopped" : "complete");
  if (settings.count) result.Add("count", parses.total);
  if (const std::optional<api::Ambiguity>& ambiguity = parses.ambiguity) {
    result.Add("ambiguity", JsonObject()
                                .Add("nonterminal", ambiguity->nonterminal)
                                .Add("line", ambiguity->place.line)
                                .Add("column", ambiguity->place.column)
                                .Add("end_line", ambiguity->end_line)
                                .Add("end_column", ambiguity->end_column)
                                .Add("readings", ambiguity->readings));
  }
  console.Emit(result);
  if (settings.stats) console.Emit(StatisticsEvent(1, parses.statistics));
}

void ShowAmbiguity(const api::Ambiguity& ambiguity, Console& console) {
  std::string message = "'" + ambiguity.nonterminal + "' has two readings of this";
  if (ambiguity.end_line != ambiguity.place.line) {
    message += ", as far as line " + std::to_string(ambiguity.end_line);
  }
  console.Note({.message = std::move(message), .place = ambiguity.place});
  for (const std::string& reading : ambiguity.readings)
    console.Say("  " + Abbreviate(reading, 1000) + "\n");
}

void PrintSummary(const api::Parses& parses, const Settings& settings, Console& console) {
  if (settings.count) console.Print(parses.total + "\n");
  if (parses.more) {
    console.Say("The input is ambiguous: there are more trees. See --solutions N and --count.\n");
    if (parses.ambiguity) ShowAmbiguity(*parses.ambiguity, console);
  }
  if (settings.stats) console.Say(BriefStatistics(parses.statistics) + "\n");
}

// Writes each tree, in the form that the flags ask for.
class TreeWriter {
 public:
  TreeWriter(const Settings& settings, Console& console) : settings_(settings), console_(console) {}

  void Attach(api::ParseOptions& options) {
    if (console_.json() || !settings_.structured)
      options.on_tree = [this](std::string_view tree) { TakeText(tree); };
    if (settings_.structured) options.on_term = [this](const api::Term& tree) { TakeTerm(tree); };
  }
  uint64_t count() const { return count_; }

 private:
  void TakeText(std::string_view tree) {
    if (!console_.json()) return PrintLine(tree);
    event_ = Event("answer")
                 .Add("query", 1)
                 .Add("bindings", JsonObject().Add("Tree", tree))
                 .Add("constraints", JsonArray());
    if (!settings_.structured) EmitEvent();
  }
  void TakeTerm(const api::Term& tree) {
    if (console_.json()) {
      event_.Add("tree", TermJson{tree});
      return EmitEvent();
    }
    std::string line;
    AppendJson(line, TermJson{tree});
    PrintLine(line);
  }
  void EmitEvent() {
    console_.Emit(event_);
    ++count_;
  }
  void PrintLine(std::string_view line) {
    console_.EndLine();
    console_.Print(line);
    console_.Print("\n");
  }

  const Settings& settings_;
  Console& console_;
  JsonObject event_;
  uint64_t count_ = 0;  // Of events.
};

api::Result<api::Parses> LoadAndParse(api::Parser& parser, const Settings& settings,
                                      Console& console) {
  if (const api::Status loaded = parser.LoadFile(settings.grammar); !loaded.ok())
    return loaded.problem();
  api::ParseOptions options = {.start = settings.start.value_or(""),
                               .draw_forest = settings.forest.has_value()};
  if (settings.solutions || settings.count) options.solutions = settings.solutions;
  TreeWriter writer(settings, console);
  if (!settings.count && settings.forest != "-") writer.Attach(options);
  api::Result<api::Parses> parses = parser.ParseFile(settings.input, options);
  if (console.json() && !parses.ok() && parses.problem().is_limit()) {
    console.Emit(ResultEvent(settings, std::to_string(writer.count()), "limit"));
  }
  return parses;
}

ExitCode ParseInput(api::Parser& parser, const Settings& settings, Console& console) {
  std::optional<OutputFile> drawing;
  if (settings.forest) {
    const api::Status checked = TryFiles([&] {
      drawing = CheckOutput(*settings.forest, {settings.grammar, settings.input});
    });
    if (!checked.ok()) return console.Fail(checked.problem());
  }
  const api::Result<api::Parses> parses = LoadAndParse(parser, settings, console);
  if (parses.ok()) (console.json() ? EmitSummary : PrintSummary)(*parses, settings, console);
  if (!parses.ok() || parses->failure) {
    if (drawing) Skip(*drawing);
    return console.Fail(parses.ok() ? *parses->failure : parses.problem());
  }
  return drawing ? Save(*drawing, parses->forest, console) : ExitCode::kDone;
}

ExitCode Parse(Invocation& invocation) {
  Settings settings;
  Flags& flags = invocation.flags();
  flags.Text("start", "NAME", "The nonterminal to read; the default is the first", settings.start);
  flags.Count("solutions", "N", "Print up to this many trees; the default is 1",
              settings.solutions);
  flags.Switch("count", "Count the trees without printing them", settings.count);
  flags.Switch("structured", "Give each tree as a JSON value", settings.structured);
  flags.Text("forest", "FILE", "Write the forest of all trees for Graphviz", settings.forest);
  flags.Switch("stats", "Print the counters of the search", settings.stats);
  const std::vector<std::string> files = invocation.Parse();
  if (files.empty() || files.size() > 2) throw UsageError("give a grammar, and one input at most");
  settings.grammar = files[0];
  settings.input = files.size() == 2 ? files[1] : "-";
  if (settings.grammar == "-" && settings.input == "-") {
    throw UsageError("standard input can be read only once");
  }
  if (settings.forest && settings.forest->ends_with(".grammar")) {
    throw UsageError("'" + *settings.forest + "' names a grammar, so it is not written to");
  }

  Console& console = invocation.console();
  if (settings.forest == "-" && (console.json() || settings.count)) {
    throw UsageError("--forest - takes standard output for itself");
  }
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
        "holt parse ambiguous.grammar input.txt --count\n"
        "holt parse ambiguous.grammar input.txt --forest - | dot -Tsvg > forest.svg\n",
    .run = Parse};

}  // namespace holt::cli
