#include "cli/lsp/server.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "cli/lsp/features.h"
#include "cli/lsp/membership.h"
#include "cli/lsp/view.h"
#include "holt/engine.h"
#include "support/file.h"

namespace holt::cli::lsp {
namespace {

constexpr std::string_view kExecute = "workspace/executeCommand";

// Empty if it names no file.
std::string PathOf(const std::string& uri) {
  const std::optional<std::string> path = PathOfUri(uri);
  return path ? Canonical(*path) : "";
}

std::string Publication(const std::string& uri, const Document* document,
                        const std::vector<RawJson>& diagnostics) {
  JsonObject parameters;
  parameters.Add("uri", uri);
  if (document != nullptr) parameters.Add("version", document->version);
  return Notification("textDocument/publishDiagnostics",
                      parameters.Add("diagnostics", diagnostics));
}

}  // namespace

ExitCode Server::Run() {
  while (!must_exit_ && (has_input_ || is_checking() || !requests_.empty())) {
    try {
      Wait();
      if (std::exchange(needs_plan_, false)) Replan();
      if (std::exchange(needs_refresh_, false)) {
        for (auto& [root, program] : programs_) program.project.Refresh();
        Publish();
      }
      std::erase_if(requests_,
                    [&](Request& request) { return !request.channel.is_open() && Start(request); });
    } catch (const std::exception& error) {
      Send(ShowMessage(true, std::string("holt: ") + error.what()));
      Drop([](const Request&) { return true; }, Failure::kInternal, error.what());
    }
  }
  return phase_ == Phase::kShutDown ? ExitCode::kDone : ExitCode::kRejected;
}

bool Server::is_checking() const {
  return std::ranges::any_of(programs_,
                             [](const auto& entry) { return entry.second.project.is_checking(); });
}

// Input comes last, since it may close any of the others. Once the client is gone, so is its work.
void Server::Wait() {
  std::vector<pollfd> waits = {{output_, 0}, {has_input_ ? input_ : -1, POLLIN}};
  for (const auto& [root, program] : programs_)
    waits.push_back({program.project.channel().descriptor(), POLLIN});
  for (const Request& request : requests_) waits.push_back({request.channel.descriptor(), POLLIN});
  if (poll(waits.data(), waits.size(), -1) < 0) return;
  must_exit_ = waits[0].revents != 0;
  auto wait = waits.begin() + 2;
  bool has_news = false;
  for (auto& [root, program] : programs_) {
    if (wait++->revents != 0 && program.project.Receive()) has_news = true;
  }
  if (has_news) Publish();
  std::erase_if(requests_,
                [&](Request& request) { return wait++->revents != 0 && Receive(request); });
  if (waits[1].revents != 0) ReadInput();
}

void Server::ReadInput() {
  std::array<char, size_t{64} << 10> buffer;
  const ssize_t count = read(input_, buffer.data(), buffer.size());
  has_input_ = count > 0 || (count < 0 && (errno == EINTR || errno == EAGAIN));
  if (count > 0) framer_.Add({buffer.data(), static_cast<size_t>(count)});
  while (!must_exit_) {
    std::optional<std::string> body = framer_.Next();
    if (!body) break;
    Dispatch(*std::move(body));
  }
}

void Server::Send(const std::string& body) {
  if (!WriteAll(output_, Framed(body))) must_exit_ = true;
}

void Server::Dispatch(std::string body) {
  Message message = ParseMessage(body);
  const std::string& method = message.method;
  const auto refuse = [&](Failure failure, std::string_view why) {
    Send(Refusal(message.id, failure, why));
  };
  if (message.fault) {
    return refuse(*message.fault,
                  message.fault == Failure::kParse ? "this is not JSON" : "this is not a request");
  }
  if (method.empty()) return;
  if (method == "exit") {
    must_exit_ = true;
  } else if (message.id.empty()) {
    if (phase_ == Phase::kRunning) Notify(message);
  } else if (phase_ == Phase::kNew && method == "initialize") {
    phase_ = Phase::kRunning;
    for (const std::string& folder : message.folders) {
      std::string path = PathOf(folder);
      if (path.ends_with('/')) path.pop_back();
      if (!path.empty()) folders_.push_back(std::move(path));
    }
    const auto server = JsonObject().Add("name", "holt").Add("version", api::Version());
    Send(Response(
        message.id,
        Written(JsonObject().Add("capabilities", Capabilities()).Add("serverInfo", server))));
  } else if (phase_ == Phase::kNew) {
    refuse(Failure::kNotInitialised, "the first request must be 'initialize'");
  } else if (phase_ == Phase::kShutDown || method == "initialize") {
    refuse(Failure::kInvalidRequest, "it is too late for this request");
  } else if (method == "shutdown") {
    phase_ = Phase::kShutDown;
    Drop([](const Request&) { return true; }, Failure::kCancelled, "the server is shutting down");
    documents_.clear();
    programs_.clear();
    published_.clear();
    Send(Response(message.id, {"null"}));
  } else if (method == kExecute || FindFeature(method) != nullptr) {
    Accept(std::move(message), std::move(body));
  } else {
    refuse(Failure::kNoSuchMethod, "holt has no method '" + method + "'");
  }
}

void Server::Notify(const Message& message) {
  const std::string& method = message.method;
  const std::string path = PathOf(message.uri);
  if (method == "$/cancelRequest") {
    Drop([&](const Request& request) { return request.message.id == message.cancelled_id; },
         Failure::kCancelled, "cancelled");
  } else if (method == "textDocument/didOpen" && message.text && IsKnown(path)) {
    documents_[path] = {message.uri};
    Change(path, {.version = message.version, .changes = {{std::nullopt, *message.text}}});
    needs_plan_ = true;
  } else if (method == "textDocument/didChange" && documents_.contains(path)) {
    Change(path, message);
  } else if (method == "textDocument/didClose" || method == "textDocument/didSave" ||
             method == "workspace/didChangeWatchedFiles") {
    if (method == "textDocument/didClose") documents_.erase(path);
    needs_plan_ = true;
  }
}

void Server::Change(const std::string& path, const Message& message) {
  Document& document = documents_.at(path);
  std::string text = document.text != nullptr ? *document.text : "";
  for (const auto& [range, replacement] : message.changes) {
    const Lines lines(text);
    const size_t first = range ? lines.OffsetOf(range->start) : 0;
    const size_t last = range ? lines.OffsetOf(range->end) : text.size();
    text.replace(first, last - first, Normalised(replacement));
  }
  document.text = std::make_shared<const std::string>(std::move(text));
  document.version = message.version.value_or(document.version);
  latest_path_ = path;
  needs_refresh_ = true;
  if (path.ends_with(".cfg")) needs_plan_ = true;
  // Their positions are those of the old text.
  Drop(
      [&](const Request& request) {
        return request.path == path && request.message.range && !request.channel.is_open();
      },
      Failure::kContentModified, "the document has changed");
}

void Server::Accept(Message message, std::string body) {
  const Feature* feature = FindFeature(message.method);
  const bool is_whole = feature != nullptr
                            ? message.range || !feature->needs_position
                            : message.command == kRunQuery && (message.range || message.text);
  if (!is_whole)
    return Send(
        Refusal(message.id, Failure::kInvalidParameters, "a parameter is missing or wrong"));
  std::string path = message.method == "workspace/symbol" ? latest_path_ : PathOf(message.uri);
  requests_.push_back({std::move(message), std::move(body), std::move(path)});
  // A file that is not open may have changed too.
  needs_refresh_ = true;
}

void Server::Drop(const std::function<bool(const Request&)>& holds, Failure failure,
                  std::string_view why) {
  std::erase_if(requests_, [&](const Request& request) {
    if (!holds(request)) return false;
    Send(Refusal(request.message.id, failure, why));
    return true;
  });
}

bool Server::Start(Request& request) {
  const Message& message = request.message;
  const Feature* feature = FindFeature(message.method);
  const auto document = documents_.find(request.path);
  if (document == documents_.end() || request.path.ends_with(".cfg")) {
    Send(feature != nullptr
             ? Response(message.id, {"null"})
             : Refusal(message.id, Failure::kRequestFailed, "that is no open file of a program"));
    return true;
  }
  Project& project = programs_.at(roots_.at(request.path)).project;
  const size_t file = project.IndexOf(request.path);
  const Point point = {file,
                       Lines(*document->second.text).OffsetOf(message.range.value_or(Range()).end)};
  Project::Need need = {{file + 1}};
  if (feature == nullptr) {
    need = {message.text ? need.point : point, true};
  } else if (feature->scope == Feature::Scope::kProgram) {
    need.point = {project.files().size()};
  } else if (feature->needs_position) {
    need.at_least = {file, point.bytes + 1};
  }
  if (std::optional<Channel> channel = project.Ask(request.body, need))
    request.channel = *std::move(channel);
  return false;
}

bool Server::Receive(Request& request) {
  if (!request.channel.Fill()) {
    Send(Refusal(request.message.id, Failure::kInternal,
                 "the process that had this request has ended"));
    return true;
  }
  std::optional<Packet> packet = request.channel.Next();
  if (!packet) return false;
  for (size_t count = packet->TakeNumber(); count > 0; --count) Send(packet->TakeText());
  return true;
}

void Server::Replan() {
  Membership membership(options_, documents_, folders_);
  roots_.clear();
  std::map<std::string, Program> programs;
  for (const auto& [path, document] : documents_) {
    const std::string& root = roots_[path] = membership.RootOf(path);
    if (programs.contains(root)) continue;
    auto [files, findings] = membership.Plan(root);
    // λProlog may now find a file that it did not, and is checked whole in any case.
    auto old = programs_.extract(root);
    if (old && old.mapped().project.files() == files &&
        api::LanguageOf(root) == api::Language::kLf) {
      programs.insert(std::move(old)).position->second.findings = std::move(findings);
    } else {
      programs.emplace(root, Program{{std::move(files), documents_, spawn_}, std::move(findings)});
    }
  }
  programs_ = std::move(programs);
  needs_refresh_ = true;
}

void Server::Publish() {
  // A file may be in several programs. If it is open, its own has the say.
  std::map<std::string, std::vector<RawJson>> current;
  for (const auto& [root, program] : programs_) {
    auto diagnostics = program.project.Diagnostics();
    if (root.ends_with(".cfg")) diagnostics[root];
    View view(nullptr, documents_);
    for (const api::Finding& finding : program.findings) {
      const api::Place& place = finding.problem.place;
      diagnostics[IsInFile(place) ? Canonical(place.file) : root].push_back(
          Written(view.Diagnostic(finding)));
    }
    for (auto& [path, list] : diagnostics) {
      const auto own = roots_.find(path);
      if (own == roots_.end() ? !list.empty() : own->second == root)
        current.try_emplace(path, std::move(list));
    }
  }
  for (const auto& [path, list] : current) {
    const auto found = documents_.find(path);
    const Document* document = found != documents_.end() ? &found->second : nullptr;
    Published next = {document != nullptr ? document->uri : UriOfPath(path)};
    next.body = Publication(next.uri, document, list);
    Published& last = published_[path];
    if (!last.uri.empty() && last.uri != next.uri) Send(Publication(last.uri, nullptr, {}));
    if (last.body != next.body) Send(next.body);
    last = std::move(next);
  }
  if (is_checking()) return;
  std::erase_if(published_, [&](const auto& entry) {
    if (current.contains(entry.first)) return false;
    Send(Publication(entry.second.uri, nullptr, {}));
    return true;
  });
}

}  // namespace holt::cli::lsp
