// The language server's own process. It keeps the documents and routes messages, and leaves all
// that may take long to the workers of job.h.
#pragma once

#include <list>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cli/exit_code.h"
#include "cli/lsp/project.h"
#include "cli/lsp/protocol.h"
#include "holt/analysis.h"

namespace holt::cli::lsp {

class Server {
 public:
  // `options` has the limits and the search path.
  Server(int input, int output, api::AnalysisOptions options, Spawn spawn)
      : input_(input), output_(output), options_(std::move(options)), spawn_(std::move(spawn)) {}

  // Until `exit`; or until the input has ended, and the work that it asked for is done.
  ExitCode Run();

 private:
  struct Request {
    Message message;
    std::string body;
    std::string path;  // Of its document.
    Channel channel;   // Open once a worker has it.
  };
  struct Program {
    Project project;
    std::vector<api::Finding> findings;  // In its `.cfg` files.
  };
  enum class Phase { kNew, kRunning, kShutDown };

  bool is_checking() const;
  void Wait();
  void ReadInput();
  void Send(const std::string& body);
  void Dispatch(std::string body);
  void Notify(const Message& message);
  void Accept(Message message, std::string body);
  void Change(const std::string& path, const Message& message);
  // Refuses each request for which `holds`.
  void Drop(const std::function<bool(const Request&)>& holds, Failure failure,
            std::string_view why);

  void Replan();
  void Publish();
  // These return whether the request is over.
  bool Start(Request& request);
  bool Receive(Request& request);

  const int input_;
  const int output_;
  const api::AnalysisOptions options_;
  const Spawn spawn_;
  Framer framer_;
  Phase phase_ = Phase::kNew;
  bool has_input_ = true;
  bool must_exit_ = false;

  std::vector<std::string> folders_;
  Documents documents_;
  std::string latest_path_;  // Of the document that was last opened or changed.
  bool needs_plan_ = false;
  bool needs_refresh_ = false;
  std::map<std::string, std::string> roots_;  // By the path of a document.
  std::map<std::string, Program> programs_;   // By root.
  std::list<Request> requests_;
  struct Published {
    std::string uri;
    std::string body;
  };
  std::map<std::string, Published> published_;  // By path.
};

}  // namespace holt::cli::lsp
