// A scripted editor, which talks to the real executable.
#pragma once

#include <sys/types.h>

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "cli/lsp/protocol.h"
#include "tests/cli/run_holt.h"

namespace holt::cli::lsp {

// Files are named within the workspace. It gives messages as text, with ' for ", and without the
// workspace's folder. A wait for a message that never comes throws.
class Client {
 public:
  explicit Client(const Workspace& workspace, const std::string& timeout = "60");
  ~Client();
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;

  void Write(std::string_view bytes) const;
  void Notify(std::string_view method, const JsonObject& parameters) const;
  // Returns its id.
  int Send(std::string_view method, const JsonObject& parameters);
  // Takes the first message that has `part`.
  std::string Await(std::string_view part);
  std::string Reply(int id) { return Await("'id':" + std::to_string(id) + ","); }
  std::string Ask(std::string_view method, const JsonObject& parameters) {
    return Reply(Send(method, parameters));
  }
  // Closes the server's input, and gives its exit status.
  int Finish();

  std::string Uri(std::string_view file) const { return UriOfPath(folder_ + std::string(file)); }
  JsonObject Document(std::string_view file) const;
  JsonObject At(std::string_view file, Position position) const;
  JsonObject Command(std::string_view file, const RawJson& argument) const;
  void Open(const std::string& file, std::string_view text);
  void Edit(const std::string& file, Range range, std::string_view text);
  // The first for the latest version of an open file.
  std::string Diagnostics(const std::string& file);

 private:
  std::string folder_;
  pid_t server_ = -1;
  int socket_ = -1;
  Framer framer_;
  std::vector<std::string> unread_;
  int last_id_ = 0;
  std::map<std::string, int> versions_;
};

}  // namespace holt::cli::lsp
