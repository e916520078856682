#include "cli/lsp/features.h"

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "absl/strings/ascii.h"
#include "cli/lsp/membership.h"
#include "support/escape.h"
#include "support/utf8.h"

namespace holt::cli::lsp {
namespace {

constexpr size_t kMostCompletions = 200;
constexpr size_t kMostSymbolsFound = 1000;
constexpr size_t kLongestDetail = 300;

// The protocol's numbers for a kind of entity.
struct Kind {
  std::string_view name;
  int symbol;
  int completion;
};
constexpr auto kKinds = std::to_array<Kind>({{"constant", 14, 21},
                                             {"type", 5, 7},
                                             {"predicate", 12, 3},
                                             {"variable", 13, 6},
                                             {"block", 23, 22},
                                             {"macro", 25, 24},
                                             {"nonterminal", 12, 3},
                                             {"token", 22, 20}});

const Kind& KindOf(const api::Entity& entity) {
  const auto* kind = std::ranges::find(kKinds, entity.kind, &Kind::name);
  return kind == kKinds.end() ? kKinds[0] : *kind;
}

Range RangeOf(const Question& question) { return question.message.range.value_or(Range()); }

api::Place PlaceOf(const Question& question) {
  api::Place place = question.view.LinesOf(question.file).PlaceOf(RangeOf(question).start);
  place.file = question.file;
  return place;
}

std::optional<api::Entity> Target(const Question& question) {
  return question.view.analysis().EntityAt(PlaceOf(question));
}

std::string Describe(const Question& question, const api::Entity& entity) {
  const api::Result<std::string> text = question.view.analysis().Describe(entity.id);
  return text.ok() ? *text : "";
}

RawJson Hover(const Question& question) {
  const std::optional<api::Entity> entity = Target(question);
  const std::string text = entity ? Describe(question, *entity) : "";
  if (text.empty()) return {"null"};
  return Written(JsonObject().Add(
      "contents", JsonObject()
                      .Add("language", IsProlog(question.file) ? "lprolog" : "twelf")
                      .Add("value", text)));
}

RawJson Definition(const Question& question) {
  const std::optional<api::Entity> entity = Target(question);
  if (!entity || !IsInFile(entity->place)) return {"null"};
  return Written(question.view.Location(entity->place));
}

RawJson References(const Question& question) {
  JsonArray locations;
  const std::optional<api::Entity> entity = Target(question);
  if (!entity) return Written(locations);
  for (const api::Place& place : question.view.analysis().Mentions(entity->id)) {
    const api::Place& own = entity->place;
    const bool is_own =
        place.file == own.file && place.line == own.line && place.column == own.column;
    if (!is_own || question.message.includes_declaration)
      locations.Add(question.view.Location(place));
  }
  return Written(locations);
}

JsonObject Symbol(View& view, const api::Entity& entity) {
  return JsonObject()
      .Add("name", entity.name)
      .Add("kind", KindOf(entity).symbol)
      .Add("location", view.Location(entity.extent));
}

RawJson DocumentSymbols(const Question& question) {
  JsonArray symbols;
  for (const api::Entity& entity : question.view.analysis().Declarations(question.file)) {
    symbols.Add(Symbol(question.view, entity));
  }
  return Written(symbols);
}

RawJson WorkspaceSymbols(const Question& question) {
  const std::string part = absl::AsciiStrToLower(question.message.text.value_or(""));
  JsonArray symbols;
  size_t count = 0;
  for (const api::Entity& entity : question.view.analysis().Declarations("")) {
    if (absl::AsciiStrToLower(entity.name).find(part) == part.npos) continue;
    symbols.Add(Symbol(question.view, entity));
    if (++count == kMostSymbolsFound) break;
  }
  return Written(symbols);
}

// An editor's idea of a word is not the language's, so each item says what it replaces.
RawJson Completion(const Question& question) {
  const Lines& lines = question.view.LinesOf(question.file);
  const std::string_view before = lines.text().substr(0, lines.OffsetOf(RangeOf(question).start));
  const char* breaks = IsProlog(question.file) ? " \t\n()[]{}%\":,;|\\" : " \t\n()[]{}%\":.";
  const std::string_view part = before.substr(before.find_last_of(breaks) + 1);
  api::Place word = PlaceOf(question);
  const api::Place end = word;
  word.end_line = end.line;
  word.end_column = end.column;
  word.column -= CountCodePoints(part);

  const std::vector<api::Entity> entities =
      question.view.analysis().Visible(end, part, kMostCompletions);
  JsonArray items;
  // Numbers of one length sort as texts do.
  size_t rank = 1000;
  for (const api::Entity& entity : entities) {
    const auto edit =
        JsonObject().Add("range", ToJson(lines.RangeOf(word))).Add("newText", entity.name);
    const std::string text = Describe(question, entity);
    items.Add(JsonObject()
                  .Add("label", entity.name)
                  .Add("kind", KindOf(entity).completion)
                  .Add("detail", Abbreviate(text.substr(0, text.find('\n')), kLongestDetail))
                  .Add("sortText", std::to_string(rank++))
                  .Add("textEdit", edit));
  }
  return Written(
      JsonObject().Add("isIncomplete", entities.size() == kMostCompletions).Add("items", items));
}

template <typename Argument>
JsonObject RunAction(const Question& question, const std::string& title, const Argument& argument) {
  const auto command = JsonObject()
                           .Add("title", title)
                           .Add("command", kRunQuery)
                           .Add("arguments", JsonArray().Add(question.message.uri).Add(argument));
  return JsonObject().Add("title", title).Add("command", command);
}

// The goal of a comment such as "% ?- goal." or "% holt run file --query 'goal'".
std::string_view GoalInComment(std::string_view line) {
  const size_t comment = line.find('%');
  if (comment == line.npos) return {};
  line.remove_prefix(comment);
  constexpr std::string_view kFlag = "--query '";
  if (const size_t flag = line.find(kFlag); flag != line.npos) {
    line.remove_prefix(flag + kFlag.size());
    return line.substr(0, line.find('\''));
  }
  const size_t prompt = line.find("?- ");
  return prompt == line.npos ? "" : line.substr(prompt + 3);
}

JsonObject FixAction(View& view, const api::Finding& finding) {
  const api::Place& place = finding.fix_place;
  const auto edit =
      JsonObject().Add("range", ToJson(view.RangeOf(place))).Add("newText", finding.fix);
  const auto changes = JsonObject().Add(view.UriOf(place.file), JsonArray().Add(edit));
  const bool is_one = std::ranges::count(finding.fix, '\n') == 1;
  return JsonObject()
      .Add("title", is_one ? "Insert the missing case" : "Insert the missing cases")
      .Add("kind", "quickfix")
      .Add("diagnostics", JsonArray().Add(view.Diagnostic(finding)))
      .Add("edit", JsonObject().Add("changes", changes));
}

RawJson Actions(const Question& question) {
  View& view = question.view;
  const auto [start, end] = RangeOf(question);
  JsonArray actions;
  for (const api::Finding& finding : question.fixable) {
    const api::Place& place = finding.problem.place;
    if (place.file == question.file && place.line <= end.line + 1 && start.line < place.end_line) {
      actions.Add(FixAction(view, finding));
    }
  }
  const Lines& lines = view.LinesOf(question.file);
  const size_t first = lines.OffsetOf(start);
  const std::string_view selected = lines.text().substr(first, lines.OffsetOf(end) - first);
  const std::string_view commented = GoalInComment(lines.Line(start.line));
  const bool parses = question.file.ends_with(".grammar");
  if (const std::optional<api::Place> query = view.analysis().QueryAt(PlaceOf(question))) {
    actions.Add(RunAction(question, "Run this query", ToJson(view.RangeOf(*query).start)));
  } else if (selected.find_first_not_of(" \t\n") != selected.npos) {
    actions.Add(RunAction(question, parses ? "Parse the selection" : "Run the selection as a query",
                          selected));
  } else if (!commented.empty()) {
    actions.Add(
        RunAction(question, (parses ? "Parse " : "Run ") + Abbreviate(commented, 60), commented));
  } else if (const auto entity = Target(question);
             entity && entity->name == "main" && entity->kind == "predicate" && !parses) {
    actions.Add(RunAction(question, "Run main", "main"));
  }
  return Written(actions);
}

using enum Feature::Scope;
constexpr auto kFeatures = std::to_array<Feature>({
    {"textDocument/hover", kFile, true, Hover},
    {"textDocument/definition", kFile, true, Definition},
    {"textDocument/references", kProgram, true, References},
    {"textDocument/documentSymbol", kFile, false, DocumentSymbols},
    {"workspace/symbol", kProgram, false, WorkspaceSymbols},
    {"textDocument/completion", kFile, true, Completion},
    {"textDocument/codeAction", kFile, true, Actions},
});

std::string Show(const api::Answer& answer) {
  std::string text;
  const auto add = [&](const std::string& part) { text += (text.empty() ? "" : "; ") + part; };
  for (const auto& [name, term] : answer.bindings)
    add(std::string(name).append(" = ").append(term));
  if (answer.proof) add(answer.proof->name + " = " + answer.proof->term);
  for (const std::string& constraint : answer.constraints) add("provided " + constraint);
  if (answer.undefined) add("undefined");
  constexpr size_t kLongestAnswer = 2000;
  return text.empty() ? "yes" : Abbreviate(text, kLongestAnswer);
}

}  // namespace

const Feature* FindFeature(std::string_view method) {
  const auto* feature = std::ranges::find(kFeatures, method, &Feature::method);
  return feature == kFeatures.end() ? nullptr : feature;
}

JsonObject Capabilities() {
  constexpr int kIncremental = 2;
  return JsonObject()
      .Add("positionEncoding", "utf-16")
      .Add(
          "textDocumentSync",
          JsonObject().Add("openClose", true).Add("change", kIncremental).Add("save", JsonObject()))
      .Add("hoverProvider", true)
      .Add("definitionProvider", true)
      .Add("referencesProvider", true)
      .Add("documentSymbolProvider", true)
      .Add("workspaceSymbolProvider", true)
      .Add("completionProvider", JsonObject())
      .Add("codeActionProvider", true)
      .Add("executeCommandProvider", JsonObject().Add("commands", JsonArray().Add(kRunQuery)));
}

std::string Report(const api::Trial& trial) {
  std::string text = trial.output;
  if (!text.empty() && !text.ends_with('\n')) text += '\n';
  for (const api::Answer& answer : trial.answers) text += Show(answer) + "\n";
  if (trial.problem)
    return text + (trial.problem->is_limit() ? "stopped: " : "error: ") + trial.problem->message;
  const size_t count = trial.answers.size();
  if (count == 0 && trial.is_complete) return text + "no";
  text += std::to_string(count) + (count == 1 ? " answer" : " answers");
  return text + (trial.is_complete ? ", and there are no others" : "; the search stopped there");
}

}  // namespace holt::cli::lsp
