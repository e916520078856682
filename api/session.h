// What is behind an Engine: a program, the front end that fills it, and its open query.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "api/guard.h"
#include "engine/program.h"
#include "frontend/frontend.h"
#include "holt/engine.h"
#include "support/file.h"
#include "support/limits.h"

namespace holt::api {

class Session : public Reporter, public std::enable_shared_from_this<Session> {
 public:
  using FrontendFactory = std::function<std::unique_ptr<Frontend>(Program&, Reporter&)>;
  // `language` is that of the syntax in which hints are given.
  Session(Language language, FrontendFactory make_frontend, Listener listener);
  ~Session() override;

  Language language() const { return language_; }
  holt::Limits& limits() { return limits_; }
  void SetLimits(const Limits& limits);
  void SetMetatheory(Metatheory metatheory);
  void SetLfOptions(const LfOptions& options);
  void DropFiles();
  void SetFileAccess(const FileAccess& access);

  // Runs one call of the public API under the limits, and turns what it throws into a value.
  template <typename Work>
  auto Call(Work work) {
    return Guard([&] {
      const WaitLimit wait_limit([this] { limits_.Check(); });
      BeginCall();
      return work();
    });
  }

  // Valid within Call.
  Program& program() { return *program_; }
  Frontend& frontend() { return *frontend_; }

  // Ends the open query. The program may change only after this. Throws Error.
  void CloseQuery();
  // Loads the rest of the open files, and skips their queries other than `%solve`. Throws Error.
  void LoadRest();
  void DropTables();  // Closes the open query first. Throws Error.
  // Makes `query`, which the front end has just read, the open query.
  Query Start(std::unique_ptr<holt::Query> query, const QueryOptions& options);

  void Warn(const Diagnostic& warning) override;
  void Output(std::string_view text) override;
  void ErrorOutput(std::string_view text) override;

 private:
  friend class QueryRun;
  void BeginCall();

  Language language_;
  FrontendFactory make_frontend_;
  Listener listener_;
  holt::Limits limits_;
  std::optional<double> seconds_per_call_;
  MetatheoryPolicy metatheory_ = MetatheoryPolicy::kWarn;
  holt::LfOptions lf_options_;
  holt::FileAccess file_access_;
  // Made by the first call, so that making an Engine cannot fail.
  std::optional<Program> program_;
  std::unique_ptr<Frontend> frontend_;
  std::unique_ptr<KeptTables> kept_;
  uint64_t file_query_count_ = 0;
  uint64_t goal_count_ = 0;
  QueryRun* open_query_ = nullptr;  // Kept by QueryRun, which holds this session alive.
};

}  // namespace holt::api
