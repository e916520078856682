#include <array>
#include <filesystem>
#include <new>
#include <span>
#include <string>
#include <string_view>

#include "cli/commands/command.h"
#include "cli/signals.h"
#include "holt/engine.h"
#include "support/suggest.h"

namespace holt::cli {
namespace {

constexpr std::array kCommands = {&kRunCommand,  &kCheckCommand, &kVerifyCommand,
                                  &kTreeCommand, &kProveCommand, &kParseCommand,
                                  &kReplCommand, &kLspCommand,   &kTwelfServerCommand};

std::string Overview() {
  std::string text =
      "Usage: holt COMMAND [FILE...] [FLAGS]\n\n"
      "A tabled higher-order logic engine for Twelf's LF and for λProlog.\n\nCommands:\n";
  constexpr size_t kNameWidth = 8;
  for (const Command* command : kCommands) {
    const size_t size = command->name.size();
    text.append("  ").append(command->name).append(size < kNameWidth ? kNameWidth - size : 2, ' ');
    text.append(command->summary).append("\n");
  }
  text += "\nExamples:\n";
  for (const Command* command : kCommands) {
    text.append("  ").append(command->examples.substr(0, command->examples.find('\n')));
    text += '\n';
  }
  return text +
         "\nExit status:\n"
         "  0  Done\n"
         "  1  An error in the program, a wrong count, no answer, or a bad certificate\n"
         "  2  Wrong usage, or a file cannot be read or written\n"
         "  3  A limit, Ctrl-C or another signal ended the run\n"
         "\n'holt COMMAND --help' describes a command, and 'holt --version' gives the version.\n";
}

const Command& FindCommand(std::string_view name) {
  NearestName nearest(name);
  for (const Command* command : kCommands) {
    if (command->name == name) return *command;
    nearest.Offer(command->name);
  }
  const std::string text(name);
  throw UsageError(
      "unknown command '" + text + "'" +
      (api::LanguageOf(name) ? "; did you mean 'holt run " + text + "'?" : nearest.Hint()));
}

ExitCode Dispatch(std::span<char*> arguments, Console& console) {
  if (arguments.empty()) {
    console.Say(Overview());
    return ExitCode::kUsage;
  }
  const std::string_view first = arguments[0];
  if (first == "--version") {
    console.Print("holt " + std::string(api::Version()) + "\n");
    return ExitCode::kDone;
  }
  if (first == "--help" || first == "-h" || first == "help") {
    if (arguments.size() == 1) {
      console.Print(Overview());
      return ExitCode::kDone;
    }
    std::string help = "--help";
    std::array<char*, 2> reordered = {arguments[1], help.data()};
    return Dispatch(reordered, console);
  }
  std::string help_command = "holt";
  try {
    const Command& command = FindCommand(first);
    help_command.append(" ").append(command.name);
    Invocation invocation(command, arguments, console);
    return command.run(invocation);
  } catch (const UsageError& error) {
    return console.Fail({"usage", error.what(), {}, {{{}, "see '" + help_command + " --help'"}}});
  } catch (const std::bad_alloc&) {
    return console.Fail({"limit", "out of memory"});
  } catch (const std::exception& error) {
    return console.Fail({"internal", error.what()});
  }
}

// Twelf's Emacs mode gives its server no argument, so the name of the executable is the command.
ExitCode Start(std::span<char*> arguments, Console& console) {
  if (arguments.empty()) return Dispatch(arguments, console);
  std::string name = std::filesystem::path(arguments[0]).filename().string();
  if (name != kTwelfServerCommand.name) return Dispatch(arguments.subspan(1), console);
  arguments[0] = name.data();
  return Dispatch(arguments, console);
}

}  // namespace
}  // namespace holt::cli

int main(int count, char** arguments) {
  holt::cli::IgnoreWriteSignals();
  holt::cli::Console console;
  const auto code = holt::cli::Start(std::span(arguments, count), console);
  console.Flush();
  return static_cast<int>(code);
}
