#include "cli/commands/command.h"

#include <cmath>
#include <cstdlib>
#include <optional>

#include "cli/allocation.h"

namespace holt::cli {
namespace {

double ParseSeconds(std::string_view value) {
  const std::string text(value);
  char* end = nullptr;
  const double seconds = std::strtod(text.c_str(), &end);
  if (*end != '\0' || !std::isfinite(seconds) || seconds <= 0) {
    throw UsageError("a number of seconds above 0");
  }
  return seconds;
}

}  // namespace

std::vector<std::string> Invocation::Parse() {
  std::optional<uint64_t> memory;
  flags_.Add({"timeout", "SECONDS", "Give up after this much time",
              [this](std::string_view value) { limits_.seconds = ParseSeconds(value); }});
  flags_.Count("memory", "MIB", "Cap memory (default: half of the machine's, up to 8192)", memory);
  flags_.Add({"json", "", "Write JSON Lines", [this](std::string_view) { console_.UseJson(); }});
  flags_.Add({"help", "", "Show this help", [this](std::string_view) {
                console_.Print(Help());
                Exit(ExitCode::kDone);
              }});
  std::vector<std::string> operands = flags_.Parse(arguments_);
  limits_.memory_mib = memory;
  CapLargeAllocations(memory);
  return operands;
}

void Invocation::Exit(ExitCode code) {
  console_.Flush();
  std::_Exit(static_cast<int>(code));
}

std::string Invocation::Help() const {
  std::string help = "Usage: holt ";
  help.append(command_.name).append(command_.operands.empty() ? "" : " ");
  help.append(command_.operands).append(" [FLAGS]\n\n");
  help.append(command_.summary).append(".\n").append(command_.details);
  help.append("\nFlags:\n").append(flags_.Help()).append("\nExamples:\n  ");
  const std::string_view examples = command_.examples;
  for (const char letter : examples.substr(0, examples.find_last_not_of('\n') + 1)) {
    help += letter;
    if (letter == '\n') help += "  ";
  }
  return help + "\n";
}

}  // namespace holt::cli
