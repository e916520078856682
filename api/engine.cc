#include "holt/engine.h"

#include <stdexcept>
#include <utility>

#include "absl/strings/ascii.h"
#include "api/given.h"
#include "api/internals.h"
#include "api/query_run.h"
#include "api/session.h"
#include "lf/frontend.h"
#include "lprolog/frontend.h"
#include "support/suggest.h"

namespace holt::api {
namespace {

Session::FrontendFactory FactoryFor(Language language) {
  if (language == Language::kLf) return lf::MakeFrontend;
  const lprolog::Dialect dialect = {.teyjus = language == Language::kTeyjus,
                                    .by_files = language == Language::kLambdaProlog};
  return [dialect](Program& program, Reporter& reporter) -> std::unique_ptr<Frontend> {
    return lprolog::MakeFrontend(program, reporter, dialect);
  };
}

}  // namespace

std::string_view Version() { return HOLT_VERSION; }

std::optional<Language> LanguageOf(std::string_view path) {
  const std::string name = absl::AsciiStrToLower(std::string(path));
  for (const std::string_view extension : {".elf", ".quy", ".thm", ".cfg"}) {
    if (name.ends_with(extension)) return Language::kLf;
  }
  if (name.ends_with(".elpi") || name.ends_with(".mod")) return Language::kLambdaProlog;
  return std::nullopt;
}

Engine::Engine(Language language, Listener listener)
    : session_(std::make_shared<Session>(language, FactoryFor(language), std::move(listener))) {}

void Engine::SetLimits(const Limits& limits) { session_->SetLimits(limits); }
void Engine::SetMetatheory(Metatheory metatheory) { session_->SetMetatheory(metatheory); }
void Engine::SetFileAccess(const FileAccess& access) { session_->SetFileAccess(access); }
void Engine::SetLfOptions(const LfOptions& options) { session_->SetLfOptions(options); }
void Engine::DropFiles() { session_->DropFiles(); }
void Engine::Cancel() { session_->limits().Cancel(); }

Status Engine::OpenFile(const std::string& path) {
  return session_->Call([&] {
    session_->CloseQuery();
    session_->frontend().Open(SourceFile::Read(path));
  });
}

Status Engine::OpenText(std::string text, std::string name) {
  return session_->Call([&] {
    session_->CloseQuery();
    session_->frontend().Open(SourceFile(std::move(name), std::move(text)));
  });
}

Status Engine::LoadFile(const std::string& path) {
  const Status opened = OpenFile(path);
  return opened.ok() ? Guard([&] { session_->LoadRest(); }) : opened;
}

Status Engine::LoadText(std::string text, std::string name) {
  const Status opened = OpenText(std::move(text), std::move(name));
  return opened.ok() ? Guard([&] { session_->LoadRest(); }) : opened;
}

Result<std::optional<Query>> Engine::NextQuery(const QueryOptions& options) {
  return session_->Call([&]() -> std::optional<Query> {
    session_->CloseQuery();
    std::unique_ptr<holt::Query> query = session_->frontend().Load();
    if (query == nullptr) return std::nullopt;
    return session_->Start(std::move(query), options);
  });
}

Result<Query> Engine::Ask(std::string goal, const QueryOptions& options,
                          const std::map<std::string, Term>& values) {
  return session_->Call([&] {
    session_->LoadRest();
    const std::vector<GivenValue> given = ToData(values, session_->limits());
    Query query = session_->Start(
        session_->frontend().ReadQueryWith(SourceFile("<query>", goal), given), options);
    QueryRun& run = Internals::Of(query);
    run.set_text(std::move(goal));
    if (run.keeps_witnesses()) run.set_values(EncodeValues(given));
    return query;
  });
}

Status Engine::AddFacts(const std::vector<Fact>& facts) {
  return session_->Call([&] {
    session_->LoadRest();
    std::vector<GivenFact> given = ToData(facts, session_->limits());
    SourceFile shown = ShowFacts(given, session_->limits());
    session_->frontend().AddFacts(std::move(shown), given);
  });
}

Status Engine::DropTables() {
  return Guard([&] { session_->DropTables(); });
}

Result<std::vector<std::string>> Engine::Names() {
  return session_->Call([&] { return session_->frontend().Names(); });
}

Result<std::string> Engine::Describe(std::string_view name) {
  return session_->Call([&] {
    if (auto declaration = session_->frontend().Describe(name)) return *std::move(declaration);
    NearestName nearest(name);
    for (const std::string& declared : session_->frontend().Names()) nearest.Offer(declared);
    throw std::invalid_argument("'" + std::string(name) + "' is not declared" + nearest.Hint());
  });
}

Result<std::string> Engine::Signature() {
  return session_->Call([&] { return session_->frontend().PrintSignature(); });
}

Result<std::optional<Problem>> Engine::Unverified() {
  return session_->Call([&] {
    const std::optional<Diagnostic> unverified = session_->frontend().Unverified();
    return unverified ? std::optional(ToPublic(*unverified)) : std::nullopt;
  });
}

}  // namespace holt::api
