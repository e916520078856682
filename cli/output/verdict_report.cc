#include "cli/output/verdict_report.h"

#include <algorithm>
#include <vector>

#include "cli/output/json.h"
#include "cli/output/wording.h"
#include "support/check.h"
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

// The `status` of an event, which has three values.
const char* StatusOf(const api::Result<api::Verdict>& verdict) {
  if (!verdict.ok()) return "Timeout";
  return verdict->is_theorem ? "Theorem" : "CounterSatisfiable";
}

const char* SzsOf(api::LimitCause cause) {
  switch (cause) {
    case api::LimitCause::kMemory:
      return "MemoryOut";
    case api::LimitCause::kTime:
      return "Timeout";
    case api::LimitCause::kCancelled:
      return "User";
  }
  HOLT_UNREACHABLE();
}

// The word of the SZS ontologies (Sutcliffe, 2008).
const char* SzsOf(const api::Result<api::Verdict>& verdict) {
  if (verdict.ok()) {
    if (verdict->has_conjecture) return StatusOf(verdict);
    return verdict->is_theorem ? "Unsatisfiable" : "Satisfiable";
  }
  const api::Problem& problem = verdict.problem();
  if (problem.is_limit()) return SzsOf(problem.cause);
  if (problem.code == "syntax") return "SyntaxError";
  if (problem.code == "type") return "TypeError";
  if (problem.code == "unsupported") return "Inappropriate";
  return problem.code == "file" ? "InputError" : "Error";
}

JsonObject VerdictEvent(const VerdictStyle& style, const std::string& name,
                        const api::Result<api::Verdict>& verdict) {
  JsonObject event = Event("verdict").Add("problem", name).Add("status", StatusOf(verdict));
  event.Add("szs", SzsOf(verdict));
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
  const auto print = [&](const std::string& text) {
    console.Print(is_dot ? DotComment(text) : text);
  };
  const auto comment = [&](const std::string& line) { print("% " + line + "\n"); };
  const auto bound = [&](const std::string& which) {
    comment("SZS output " + which + " for " + name);
  };
  comment(std::string("SZS status ") + SzsOf(verdict) + " for " + name);
  if (verdict.ok() && !verdict->is_theorem) {
    bound("start Model");
    console.Print((is_dot ? ModelDot : ModelText)(verdict->countermodel));
    bound("end Model");
  } else if (is_dot) {
    console.Print(DotNotice(SzsOf(verdict)));
  }
  if (!verdict.ok()) {
    if (verdict.problem().is_limit()) comment(verdict.problem().message);
    return;
  }
  if (!verdict->proof.empty()) {
    bound("start Proof");
    print(verdict->proof);
    bound("end Proof");
  }
  if (style.statistics) comment(BriefStatistics(verdict->statistics));
}

}  // namespace

ExitCode ReportVerdict(Console& console, const VerdictStyle& style, const std::string& name,
                       const api::Result<api::Verdict>& verdict) {
  ExitCode code = verdict.ok() ? ExitCode::kDone : ExitCode::kLimit;
  if (!console.json()) PrintVerdict(console, style, name, verdict);
  if (verdict.ok() || verdict.problem().is_limit()) {
    if (console.json()) console.Emit(VerdictEvent(style, name, verdict));
  } else {
    api::Problem problem = verdict.problem();
    if (problem.place.file.empty() && problem.code != "file") {
      problem.message = name + ": " + problem.message;
    }
    if (console.json()) {
      console.Emit(
          ProblemEvent(Severity::kError, problem).Add("problem", name).Add("szs", SzsOf(verdict)));
    } else {
      console.Fail(problem);
    }
    code = ExitCodeOf(problem);
  }
  console.Flush();
  return code;
}

}  // namespace holt::cli
