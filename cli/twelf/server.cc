#include "cli/twelf/server.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <system_error>
#include <utility>

#include "absl/strings/ascii.h"
#include "cli/flags.h"
#include "cli/twelf/messages.h"
#include "holt/analysis.h"
#include "support/suggest.h"

namespace holt::cli::twelf {
namespace {

constexpr std::string_view kOk = "%% OK %%\n";
constexpr std::string_view kAbort = "%% ABORT %%\n";
constexpr std::string_view kDefaultConfiguration = "sources.cfg";

constexpr std::array<std::string_view, 15> kUnsupported = {
    "Trace.trace",   "Trace.traceAll", "Trace.untrace", "Trace.break",  "Trace.breakAll",
    "Trace.unbreak", "Trace.show",     "Trace.reset",   "Print.subord", "Print.domains",
    "Print.TeX.sgn", "Print.TeX.prog", "Timers.show",   "Timers.reset", "Timers.check"};

// The first word of `text` and the rest, each without the blanks around it.
std::pair<std::string_view, std::string_view> SplitWord(std::string_view text) {
  while (!text.empty() && absl::ascii_isspace(text.back())) text.remove_suffix(1);
  const auto word = std::ranges::find_if_not(text, absl::ascii_isspace);
  const auto gap = std::find_if(word, text.end(), absl::ascii_isspace);
  return {{word, gap}, {std::find_if_not(gap, text.end(), absl::ascii_isspace), text.end()}};
}

// Throws UsageError if there is more than one word.
std::string_view OneWord(std::string_view operand) {
  if (!SplitWord(operand).second.empty()) throw UsageError("Extraneous arguments");
  return operand;
}

// The whole operand, which may have blanks in it. Throws UsageError if it is empty.
std::string FileName(std::string_view operand) {
  if (operand.empty()) throw UsageError("Missing filename");
  // The engine would take "-" for standard input, which has the commands.
  return operand == "-" ? "./-" : std::string(operand);
}

std::string Banner() { return "holt " + std::string(api::Version()) + " (Twelf server)\n"; }

api::Status ChangeDirectory(const std::string& path) {
  std::error_code error;
  std::filesystem::current_path(path, error);
  if (!error) return {};
  return api::Problem{"file", "cannot enter '" + path + "': " + error.message()};
}

}  // namespace

std::span<const Server::Command> Server::Commands() {
  using Operand = std::string_view;
  constexpr auto kExit = [](Server& self, Operand) {
    self.is_exiting_ = true;
    return api::Status();
  };
  static constexpr auto kCommands = std::to_array<Command>({
      {"set", "<parameter> <value>", "Set a parameter",
       [](Server& self, Operand operand) { return self.Set(operand); }},
      {"get", "<parameter>", "Print a parameter",
       [](Server& self, Operand name) {
         return self.Print(self.parameters_.Get(OneWord(name)) + "\n");
       }},
      {"Config.read", "[<file>]", "Read a configuration, by default sources.cfg",
       [](Server& self, Operand file) { return self.ReadConfiguration(file); }},
      {"Config.load", "", "Reset, and load the configuration",
       [](Server& self, Operand) { return self.LoadConfiguration(Start::kAfresh); }},
      {"Config.append", "", "Load it from the first file that has changed, with no reset",
       [](Server& self, Operand) { return self.LoadConfiguration(Start::kFromChange); }},
      {"make", "[<file>]", "Config.read, and then Config.load",
       [](Server& self, Operand file) {
         const api::Status read = self.ReadConfiguration(file);
         return read.ok() ? self.LoadConfiguration(Start::kAfresh) : read;
       }},
      {"reset", "", "Empty the signature",
       [](Server& self, Operand) {
         self.Reset();
         return api::Status();
       }},
      {"loadFile", "<file>", "Load a file",
       [](Server& self, Operand file) {
         return self.Loaded(self.session_.LoadFile(FileName(file)));
       }},
      {"readDecl", "", "Load the declaration that starts on the next line",
       [](Server& self, Operand) { return self.Loaded(self.session_.ReadDeclaration()); }},
      {"decl", "<id>", "Print the declaration of a constant",
       [](Server& self, Operand name) {
         if (name.empty()) throw UsageError("Missing identifier");
         return self.session_.PrintDeclaration(OneWord(name));
       }},
      {"Print.sgn", "", "Print the signature",
       [](Server& self, Operand) { return self.session_.PrintSignature(Session::Layout::kPlain); }},
      {"Print.prog", "", "Print the signature as a program",
       [](Server& self, Operand) {
         return self.session_.PrintSignature(Session::Layout::kProgram);
       }},
      {"top", "", "Ask queries, until `%.' or an interrupt",
       [](Server& self, Operand) { return self.session_.Top(api::Strategy::kDepthFirst); }},
      {"Table.top", "", "The same, with tables",
       [](Server& self, Operand) { return self.session_.Top(api::Strategy::kTabled); }},
      {"OS.chDir", "<file>", "Change the working directory",
       [](Server&, Operand folder) { return ChangeDirectory(FileName(folder)); }},
      {"OS.getDir", "", "Print the working directory",
       [](Server& self, Operand) -> api::Status {
         const std::string folder = WorkingDirectory().string();
         if (folder.empty()) return api::Problem{"file", "the working directory is gone"};
         return self.Print(folder + "\n");
       }},
      {"OS.exit", "", "End the server", kExit},
      {"quit", "", "The same", kExit},
      {"version", "", "Print the version",
       [](Server& self, Operand) { return self.Print(Banner()); }},
      {"help", "", "Print this", [](Server& self, Operand) { return self.Print(Help()); }},
  });
  return kCommands;
}

Server::Server(Client& client, const api::Limits& limits)
    : client_(client), session_(client, parameters_, limits) {
  client_.Write(Banner());
  client_.Write(kOk);
}

bool Server::Execute(std::string_view line) {
  const auto [name, operand] = SplitWord(line);
  if (name.empty()) return true;
  session_.Begin();
  api::Status status;
  try {
    status = Dispatch(name, operand);
  } catch (const UsageError& error) {
    status = Refusal(std::string("Server error: ") + error.what());
  }
  if (is_exiting_) return false;
  if (!status.ok()) client_.Write(ShowFailure(status.problem()));
  client_.Write(status.ok() ? kOk : kAbort);
  return true;
}

api::Status Server::Dispatch(std::string_view name, std::string_view operand) {
  NearestName nearest(name);
  for (const Command& command : Commands()) {
    nearest.Offer(command.name);
    if (command.name != name) continue;
    if (command.operand.empty() && !operand.empty()) throw UsageError("Extraneous arguments");
    return command.run(*this, operand);
  }
  const std::string quoted = "`" + std::string(name) + "'";
  if (std::ranges::count(kUnsupported, name) > 0) {
    throw UsageError("holt does not support the command " + quoted);
  }
  throw UsageError("Unrecognized command " + quoted + nearest.Hint());
}

api::Status Server::Print(const std::string& text) {
  client_.Write(text);
  return {};
}

api::Status Server::Set(std::string_view operand) {
  const auto [name, value] = SplitWord(operand);
  if (parameters_.Set(name, OneWord(value)) || !parameters_.Shows(Chatter::kFileNames)) return {};
  return Print("Note: " + std::string(name) + " has no effect in holt\n");
}

api::Status Server::ReadConfiguration(std::string_view file) {
  const std::string path = FileName(file.empty() ? kDefaultConfiguration : file);
  api::Analysis::Listing listing = api::Analysis::Contents(path, {});
  for (const api::Finding& finding : listing.findings) {
    if (finding.is_error) return finding.problem;
    client_.Write(ShowProblem("Warning", finding.problem));
  }
  configuration_.emplace(std::move(listing.files));
  return session_.Announce(path, [] { return api::Status(); });
}

api::Status Server::LoadConfiguration(Start start) {
  if (!configuration_) {
    if (api::Status read = ReadConfiguration({}); !read.ok()) return read;
  }
  if (start == Start::kAfresh) Reset();
  return Loaded(
      configuration_->Append([this](const std::string& path) { return session_.LoadFile(path); }));
}

void Server::Reset() {
  session_.Reset();
  if (configuration_) configuration_->ForgetLoads();
}

api::Status Server::Loaded(const api::Status& status) {
  return status.ok() ? session_.ReportUnverified() : status;
}

std::string Server::Help() {
  constexpr size_t kUsageWidth = 26;
  std::string text = "Commands:\n";
  for (const Command& command : Commands()) {
    std::string usage = std::string(command.name).append(" ").append(command.operand);
    usage.resize(kUsageWidth, ' ');
    text.append("  ").append(usage).append(command.help).append("\n");
  }
  return text + "\nParameters:\n" + Parameters::Help();
}

}  // namespace holt::cli::twelf
