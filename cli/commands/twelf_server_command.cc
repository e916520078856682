#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <optional>
#include <string>
#include <utility>

#include "cli/commands/command.h"
#include "cli/signals.h"
#include "cli/twelf/server.h"

namespace holt::cli {
namespace {

// The client on standard input and output, which may be pipes, files or a terminal.
class StandardClient : public twelf::Client {
 public:
  explicit StandardClient(Console& console) : console_(console) {}

  // Watches for signals afresh, so an interrupt of one command is not taken for one of the next.
  void Watch(twelf::Server& server) {
    interrupts_.emplace(console_, [&server] { server.Cancel(); });
  }

  std::optional<std::string> ReadLine() override {
    size_t searched = next_;
    while (!interrupted()) {
      if (const size_t end = buffer_.find('\n', searched); end != std::string::npos) {
        const size_t begin = std::exchange(next_, end + 1);
        return buffer_.substr(begin, end - begin);
      }
      buffer_.erase(0, std::exchange(next_, 0));
      searched = buffer_.size();
      if (ReadMore()) continue;
      if (buffer_.empty()) break;
      return std::exchange(buffer_, {});
    }
    return std::nullopt;
  }
  void Write(std::string_view text) override { console_.Print(text); }
  void Flush() override { console_.Flush(); }
  bool interrupted() const override { return interrupts_ && interrupts_->interrupted(); }

 private:
  // Waits for bytes or a signal. Returns false at the end of the input.
  bool ReadMore() {
    console_.Flush();
    // Signals are held until the wait begins, so that none comes unseen just before it.
    sigset_t all;
    sigset_t usual;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &usual);
    pollfd input = {STDIN_FILENO, POLLIN, 0};
    const bool is_ready = !interrupted() && ppoll(&input, 1, nullptr, &usual) > 0;
    pthread_sigmask(SIG_SETMASK, &usual, nullptr);
    if (!is_ready || interrupted()) return true;
    std::array<char, 4096> bytes{};
    const ssize_t count = read(STDIN_FILENO, bytes.data(), bytes.size());
    if (count <= 0) return count < 0 && (errno == EINTR || errno == EAGAIN);
    buffer_.append(bytes.data(), count);
    return true;
  }

  Console& console_;
  std::optional<Interrupts> interrupts_;
  std::string buffer_;
  size_t next_ = 0;  // Where in buffer_ the next line starts.
};

ExitCode Serve(Invocation& invocation) {
  if (!invocation.Parse().empty()) throw UsageError("the server takes no files, but commands");
  if (invocation.console().json()) throw UsageError("Twelf's protocol has no form in JSON");
  // Ctrl-C must not end the process between one watch and the next.
  std::signal(SIGINT, SIG_IGN);
  StandardClient client(invocation.console());
  twelf::Server server(client, invocation.limits());
  while (true) {
    client.Watch(server);
    client.Flush();
    const std::optional<std::string> line = client.ReadLine();
    const bool goes_on = line ? server.Execute(*line) : client.interrupted();
    if (EndWasRequested()) invocation.Exit(ExitCode::kLimit);
    if (!goes_on) invocation.Exit(ExitCode::kDone);
  }
}

}  // namespace

constexpr Command kTwelfServerCommand = {
    .name = "twelf-server",
    .operands = "",
    .summary = "Serve Twelf's Emacs mode and scripts",
    .details =
        "Speaks the protocol of Twelf's server on standard input and output, and its\n"
        "command 'help' lists the others. Limits apply to each command. holt does the\n"
        "same when it is started through a link that is named twelf-server.\n",
    .examples =
        "echo 'make sources.cfg' | holt twelf-server\n"
        "holt twelf-server --timeout 10\n",
    .run = Serve};

}  // namespace holt::cli
