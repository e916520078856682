#include "lprolog/frontend.h"

#include <algorithm>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "lprolog/builtins/constraints.h"
#include "lprolog/loader.h"
#include "lprolog/syntax/data.h"
#include "lprolog/syntax/declarations.h"
#include "lprolog/syntax/printer.h"
#include "lprolog/syntax/reader.h"
#include "lprolog/teyjus/choice.h"
#include "lprolog/teyjus/formulas.h"
#include "lprolog/teyjus/modules.h"
#include "support/check.h"
#include "support/stack.h"

namespace holt::lprolog {
namespace {

// Shows stored terms as the user would write them.
struct Style {
  Printer NewPrinter() const { return {program.symbols(), program.limits(), notation}; }
  Term Written(Term stored) const {
    return notation == nullptr ? stored : notation->Written(stored, program.terms());
  }

  Program& program;
  const Notation* notation;  // Null in Elpi's dialect.
};

class GoalQuery final : public Query {
 public:
  GoalQuery(Style style, Translation goal, Place place) : style_(style), names_(goal.slot_names) {
    plan_.place = std::move(place);
    plan_.counts_refuted = style.notation != nullptr;
    plan_.goal = {goal.term, std::vector<Symbol>(names_.size(), Symbol::kNone)};
  }

  const QueryPlan& plan() const override { return plan_; }

  // λProlog has no proof terms.
  PrintedAnswer Print(const Solution& solution, const Witness*, bool) override {
    Printer printer = style_.NewPrinter();
    printer.Reserve(names_);
    PrintedAnswer answer;
    for (size_t slot = 0; slot < names_.size(); ++slot) {
      if (names_[slot].empty()) continue;
      const Term value = style_.Written(solution.values[slot]);
      answer.bindings.push_back({std::string(names_[slot]), printer.Show(value), value});
    }
    for (const Term equation : solution.constraints) {
      if (ShownConstraint::Is(equation)) {
        answer.constraints.push_back(ShowConstraint(printer, equation));
        continue;
      }
      const std::string left = printer.ShowOperand(style_.Written(equation.argument(0)));
      answer.constraints.push_back(left + " = " +
                                   printer.ShowOperand(style_.Written(equation.argument(1))));
    }
    return answer;
  }

  // A goal expects no number of answers, and defines nothing.
  void Finish(uint64_t) override {}

 private:
  Style style_;
  std::span<const std::string_view> names_;
  QueryPlan plan_;
};

class LambdaProlog final : public Language {
 public:
  LambdaProlog(Program& program, Reporter& reporter, Dialect dialect)
      : program_(program),
        workspace_{pool_, program.limits(), reporter, dialect},
        reader_(workspace_) {
    if (!dialect.by_files) loader();
    program.SetPrinter(
        [this](Term term) { return style().NewPrinter().Show(style().Written(term)); });
    program.SetLocator([this](const Backtrace& backtrace) {
      return Locate(backtrace, loader().installed(), program_.symbols()).place();
    });
  }

  const Dialect& dialect() const override { return workspace_.dialect; }
  void SetFileAccess(const FileAccess& access) override { workspace_.files = access; }
  void IndexInto(SourceIndex& index) override { workspace_.index = &index; }

  void Open(SourceFile source) override { open_.push_back(std::move(source)); }

  std::unique_ptr<Query> Load() override {
    // Every phase recurses as deep as the longest list. On one large stack they share its pages.
    constexpr size_t kLargeFile = size_t{128} << 10;
    const auto is_large = [](const SourceFile& file) { return file.text().size() > kLargeFile; };
    if (std::any_of(open_.begin(), open_.end(), is_large)) {
      OnFreshStack([&] { LoadOpenFiles(); });
    } else if (!open_.empty()) {
      LoadOpenFiles();
    }
    return nullptr;
  }

  std::vector<Declaration> Read(SourceFile source) override {
    std::vector<Declaration> declarations;
    ReadInto(declarations, std::move(source));
    return declarations;
  }

  void Add(std::vector<Declaration> declarations) override {
    loader().Add(declarations);
    reader_.Commit();
    if (modules_) modules_->Commit();
    added_.push_back(std::move(declarations));
  }

  void Install() override { loader().Install(); }

  std::unique_ptr<Language> Superseded(Program& program, Reporter& reporter) const override {
    Dialect dialect = workspace_.dialect;
    // The first release had only Elpi's dialect.
    if (dialect.teyjus) throw Error(ErrorCode::kCertificate, "there is no earlier library");
    dialect.superseded = true;
    std::unique_ptr<Language> copy = MakeFrontend(program, reporter, dialect);
    for (const std::vector<Declaration>& declarations : added_) copy->Add(declarations);
    return copy;
  }

  void AddFacts(SourceFile shown, std::span<const GivenFact> facts) override {
    const SourceFile& file = reader_.Keep(std::move(shown));
    std::vector<Declaration> clauses;
    clauses.reserve(facts.size());
    for (const GivenFact& fact : facts) {
      clauses.push_back(ClauseOf(fact, file, workspace_, vocabulary()));
    }
    Add(std::move(clauses));
  }

  std::unique_ptr<Query> ReadQueryWith(SourceFile text,
                                       std::span<const GivenValue> values) override {
    const Expression* goal = ParseQuery(reader_.Keep(std::move(text)), workspace_, vocabulary());
    goal = WithValues(*goal, values, workspace_, vocabulary());
    if (modules_) goal = StandardQuery(*goal, workspace_);
    return std::make_unique<GoalQuery>(style(), loader().CompileQuery(*goal), goal->at.place());
  }

  Pool& pool() override { return pool_; }

  std::optional<Symbol> Find(std::string_view text) override {
    const Name& name = loader().signature().Lookup(FullName(text, &Vocabulary::FindConstant));
    const Constant* constant = name.own.empty() ? name.standard : name.own.back();
    return constant == nullptr ? std::nullopt : std::optional(constant->symbol);
  }

  Place PlaceOf(ClauseId clause) const override {
    const CompiledRule* rule = loader().installed().Find(clause);
    return rule == nullptr ? Place() : rule->rule.head->at.place();
  }

  std::vector<std::string> Names() const override {
    return vocabulary() != nullptr ? vocabulary()->ConstantNames() : loader().signature().Names();
  }

  std::optional<std::string> Describe(std::string_view name) const override {
    Signature& signature = loader().signature();
    std::string text = signature.type_table().Describe(FullName(name, &Vocabulary::FindType));
    const Name& entry = signature.Lookup(FullName(name, &Vocabulary::FindConstant));
    for (const Constant* constant : Signature::Candidates(entry, Author::kUser)) {
      text += (text.empty() ? "" : "\n") + signature.Describe(*constant);
    }
    return text.empty() ? std::nullopt : std::optional(text);
  }

  std::string PrintSignature() const override {
    Signature& signature = loader().signature();
    std::string text;
    for (const std::string_view name : signature.type_table().names()) {
      text += signature.type_table().Describe(name) + "\n";
    }
    for (const Constant* constant : signature.user_constants()) {
      text += signature.Describe(*constant) + "\n";
    }
    for (const CompiledRule* rule : loader().clauses().InOrder()) {
      if (rule->author != Author::kUser) continue;
      Printer printer = style().NewPrinter();
      printer.NameSlots(rule->translation.slot_names);
      const Term clause = style().Written(rule->translation.term);
      const std::string block = loader().constraints().ShowRule(rule->rule.head, clause, printer);
      text += (block.empty() ? printer.Show(clause) + "." : block) + "\n";
    }
    return text;
  }

  // Nothing in this language is read without being checked.
  std::optional<Diagnostic> Unverified() const override { return std::nullopt; }

 private:
  // Its first use settles the dialect.
  Loader& loader() const {
    if (loader_) return *loader_;
    loader_.emplace(workspace_, program_);
    if (!workspace_.dialect.teyjus) return *loader_;
    modules_.emplace(workspace_, reader_, loader_->signature().Names());
    loader_->runtime().term_reader() = [this](std::string text) {
      return ReadTerm(std::move(text));
    };
    return *loader_;
  }

  Style style() const {
    return {program_, vocabulary() != nullptr ? &loader().runtime().notation() : nullptr};
  }
  // Null in Elpi's dialect.
  const Vocabulary* vocabulary() const {
    loader();
    return modules_ ? &modules_->visible() : nullptr;
  }
  template <typename FindWord>
  std::string_view FullName(std::string_view name, FindWord find) const {
    if (vocabulary() == nullptr) return name;
    const Vocabulary::Word* word = (vocabulary()->*find)(name);
    return word != nullptr ? word->full : "";
  }

  Runtime::TypedTerm ReadTerm(std::string text) const {
    const SourceFile file("<input>", std::move(text));
    Pool pool;
    Workspace scratch = {pool, workspace_.limits, workspace_.reporter, workspace_.dialect};
    Parser parser(file, WholeOf(file), scratch, vocabulary());
    const Expression* term = parser.Term();
    if (!parser.token().Is(".")) parser.Expected("a full stop");
    return loader().CompileTerm(*term, scratch);
  }

  void ReadInto(std::vector<Declaration>& declarations, SourceFile source) {
    if (vocabulary() != nullptr) return modules_->Read(std::move(source), declarations);
    reader_.Read(std::move(source), declarations);
  }

  void LoadOpenFiles() {
    std::vector<SourceFile> files = std::exchange(open_, {});
    if (!loader_) {
      workspace_.dialect.teyjus =
          PrefersTeyjus(files, workspace_.files, workspace_.limits, workspace_.reporter);
    }
    const absl::Cleanup unread_on_error = [&] {
      reader_.Rollback();
      if (modules_) modules_->Rollback();
    };
    std::vector<Declaration> declarations;
    for (SourceFile& source : files) ReadInto(declarations, std::move(source));
    Add(std::move(declarations));
  }

  Program& program_;
  Pool pool_;
  // Even to look a name up may settle the dialect, and load a part of the library.
  mutable Workspace workspace_;
  mutable Reader reader_;
  mutable std::optional<Loader> loader_;
  mutable std::optional<Modules> modules_;  // In Teyjus's dialect.
  std::vector<SourceFile> open_;
  std::vector<std::vector<Declaration>> added_;  // By each Add that succeeded.
};

}  // namespace

std::unique_ptr<Language> MakeFrontend(Program& program, Reporter& reporter, Dialect dialect) {
  HOLT_ASSERT(program.clause_count() == 0);
  return std::make_unique<LambdaProlog>(program, reporter, dialect);
}

}  // namespace holt::lprolog
