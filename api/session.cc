#include "api/session.h"

#include <utility>

#include "absl/cleanup/cleanup.h"
#include "api/internals.h"
#include "api/query_run.h"
#include "table/kept/kept_tables.h"

namespace holt::api {

Session::Session(Language language, FrontendFactory make_frontend, Listener listener)
    : language_(language),
      make_frontend_(std::move(make_frontend)),
      listener_(std::move(listener)) {
  if (!listener_.progress) return;
  limits_.SetHeartbeat([this] {
    listener_.progress(open_query_ != nullptr ? open_query_->statistics() : Statistics{});
  });
}

Session::~Session() = default;

void Session::SetLimits(const Limits& limits) {
  ApplyLimits(limits, limits_);
  limits_.ClearCancel();
  seconds_per_call_ = limits.cumulative ? std::nullopt : limits.seconds;
  if (kept_ != nullptr && open_query_ == nullptr) kept_->LeaveRoom();
}

void Session::SetMetatheory(Metatheory metatheory) {
  metatheory_ = metatheory == Metatheory::kRefuse ? MetatheoryPolicy::kRefuse
                : metatheory == Metatheory::kSkip ? MetatheoryPolicy::kSkip
                                                  : MetatheoryPolicy::kWarn;
  if (frontend_ != nullptr) frontend_->SetMetatheory(metatheory_);
}

void Session::SetLfOptions(const LfOptions& options) {
  using Layout = holt::LfOptions::Layout;
  lf_options_ = {.unsafe = options.unsafe,
                 .echo = options.echo,
                 .layout = options.layout == LfOptions::Layout::kQuantified ? Layout::kQuantified
                           : options.layout == LfOptions::Layout::kPlain    ? Layout::kPlain
                           : options.layout == LfOptions::Layout::kProgram
                               ? Layout::kProgram
                               : Layout::kWithDirectives,
                 .implicit = options.implicit,
                 .depth = options.depth.value_or(UINT64_MAX),
                 .length = options.length.value_or(UINT64_MAX)};
  if (frontend_ != nullptr) frontend_->SetLfOptions(lf_options_);
}

void Session::DropFiles() {
  if (frontend_ != nullptr) frontend_->DropFiles();
}

void Session::SetFileAccess(const FileAccess& access) {
  file_access_ = {access.allowed, access.search_path};
  if (frontend_ != nullptr) frontend_->SetFileAccess(file_access_);
}

void Session::BeginCall() {
  if (seconds_per_call_) limits_.SetTimeout(seconds_per_call_);
  if (limits_.cancelled()) limits_.Check();
  limits_.Poll();
  if (frontend_ != nullptr) return;
  kept_.reset();
  program_.emplace(limits_);
  kept_ = std::make_unique<KeptTables>(*program_);
  frontend_ = make_frontend_(*program_, *this);
  frontend_->SetMetatheory(metatheory_);
  frontend_->SetLfOptions(lf_options_);
  frontend_->SetFileAccess(file_access_);
}

void Session::CloseQuery() {
  if (open_query_ != nullptr) open_query_->Close();
}

void Session::LoadRest() {
  CloseQuery();
  while (std::unique_ptr<holt::Query> query = frontend_->Load()) {
    QueryRun(shared_from_this(), std::move(query), {}).Close();
  }
}

void Session::DropTables() {
  const absl::Cleanup drop = [this] {
    if (kept_ != nullptr && open_query_ == nullptr) kept_->Clear();
  };
  CloseQuery();
}

Query Session::Start(std::unique_ptr<holt::Query> query, const QueryOptions& options) {
  return Internals::MakeQuery(
      std::make_shared<QueryRun>(shared_from_this(), std::move(query), options));
}

void Session::Warn(const Diagnostic& warning) {
  if (listener_.warning) listener_.warning(ToPublic(warning));
}

void Session::Output(std::string_view text) {
  if (listener_.output) listener_.output(text);
}

void Session::ErrorOutput(std::string_view text) {
  listener_.error_output ? listener_.error_output(text) : Output(text);
}

}  // namespace holt::api
