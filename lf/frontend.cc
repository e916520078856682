#include "lf/frontend.h"

#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "lf/answers/fingerprint.h"
#include "lf/data_reader.h"
#include "lf/declaration_reader.h"
#include "lf/modes/mode_reader.h"
#include "lf/query_reader.h"
#include "lf/syntax/file_queue.h"
#include "lf/syntax/untyped_printer.h"
#include "lf/workspace.h"

namespace holt::lf {
namespace {

constexpr size_t kLongestUntypedText = 4000;

std::string_view DirectiveOf(Fixity::Kind kind) {
  switch (kind) {
    case Fixity::kLeft:
      return "%infix left ";
    case Fixity::kRight:
      return "%infix right ";
    case Fixity::kNonassociative:
      return "%infix none ";
    case Fixity::kPrefix:
      return "%prefix ";
    default:
      return "%postfix ";
  }
}

class LfFrontend : public Language {
 public:
  LfFrontend(Program& program, Reporter& reporter);
  ~LfFrontend() override;

  Workspace& workspace() override { return workspace_; }
  void Open(SourceFile source) override;
  std::unique_ptr<Query> Load() override;
  std::unique_ptr<Query> ReadQueryWith(SourceFile text,
                                       std::span<const GivenValue> values) override;
  void AddFacts(SourceFile shown, std::span<const GivenFact> facts) override {
    DeclareFacts(workspace_, sources_.emplace_back(std::move(shown)), facts);
  }
  size_t ImplicitArity(Symbol constant) const override {
    return workspace_.signature.Contains(constant) ? workspace_.signature[constant].implicit : 0;
  }

  std::vector<std::string> Names() const override;
  std::optional<std::string> Describe(std::string_view name) const override;
  std::string Describe(Symbol symbol) const override;
  std::string PrintSignature() const override;
  std::optional<Diagnostic> Unverified() const override {
    return workspace_.metatheory.Unverified();
  }
  void SetMetatheory(MetatheoryPolicy policy) override { workspace_.metatheory.set_policy(policy); }
  void SetLfOptions(const LfOptions& options) override { workspace_.options = options; }
  void DropFiles() override;
  Place PlaceOf(ClauseId clause) const override {
    return workspace_.signature[workspace_.program.name(clause)].origin.place();
  }
  std::optional<uint64_t> Fingerprint() override { return fingerprint_.Current(); }

 private:
  std::deque<SourceFile> sources_;  // Names and origins point into these.
  Workspace workspace_;
  SignatureFingerprint fingerprint_{workspace_.signature};
  FileQueue queue_{[this](const Diagnostic& warning) { workspace_.reporter.Warn(warning); }};
  std::optional<Parser> parser_;
};

LfFrontend::LfFrontend(Program& program, Reporter& reporter) : workspace_(program, reporter) {
  program.SetSubordination(
      [this](Symbol inner, Symbol outer) { return workspace_.subordination.Holds(inner, outer); });
  program.SetPrinter([this](Term term) {
    const Store::Scope scope(workspace_.store);
    Printer printer(workspace_.signature);
    printer.set_length_limit(kLongestUntypedText);
    return UntypedPrinter(workspace_.signature, workspace_.program.symbols(), printer).Show(term);
  });
}

LfFrontend::~LfFrontend() {
  workspace_.program.SetSubordination(nullptr);
  workspace_.program.SetPrinter(nullptr);
}

void LfFrontend::DropFiles() {
  parser_.reset();
  queue_.Clear();
  workspace_.query_failed = false;
}

void LfFrontend::Open(SourceFile source) {
  if (workspace_.query_failed) DropFiles();
  queue_.Push(std::move(source));
}

std::unique_ptr<Query> LfFrontend::Load() {
  if (workspace_.query_failed) DropFiles();
  try {
    while (true) {
      if (!parser_) {
        std::optional<SourceFile> next = queue_.Pop();
        if (!next) return nullptr;
        parser_.emplace(sources_.emplace_back(*std::move(next)), workspace_.signature);
      }
      if (std::unique_ptr<Query> query = ReadDeclarations(workspace_, *parser_)) return query;
      if (const auto unread = parser_->UnreadText()) workspace_.reporter.Warn(*unread);
      parser_.reset();
    }
  } catch (...) {
    DropFiles();
    throw;
  }
}

std::unique_ptr<Query> LfFrontend::ReadQueryWith(SourceFile text,
                                                 std::span<const GivenValue> values) {
  workspace_.store.ClearScratch();
  Parser parser(sources_.emplace_back(std::move(text)), workspace_.signature);
  return ReadGoal(workspace_, parser, values);
}

std::vector<std::string> LfFrontend::Names() const {
  const Signature& signature = workspace_.signature;
  std::vector<std::string> names;
  for (const Symbol symbol : signature.symbols()) {
    if (!signature.IsShadowed(symbol)) names.emplace_back(signature.NameOf(symbol));
  }
  return names;
}

std::optional<std::string> LfFrontend::Describe(std::string_view name) const {
  const Symbol symbol = workspace_.signature.Find(name);
  if (symbol == Symbol::kNone) return std::nullopt;
  return Describe(symbol);
}

std::string LfFrontend::PrintSignature() const {
  std::string text;
  for (const Symbol symbol : workspace_.signature.symbols())
    text.append(Describe(symbol)).append("\n");
  return text;
}

std::string LfFrontend::Describe(Symbol symbol) const {
  const Signature& signature = workspace_.signature;
  const Constant& constant = signature[symbol];
  if (constant.role == Constant::Role::kBlock) {
    const auto [begin, end] = constant.origin.span;
    return std::string(constant.origin.file->text().substr(begin, end - begin)) + ".";
  }
  const LfOptions& options = workspace_.options;
  std::string text = Printer(signature, options).Declaration(symbol, options.layout);
  if (options.layout != LfOptions::Layout::kWithDirectives) return text;
  const auto add = [&](std::string_view directive) {
    text.append("\n").append(directive).append(signature.NameOf(symbol)).append(".");
  };
  if (const Fixity fixity = constant.fixity; fixity.kind != Fixity::kNonfix) {
    add(std::string(DirectiveOf(fixity.kind)) + std::to_string(fixity.precedence) + " ");
  }
  if (const auto mode = workspace_.modes.find(symbol); mode != workspace_.modes.end()) {
    text.append("\n").append(PrintMode(signature, mode->second));
  }
  const PredicateTraits& traits = workspace_.program.traits(symbol);
  if (traits.tabled) add("%tabled ");
  if (traits.keeps_table) add("%keepTable ");
  if (traits.deterministic) add("%deterministic ");
  return text;
}

}  // namespace

std::unique_ptr<Language> MakeFrontend(Program& program, Reporter& reporter) {
  return std::make_unique<LfFrontend>(program, reporter);
}

}  // namespace holt::lf
