#include "api/analysis/subject.h"

#include <filesystem>
#include <stdexcept>
#include <utility>

namespace holt::api {

SourceFile ReadForAnalysis(const std::string& path, const AnalysisOptions& options,
                           bool* is_unsaved) {
  std::optional<std::string> text = options.unsaved ? options.unsaved(path) : std::nullopt;
  if (is_unsaved != nullptr) *is_unsaved = text.has_value();
  if (text) return {path, *std::move(text)};
  std::error_code ignored;
  if (path == "-" || std::filesystem::is_other(path, ignored)) {
    throw Error(ErrorCode::kFile, "cannot read " + path + ": it is not a regular file");
  }
  return SourceFile::Read(path);
}

Trial TrialOf(Result<Trial> result) {
  return result.ok() ? std::move(*result) : Trial{.problem = result.problem()};
}

void Subject::StartSession(Language language, Session::FrontendFactory make_frontend) {
  constexpr size_t kLongestOutput = 4000;
  Listener listener = {.output = [this](std::string_view text) {
    if (output_.size() < kLongestOutput) output_ += FirstCodePoints(text, kLongestOutput);
  }};
  if (options_.progress) listener.progress = [this](const Statistics&) { options_.progress(); };
  session_ = std::make_shared<Session>(language, std::move(make_frontend), std::move(listener));
  session_->SetLimits(options_.limits);
}

void Subject::Rewind() const {
  if (session_ != nullptr) session_->SetLimits(options_.limits);
}

void Subject::Report(const Finding& finding) {
  has_error_ = has_error_ || finding.is_error;
  if (options_.found) options_.found(finding);
}

Trial Subject::Try(std::unique_ptr<holt::Query> parsed, size_t most) {
  session_->SetFileAccess({.allowed = false});
  Query query = session_->Start(std::move(parsed), {});
  Trial trial;
  const auto succeeds = [&](const auto& result) {
    if (!result.ok()) trial.problem = result.problem();
    return result.ok();
  };
  while (trial.answers.size() < most) {
    const Result<bool> found = query.Next();
    if (!succeeds(found) || !*found) break;
    Result<Answer> answer = query.Read();
    if (!succeeds(answer)) break;
    trial.answers.push_back(std::move(*answer));
  }
  trial.is_complete = query.state() == Query::State::kComplete;
  if (!trial.problem) succeeds(query.Close());
  trial.output = std::exchange(output_, {});
  return trial;
}

Trial Subject::StepAndRun(size_t /*most*/) {
  throw std::invalid_argument("the next declaration is not a query");
}

Trial Subject::Run(std::string text, size_t most) {
  return TrialOf(session_->Call([&] {
    return Try(session_->frontend().ReadQuery(SourceFile("<query>", std::move(text))), most);
  }));
}

}  // namespace holt::api
