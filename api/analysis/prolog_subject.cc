// λProlog in both dialects, and grammars.
#include <optional>
#include <stdexcept>
#include <utility>

#include "api/analysis/subject.h"
#include "grammar/parser.h"
#include "lprolog/analysis/recovery.h"
#include "lprolog/frontend.h"

namespace holt::api {
namespace {

// Each costs one more load.
constexpr size_t kMostErrors = 100;

class PrologSubject final : public Subject {
 public:
  using Subject::Subject;
  ~PrologSubject() override { Unload(); }

  void Open(const std::string& path) override {
    path_ = path;
    dialect_ = {.teyjus = path.ends_with(".sig"), .by_files = path.ends_with(".mod")};
  }

  bool Step(size_t bound) override {
    if (session_ != nullptr || bound != SIZE_MAX) return false;
    std::vector<Diagnostic> errors;
    while (true) {
      std::optional<Diagnostic> error = Load([&] { Check(); });
      if (!error) break;
      // What is left may lack something that the whole had, such as a rule.
      const bool is_about_file = error->place.end_line <= 1 && error->place.end_column <= 1;
      if (!errors.empty() && is_about_file && error->code == ErrorCode::kSyntax) break;
      if (error->place.file.empty()) error->place = {path_, 1, 1};
      errors.push_back(*std::move(error));
      if (errors.size() == kMostErrors || !Recover(errors.back())) break;
    }
    recovery_.Complete(index_);
    for (const Diagnostic& error : errors) Report({ToPublic(error)});
    for (const Diagnostic& warning : reporter_.warnings) Report({ToPublic(warning), false});
    return false;
  }

  Trial Run(std::string text, size_t most) override {
    // What is left of it could give wrong answers.
    if (has_error_ || session_ == nullptr)
      throw std::invalid_argument("the program has errors, so it cannot run");
    if (!parser_) return Subject::Run(std::move(text), most);
    session_->SetFileAccess({.allowed = false});
    Trial trial;
    const Status status = session_->Call([&] {
      const auto on_tree = [&](std::string_view tree) {
        trial.answers.push_back({.bindings = {{"tree", std::string(tree)}}});
      };
      const grammar::Outcome outcome =
          parser_->Parse({"<text>", std::move(text)},
                         {.start = parser_->FindStart(""), .bound = most, .on_tree = on_tree});
      trial.is_complete = !outcome.more;
      if (outcome.failure) trial.problem = ToPublic(*outcome.failure);
    });
    if (!status.ok()) trial.problem = status.problem();
    trial.output = std::exchange(output_, {});
    return trial;
  }

  // Those that are read before any error that cannot be passed.
  std::vector<std::string> ListFiles() {
    dialect_ = {};
    for (size_t errors = 0; errors < kMostErrors; ++errors) {
      const auto error = Load([&] { language_->Read(recovery_.Read(path_)); });
      if (!error || !Recover(*error)) break;
    }
    return files_;
  }

 private:
  // Keeps the warnings of a load, with their true places.
  struct Collector : Reporter {
    explicit Collector(PrologSubject& subject) : subject(subject) {}
    void Warn(const Diagnostic& warning) override {
      subject.recovery_.Restore(warnings.emplace_back(warning));
    }
    void Output(std::string_view text) override { subject.session_->Output(text); }

    PrologSubject& subject;
    std::vector<Diagnostic> warnings;
  };

  bool is_grammar() const { return path_.ends_with(".grammar"); }

  void Unload() {
    index_ = {};
    parser_.reset();
    language_ = nullptr;
    session_.reset();
    reporter_.warnings.clear();
  }

  // Runs `work` on a new front end, and returns its error.
  std::optional<Diagnostic> Load(absl::FunctionRef<void()> work) {
    Unload();
    StartSession(Language::kLambdaProlog, [this](Program& program, Reporter&) {
      auto made = is_grammar() ? grammar::MakeLanguage(program, reporter_)
                               : lprolog::MakeFrontend(program, reporter_, dialect_);
      language_ = made.get();
      return made;
    });
    std::optional<Diagnostic> error;
    const Status status = session_->Call([&] {
      language_->SetFileAccess({true, options_.search_path,
                                [this](const std::string& path) { return recovery_.Read(path); }});
      try {
        work();
      } catch (Error& thrown) {
        error = std::move(thrown.diagnostic());
      }
    });
    if (!status.ok()) error = {ErrorCode::kLimit, {}, status.problem().message};
    if (!error) return error;
    recovery_.Restore(*error);
    index_ = {};
    return error;
  }

  void Check() {
    language_->IndexInto(index_);
    if (is_grammar()) {
      parser_.emplace(recovery_.Read(path_), *language_, session_->program()).IndexInto(index_);
    } else {
      language_->Open(recovery_.Read(path_));
      language_->Load();
    }
  }

  // Without a file that it names, a program would have errors everywhere.
  bool Recover(const Diagnostic& error) {
    if (error.code == ErrorCode::kLimit || error.code == ErrorCode::kFile) return false;
    dialect_ = {.teyjus = language_->dialect().teyjus};
    const Result<bool> blanked = session_->Call(
        [&] { return recovery_.Blank(error.place, dialect_.teyjus, session_->limits()); });
    return blanked.ok() && *blanked;
  }

  std::string path_;
  lprolog::Dialect dialect_;
  std::vector<std::string> files_;
  lprolog::Recovery recovery_{[this](const std::string& path) {
    SourceFile source = ReadForAnalysis(path, options_);
    files_.push_back(path);
    return source;
  }};
  Collector reporter_{*this};
  lprolog::Language* language_ = nullptr;  // The front end of the session.
  std::optional<grammar::Parser> parser_;
};

}  // namespace

std::unique_ptr<Subject> MakePrologSubject(const AnalysisOptions& options) {
  return std::make_unique<PrologSubject>(options);
}

Analysis::Listing ListAccumulated(const std::string& path, const AnalysisOptions& options) {
  PrologSubject subject(options);
  subject.Open(path);
  return {subject.ListFiles()};
}

}  // namespace holt::api
