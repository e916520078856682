// The server's signature, and the work on it, which it reports to the client as Twelf does.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "cli/twelf/client.h"
#include "cli/twelf/parameters.h"
#include "holt/engine.h"

namespace holt::cli::twelf {

// A problem that ends a piece of work is returned, and not yet shown.
class Session {
 public:
  using Layout = api::LfOptions::Layout;

  // `limits` are for each command, and in Top for each answer.
  Session(Client& client, const Parameters& parameters, const api::Limits& limits);

  // Call before each command. Starts the limits again, and gives the engine the parameters.
  void Begin();
  // Ends the work in progress with a limit. Safe in a signal handler on this thread.
  void Cancel();

  void Reset();
  // Does `work` on a file, and names the file as `chatter` asks.
  api::Status Announce(const std::string& path, absl::FunctionRef<api::Status()> work);
  api::Status LoadFile(const std::string& path);
  // From the client.
  api::Status ReadDeclaration();
  // Warns of the declarations that are not verified, if there is news of them.
  api::Status ReportUnverified();
  api::Status PrintDeclaration(std::string_view name);
  api::Status PrintSignature(Layout layout);
  // Takes queries from the client until it leaves. Only an interrupted search is a problem.
  api::Status Top(api::Strategy strategy);

 private:
  enum class Next : uint8_t { kQuery, kLeave };

  api::Status LoadOpenFile();
  api::Status RunFileQuery(api::Query& query);
  api::Result<Next> Converse(std::string goal, api::Strategy strategy);
  api::Status PrintAnswer(api::Query& query);
  void Say(Chatter level, std::string_view text);

  Client& client_;
  const Parameters& parameters_;
  api::Limits limits_;
  std::unique_ptr<api::Engine> engine_;
  std::atomic<api::Engine*> cancellable_ = nullptr;  // engine_, except while that is replaced.
  std::string reported_unverified_;
};

}  // namespace holt::cli::twelf
