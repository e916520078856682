#include "tests/cli/lsp/client.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <stdexcept>
#include <utility>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"

namespace holt::cli::lsp {

Client::Client(const Workspace& workspace, const std::string& timeout)
    : folder_(Canonical(workspace.Path(""))) {
  if (!folder_.ends_with('/')) folder_ += '/';
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0 ||
      (server_ = fork()) < 0) {
    throw std::runtime_error("cannot start the server");
  }
  if (server_ == 0) {
    dup2(ends[1], STDIN_FILENO);
    dup2(ends[1], STDOUT_FILENO);
    execl(HOLT_BINARY_DIR "/holt", "holt", "lsp", "--timeout", timeout.c_str(), nullptr);
    _exit(127);
  }
  close(ends[1]);
  socket_ = ends[0];
  Ask("initialize", JsonObject().Add("rootUri", Uri("")));
}

Client::~Client() {
  close(socket_);
  if (server_ <= 0) return;
  kill(server_, SIGKILL);
  waitpid(server_, nullptr, 0);
}

int Client::Finish() {
  shutdown(socket_, SHUT_WR);
  int status = 0;
  waitpid(std::exchange(server_, -1), &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

void Client::Write(std::string_view bytes) const {
  if (send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL) != std::ssize(bytes)) {
    throw std::runtime_error("the server has ended");
  }
}

void Client::Notify(std::string_view method, const JsonObject& parameters) const {
  Write(Framed(Notification(method, parameters)));
}

int Client::Send(std::string_view method, const JsonObject& parameters) {
  Write(Framed(
      Written(JsonObject().Add("id", ++last_id_).Add("method", method).Add("params", parameters))
          .text));
  return last_id_;
}

std::string Client::Await(std::string_view part) {
  constexpr int kPatience = 50'000;
  for (size_t next = 0;;) {
    for (; next < unread_.size(); ++next) {
      if (unread_[next].find(part) == part.npos) continue;
      std::string message = std::move(unread_[next]);
      unread_.erase(unread_.begin() + next);
      return message;
    }
    std::array<char, 4096> buffer{};
    pollfd wait = {socket_, POLLIN};
    const ssize_t count =
        poll(&wait, 1, kPatience) > 0 ? read(socket_, buffer.data(), buffer.size()) : 0;
    if (count <= 0) {
      throw std::runtime_error("no " + std::string(part) + " in:\n" + absl::StrJoin(unread_, "\n"));
    }
    framer_.Add({buffer.data(), static_cast<size_t>(count)});
    while (const auto body = framer_.Next()) {
      unread_.push_back(absl::StrReplaceAll(*body, {{"\"", "'"}, {Uri(""), ""}}));
    }
  }
}

JsonObject Client::Document(std::string_view file) const {
  return JsonObject().Add("textDocument", JsonObject().Add("uri", Uri(file)));
}

JsonObject Client::At(std::string_view file, Position position) const {
  return Document(file).Add("position", ToJson(position));
}

JsonObject Client::Command(std::string_view file, const RawJson& argument) const {
  return JsonObject()
      .Add("command", "holt.run")
      .Add("arguments", JsonArray().Add(Uri(file)).Add(argument));
}

void Client::Open(const std::string& file, std::string_view text) {
  const auto document =
      JsonObject().Add("uri", Uri(file)).Add("version", ++versions_[file]).Add("text", text);
  Notify("textDocument/didOpen", JsonObject().Add("textDocument", document));
}

void Client::Edit(const std::string& file, Range range, std::string_view text) {
  const auto document = JsonObject().Add("uri", Uri(file)).Add("version", ++versions_[file]);
  const auto change = JsonObject().Add("range", ToJson(range)).Add("text", text);
  Notify("textDocument/didChange",
         JsonObject().Add("textDocument", document).Add("contentChanges", JsonArray().Add(change)));
}

std::string Client::Diagnostics(const std::string& file) {
  const std::string message =
      Await("'uri':'" + file + "','version':" + std::to_string(versions_[file]) + ",");
  const size_t start = message.find('[');
  return message.substr(start, message.rfind(']') + 1 - start);
}

}  // namespace holt::cli::lsp
