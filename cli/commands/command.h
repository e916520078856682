// The commands of the executable. Each is defined in NAME_command.cc.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/exit_code.h"
#include "cli/flags.h"
#include "cli/output/console.h"
#include "holt/limits.h"

namespace holt::cli {

class Invocation;

struct Command {
  std::string_view name;
  std::string_view operands;  // As in the usage line.
  std::string_view summary;   // One line, with no full stop.
  std::string_view details;   // Whole lines of 80 columns at most.
  std::string_view examples;  // One command on each line.
  ExitCode (*run)(Invocation& invocation);
};

extern const Command kRunCommand;
extern const Command kCheckCommand;
extern const Command kVerifyCommand;
extern const Command kTreeCommand;
extern const Command kProveCommand;
extern const Command kParseCommand;
extern const Command kReplCommand;
extern const Command kLspCommand;
extern const Command kTwelfServerCommand;

// One use of a command. The command adds its own flags, and then calls Parse.
class Invocation {
 public:
  Invocation(const Command& command, std::span<char*> arguments, Console& console)
      : command_(command), arguments_(arguments), console_(console) {}

  Flags& flags() { return flags_; }
  Console& console() { return console_; }
  // Adds --timeout, --memory, --json and --help, and returns the operands. Does not return for
  // --help. Throws UsageError.
  std::vector<std::string> Parse();
  // From --timeout and --memory. The time is cumulative.
  const api::Limits& limits() const { return limits_; }

  // Ends the process now: freeing a large program piece by piece only wastes time.
  [[noreturn]] void Exit(ExitCode code);

 private:
  std::string Help() const;

  const Command& command_;
  std::span<char*> arguments_;
  Console& console_;
  Flags flags_;
  api::Limits limits_{.cumulative = true};
};

}  // namespace holt::cli
