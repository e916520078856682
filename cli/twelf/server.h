// The commands of Twelf's server, as the Twelf User's Guide gives them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "cli/twelf/client.h"
#include "cli/twelf/configuration.h"
#include "cli/twelf/parameters.h"
#include "cli/twelf/session.h"

namespace holt::cli::twelf {

class Server {
 public:
  // Greets the client.
  Server(Client& client, const api::Limits& limits);

  // Serves a command, and ends the reply with one `%% OK %%` or `%% ABORT %%`. A blank line has no
  // reply. Nor has a command to exit, for which it returns false.
  bool Execute(std::string_view line);
  // Ends the command in progress. Safe in a signal handler on this thread.
  void Cancel() { session_.Cancel(); }

 private:
  enum class Start : uint8_t { kAfresh, kFromChange };
  struct Command {
    std::string_view name;
    std::string_view operand;  // Empty if it takes none.
    std::string_view help;
    api::Status (*run)(Server& server, std::string_view operand);
  };
  static std::span<const Command> Commands();

  // These throw UsageError.
  api::Status Dispatch(std::string_view name, std::string_view operand);
  api::Status Set(std::string_view operand);

  api::Status Print(const std::string& text);
  api::Status ReadConfiguration(std::string_view file);
  api::Status LoadConfiguration(Start start);
  void Reset();
  // Ends a command that has loaded declarations.
  api::Status Loaded(const api::Status& status);
  static std::string Help();

  Client& client_;
  Parameters parameters_;
  Session session_;
  std::optional<Configuration> configuration_;
  bool is_exiting_ = false;
};

}  // namespace holt::cli::twelf
