// Built-ins that print, and that work on strings.
#include <array>
#include <optional>

#include "lprolog/builtins/regex.h"
#include "lprolog/builtins/runtime.h"

namespace holt::lprolog {
namespace {

std::string_view StringArgument(const BuiltinCall& call, size_t position) {
  return StringOf(call, Argument(call, position));
}
Limits& LimitsOf(const BuiltinCall& call) { return Runtime::Of(call).program().limits(); }

bool Print(const BuiltinCall& call) {
  Runtime::Of(call).reporter().Output(Written(call, call.arguments) + "\n");
  return true;
}

bool Output(const BuiltinCall& call) {
  Runtime::Of(call).reporter().Output(StringArgument(call, 1));
  return true;
}

bool Halt(const BuiltinCall& call) {
  Fail(call.arguments.empty() ? "the program halted" : Written(call, call.arguments));
}

bool TermToString(const BuiltinCall& call) {
  return Give(call, 1, MakeString(call, Written(call, call.arguments.first(1))));
}

bool Concatenate(const BuiltinCall& call) {
  const std::vector<Term> parts = ElementsOf(call, Argument(call, 1));
  std::string text;
  for (size_t i = 0; i < parts.size(); ++i) {
    LimitsOf(call).Poll();
    text.append(i == 0 ? "" : StringArgument(call, 0)).append(StringOf(call, parts[i]));
  }
  return Give(call, 2, MakeString(call, text));
}

bool RexMatch(const BuiltinCall& call) {
  const Regex regex(StringArgument(call, 0), LimitsOf(call));
  return regex.Find(StringArgument(call, 1), 0, true).has_value();
}

// Calls `visit(gap, match)` for each match of the first argument and the text before it, and
// returns the text after the last.
template <typename Visit>
std::string_view ForEachMatch(const BuiltinCall& call, std::string_view text, Visit visit) {
  const Regex regex(StringArgument(call, 0), LimitsOf(call));
  size_t done = 0;
  for (size_t from = 0; const std::optional<Regex::Match> match = regex.Find(text, from, false);) {
    visit(text.substr(done, (*match)[0] - done), *match);
    done = (*match)[1];
    from = done + ((*match)[0] == done ? 1 : 0);
  }
  return text.substr(done);
}

bool RexReplace(const BuiltinCall& call) {
  const std::string_view pattern = StringArgument(call, 1);
  const std::string_view text = StringArgument(call, 2);
  std::string result;
  const auto replace = [&](std::string_view gap, const Regex::Match& match) {
    result += gap;
    for (size_t i = 0; i < pattern.size(); ++i) {
      const char next = pattern[i] == '\\' && i + 1 < pattern.size() ? pattern[i + 1] : ' ';
      if (next < '0' || next > '9') {
        result += pattern[i];
        if (next == '\\') ++i;
        continue;
      }
      const size_t entry = 2 * static_cast<size_t>(pattern[++i] - '0');
      if (entry >= match.size() || match[entry] == text.npos) {
        Fail(std::string("the replacement names group ") + next + ", which did not match");
      }
      result += text.substr(match[entry], match[entry + 1] - match[entry]);
    }
  };
  const std::string_view rest = ForEachMatch(call, text, replace);
  return Give(call, 3, MakeString(call, result.append(rest)));
}

// A separator at either end of the text is ignored.
bool RexSplit(const BuiltinCall& call) {
  std::vector<Term> parts;
  const std::string_view rest = ForEachMatch(call, StringArgument(call, 1),
                                             [&](std::string_view gap, const Regex::Match& match) {
                                               if (match[0] > 0)
                                                 parts.push_back(MakeString(call, gap));
                                             });
  if (!rest.empty()) parts.push_back(MakeString(call, rest));
  return Give(call, 2, MakeList(call.unifier.heap(), parts));
}

using enum Observes;

constexpr auto kEntries = std::to_array<BuiltinEntry>({
    {"print", {Print, kNothing, Effect::kOutput}},
    {"dprint", {Print, kNothing, Effect::kOutput}},
    {"output", {WithArity<2, Output>, kNothing, Effect::kOutput}},
    {"halt", {Halt, kNothing}},
    {"term_to_string", {WithArity<2, TermToString>, kInstantiation | kScope}},
    {"std.string.concat", {WithArity<3, Concatenate>, kInstantiation}},
    {"rex.match", {WithArity<2, RexMatch>, kInstantiation}},
    {"rex.replace", {WithArity<4, RexReplace>, kInstantiation}},
    {"rex.split", {WithArity<3, RexSplit>, kInstantiation}},
});

}  // namespace

std::span<const BuiltinEntry> TextBuiltins() { return kEntries; }

}  // namespace holt::lprolog
