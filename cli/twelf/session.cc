#include "cli/twelf/session.h"

#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "cli/twelf/messages.h"

namespace holt::cli::twelf {

Session::Session(Client& client, const Parameters& parameters, const api::Limits& limits)
    : client_(client), parameters_(parameters), limits_(limits) {
  Reset();
}

void Session::Reset() {
  cancellable_ = nullptr;
  engine_ = std::make_unique<api::Engine>(
      api::Language::kLf,
      api::Listener{.warning =
                        [this](const api::Problem& warning) {
                          client_.Write(ShowProblem("Warning", warning));
                        },
                    .output = [this](std::string_view text) { client_.Write(text); },
                    .progress = [this](const api::Statistics&) { client_.Flush(); }});
  cancellable_ = engine_.get();
  engine_->SetMetatheory(api::Metatheory::kRefuse);
  reported_unverified_.clear();
  Begin();
}

void Session::Begin() {
  engine_->SetLfOptions(parameters_.ForEngine(Layout::kQuantified));
  // This forgets a Cancel, which may be of this very command.
  engine_->SetLimits(limits_);
  if (client_.interrupted()) engine_->Cancel();
}

void Session::Cancel() {
  if (api::Engine* engine = cancellable_) engine->Cancel();
}

void Session::Say(Chatter level, std::string_view text) {
  if (parameters_.Shows(level)) client_.Write(text);
}

api::Status Session::Announce(const std::string& path, absl::FunctionRef<api::Status()> work) {
  if (!parameters_.Shows(Chatter::kFileBrackets)) {
    Say(Chatter::kFileNames, "[Loading file " + path + " ...]\n");
  }
  Say(Chatter::kFileBrackets, "[Opening file " + path + "]\n");
  api::Status status = work();
  Say(Chatter::kFileBrackets, "[Closing file " + path + "]\n");
  return status;
}

api::Status Session::LoadFile(const std::string& path) {
  const api::Status opened = engine_->OpenFile(path);
  return opened.ok() ? Announce(path, [this] { return LoadOpenFile(); }) : opened;
}

api::Status Session::ReadDeclaration() {
  std::optional<std::string> text = ReadSentence(client_);
  if (client_.interrupted()) return Interruption();
  if (!text) return api::Problem{"syntax", "there is no declaration"};
  Begin();
  const api::Status opened = engine_->OpenText(*std::move(text), std::string(kClientFile));
  return opened.ok() ? LoadOpenFile() : opened;
}

api::Status Session::LoadOpenFile() {
  const api::QueryOptions options = parameters_.ForQuery();
  api::Status status;
  while (status.ok()) {
    api::Result<std::optional<api::Query>> next = engine_->NextQuery(options);
    if (next.ok() && !next->has_value()) return status;
    status = next.ok() ? RunFileQuery(**next) : next.problem();
  }
  engine_->DropFiles();
  return status;
}

api::Status Session::RunFileQuery(api::Query& query) {
  // The constants that a %solve defines are echoed as it is closed.
  if (query.kind() == "solve") return query.Close();
  if (query.state() == api::Query::State::kStopped) {
    Say(Chatter::kDeclarations, "Skipping query (bound = 0)\n");
  }
  const bool shows_answers = parameters_.Shows(Chatter::kDeclarations);
  while (true) {
    const api::Result<bool> found = query.Next();
    if (!found.ok()) return found.problem();
    if (!*found) break;
    if (!shows_answers) continue;
    client_.Write(absl::StrCat("---------- Solution ", query.answer_count(), " ----------\n"));
    if (api::Status printed = PrintAnswer(query); !printed.ok()) return printed;
  }
  if (query.kind() == "querytabled") {
    const bool is_complete = query.state() == api::Query::State::kComplete;
    Say(Chatter::kDeclarations,
        is_complete ? "Tabled evaluation COMPLETE\n" : "Tabled evaluation NOT COMPLETE\n");
  }
  api::Status closed = query.Close();
  if (closed.ok()) Say(Chatter::kDeclarations, "____________________________________________\n\n");
  return closed;
}

api::Status Session::PrintAnswer(api::Query& query) {
  const api::Result<api::Answer> answer = query.Read();
  if (!answer.ok()) return answer.problem();
  client_.Write(ShowAnswer(*answer));
  return {};
}

api::Status Session::ReportUnverified() {
  const api::Result<std::optional<api::Problem>> unverified = engine_->Unverified();
  if (!unverified.ok()) return unverified.problem();
  const std::optional<api::Problem>& warning = *unverified;
  if (warning && warning->message != reported_unverified_) {
    reported_unverified_ = warning->message;
    client_.Write(ShowProblem("Warning", *warning));
  }
  return {};
}

api::Status Session::PrintDeclaration(std::string_view name) {
  const api::Result<std::string> text = engine_->Describe(name);
  if (!text.ok() && text.problem().code == "usage") {
    return Refusal(std::string(name) + " has not been declared");
  }
  if (!text.ok()) return text.problem();
  client_.Write(*text + "\n");
  return {};
}

api::Status Session::PrintSignature(Layout layout) {
  engine_->SetLfOptions(parameters_.ForEngine(layout));
  const api::Result<std::string> text = engine_->Signature();
  if (!text.ok()) return text.problem();
  client_.Write(*text);
  return {};
}

api::Status Session::Top(api::Strategy strategy) {
  while (true) {
    client_.Write("?- ");
    std::optional<std::string> goal = ReadSentence(client_);
    const api::Result<Next> next = goal ? Converse(*std::move(goal), strategy) : Next::kLeave;
    if (next.ok() && *next == Next::kLeave) break;
    if (next.ok()) continue;
    if (client_.interrupted()) return next.problem();
    client_.Write(ShowProblem("Error", next.problem()));
  }
  client_.Write("\n");
  return {};
}

api::Result<Session::Next> Session::Converse(std::string goal, api::Strategy strategy) {
  Begin();
  api::QueryOptions options = parameters_.ForQuery();
  options.strategy = strategy;
  api::Result<api::Query> query = engine_->Ask(std::move(goal), options);
  if (!query.ok()) return query.problem();
  Say(Chatter::kDeclarations, "Solving...\n");
  while (true) {
    const api::Result<bool> found = query->Next();
    if (!found.ok()) return found.problem();
    if (!*found) break;
    if (parameters_.Shows(Chatter::kDeclarations)) {
      if (const api::Status printed = PrintAnswer(*query); !printed.ok()) return printed.problem();
    }
    client_.Write("More? ");
    const std::string reply = client_.ReadLine().value_or("q");
    const std::string_view letter = std::string_view(reply).substr(0, 1);
    if (letter == "q" || letter == "Q") return Next::kLeave;
    if (letter != "y" && letter != "Y" && letter != ";") return Next::kQuery;
    Begin();
  }
  client_.Write("No more solutions\n");
  return Next::kQuery;
}

}  // namespace holt::cli::twelf
