#include "cli/output/verdict_report.h"

#include <algorithm>
#include <vector>

#include "cli/output/json.h"
#include "cli/output/wording.h"
#include "support/escape.h"

namespace holt::cli {
namespace {

std::string WorldName(size_t number) { return "w" + std::to_string(number); }

std::string Atoms(const api::World& world) {
  std::string text;
  for (const std::string& atom : world.atoms) text.append(text.empty() ? "" : ", ").append(atom);
  return "{" + text + "}";
}

std::string ModelText(const std::vector<api::World>& worlds) {
  std::string text;
  for (size_t w = 0; w < worlds.size(); ++w) {
    text += WorldName(w) + " forces " + Atoms(worlds[w]);
    const char* separator = " and is below ";
    for (const size_t successor : worlds[w].successors) {
      text += separator + WorldName(successor);
      separator = ", ";
    }
    text += '\n';
  }
  return text;
}

std::string ModelDot(const std::vector<api::World>& worlds) {
  std::string text = "digraph countermodel {\n  rankdir=BT;\n  node [shape=box, style=rounded];\n";
  for (size_t w = 0; w < worlds.size(); ++w) {
    text += "  " + WorldName(w) + " [label=" + DotString(WorldName(w) + "\n" + Atoms(worlds[w]));
    text += w == 0 ? ", peripheries=2];\n" : "];\n";
    for (const size_t successor : worlds[w].successors) {
      text += "  " + WorldName(w) + " -> " + WorldName(successor) + ";\n";
    }
  }
  return text + "}\n";
}

const char* StatusOf(const api::Result<api::Verdict>& verdict) {
  if (!verdict.ok()) return "Timeout";
  return verdict->is_theorem ? "Theorem" : "CounterSatisfiable";
}

JsonObject VerdictEvent(const VerdictStyle& style, const std::string& name,
                        const api::Result<api::Verdict>& verdict) {
  JsonObject event = Event("verdict").Add("problem", name).Add("status", StatusOf(verdict));
  if (!verdict.ok()) return event.Add("reason", verdict.problem().message);
  if (!verdict->is_theorem) {
    JsonArray worlds;
    for (const api::World& world : verdict->countermodel) {
      worlds.Add(JsonObject().Add("atoms", world.atoms).Add("successors", world.successors));
    }
    event.Add("countermodel", worlds);
    if (style.format == VerdictFormat::kDot) event.Add("dot", ModelDot(verdict->countermodel));
  }
  if (!verdict->proof.empty()) event.Add("proof", verdict->proof);
  if (style.statistics) {
    event.Add("steps", verdict->statistics.steps).Add("memory", verdict->statistics.bytes);
  }
  return event;
}

void PrintVerdict(Console& console, const VerdictStyle& style, std::string name,
                  const api::Result<api::Verdict>& verdict) {
  std::ranges::replace(name, '\n', ' ');
  const bool is_dot = style.format == VerdictFormat::kDot;
  const auto comment = [&](const std::string& line) {
    console.Print((is_dot ? "// % " : "% ") + line + "\n");
  };
  const auto evidence = [&](const std::string& kind, const std::string& text) {
    comment("SZS output start " + kind + " for " + name);
    console.Print(text);
    comment("SZS output end " + kind + " for " + name);
  };
  comment(std::string("SZS status ") + StatusOf(verdict) + " for " + name);
  if (!verdict.ok()) return comment(verdict.problem().message);
  if (!verdict->is_theorem) {
    evidence("Model", (is_dot ? ModelDot : ModelText)(verdict->countermodel));
  }
  if (!verdict->proof.empty()) evidence("Proof", verdict->proof);
  if (style.statistics) comment(BriefStatistics(verdict->statistics));
}

}  // namespace

ExitCode ReportVerdict(Console& console, const VerdictStyle& style, const std::string& name,
                       const api::Result<api::Verdict>& verdict) {
  if (!verdict.ok() && !verdict.problem().is_limit()) {
    api::Problem problem = verdict.problem();
    if (problem.place.file.empty() && problem.code != "file") {
      problem.message = name + ": " + problem.message;
    }
    return console.Fail(problem);
  }
  if (console.json()) {
    console.Emit(VerdictEvent(style, name, verdict));
  } else {
    PrintVerdict(console, style, name, verdict);
  }
  console.Flush();
  return verdict.ok() ? ExitCode::kDone : ExitCode::kLimit;
}

}  // namespace holt::cli
