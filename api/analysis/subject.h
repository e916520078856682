// The program that an Analysis checks, in one language.
#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "api/session.h"
#include "frontend/source_index.h"
#include "holt/analysis.h"

namespace holt::api {

// The methods that Analysis has too mean the same, but may throw.
class Subject {
 public:
  // `options` outlives it.
  explicit Subject(const AnalysisOptions& options) : options_(options) {}
  virtual ~Subject() = default;
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;

  virtual void Open(const std::string& path) = 0;
  virtual bool Step(size_t bound) = 0;
  virtual size_t bytes_read() const { return 0; }
  virtual void Revise() {}
  virtual void Finish() {}
  virtual Trial StepAndRun(size_t most);
  virtual Trial Run(std::string text, size_t most);
  // Whether a name can be used only after its declaration, and hides earlier ones.
  virtual bool is_sequential() const { return false; }

  const SourceIndex& index() const { return index_; }
  // Starts the clock again.
  void Rewind() const;

 protected:
  // Replaces `session_` by a new one, which has the options.
  void StartSession(Language language, Session::FrontendFactory make_frontend);
  void Report(const Finding& finding);
  // Requires that no other query is open.
  Trial Try(std::unique_ptr<holt::Query> query, size_t most);

  const AnalysisOptions& options_;
  SourceIndex index_;
  std::shared_ptr<Session> session_;
  std::string output_;
  bool has_error_ = false;
};

// A problem that kept a trial from starting becomes its own.
Trial TrialOf(Result<Trial> result);

// The unsaved text if there is any, or else the file. Throws Error, and never waits for a pipe.
SourceFile ReadForAnalysis(const std::string& path, const AnalysisOptions& options,
                           bool* is_unsaved = nullptr);

std::unique_ptr<Subject> MakeLfSubject(const AnalysisOptions& options);
std::unique_ptr<Subject> MakePrologSubject(const AnalysisOptions& options);
Analysis::Listing ListConfiguration(const std::string& path, const AnalysisOptions& options);
Analysis::Listing ListAccumulated(const std::string& path, const AnalysisOptions& options);

}  // namespace holt::api
