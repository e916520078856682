#include "lprolog/frontend.h"

#include <algorithm>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "lprolog/loader.h"
#include "lprolog/syntax/declarations.h"
#include "lprolog/syntax/printer.h"
#include "lprolog/syntax/reader.h"
#include "support/check.h"
#include "support/stack.h"

namespace holt::lprolog {
namespace {

class GoalQuery final : public Query {
 public:
  GoalQuery(const Program& program, Translation goal, Place place)
      : program_(program), names_(goal.slot_names) {
    plan_.place = std::move(place);
    plan_.goal = {goal.term, std::vector<Symbol>(names_.size(), Symbol::kNone)};
  }

  const QueryPlan& plan() const override { return plan_; }

  // λProlog has no proof terms.
  PrintedAnswer Print(const Solution& solution, const Witness*, bool) override {
    Printer printer(program_.symbols(), program_.limits());
    printer.Reserve(names_);
    PrintedAnswer answer;
    for (size_t slot = 0; slot < names_.size(); ++slot) {
      if (names_[slot].empty()) continue;
      const Term value = solution.values[slot];
      answer.bindings.push_back({std::string(names_[slot]), printer.Show(value), value});
    }
    for (const Term equation : solution.constraints) {
      const std::string left = printer.ShowOperand(equation.argument(0));
      answer.constraints.push_back(left + " = " + printer.ShowOperand(equation.argument(1)));
    }
    return answer;
  }

  // A goal expects no number of answers, and defines nothing.
  void Finish(uint64_t) override {}

 private:
  const Program& program_;
  std::span<const std::string_view> names_;
  QueryPlan plan_;
};

class LambdaProlog final : public Language {
 public:
  LambdaProlog(Program& program, Reporter& reporter, Dialect dialect)
      : program_(program),
        workspace_{pool_, program.limits(), reporter, dialect},
        reader_(workspace_),
        loader_(workspace_, program) {
    program.SetPrinter(
        [&program](Term term) { return Printer(program.symbols(), program.limits()).Show(term); });
    program.SetLocator([this](const Backtrace& backtrace) {
      return Locate(backtrace, loader_.installed(), program_.symbols()).place();
    });
  }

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
    reader_.Read(std::move(source), declarations);
    return declarations;
  }

  void Add(std::vector<Declaration> declarations) override {
    loader_.Add(declarations);
    reader_.Commit();
    added_.push_back(std::move(declarations));
  }

  void Install() override { loader_.Install(); }

  std::unique_ptr<Language> Superseded(Program& program, Reporter& reporter) const override {
    Dialect dialect = workspace_.dialect;
    dialect.superseded = true;
    std::unique_ptr<Language> copy = MakeFrontend(program, reporter, dialect);
    for (const std::vector<Declaration>& declarations : added_) copy->Add(declarations);
    return copy;
  }

  std::unique_ptr<Query> ReadQuery(SourceFile text) override {
    const Expression* goal = ParseQuery(reader_.Keep(std::move(text)), workspace_);
    return std::make_unique<GoalQuery>(program_, loader_.CompileQuery(*goal), goal->at.place());
  }

  Pool& pool() override { return pool_; }

  std::optional<Symbol> Find(std::string_view text) override {
    const Name& name = loader_.signature().Lookup(text);
    const Constant* constant = name.own.empty() ? name.standard : name.own.back();
    return constant == nullptr ? std::nullopt : std::optional(constant->symbol);
  }

  Place PlaceOf(ClauseId clause) const override {
    const CompiledRule* rule = loader_.installed().Find(clause);
    return rule == nullptr ? Place() : rule->rule.head->at.place();
  }

  std::vector<std::string> Names() const override { return loader_.signature().Names(); }

  std::optional<std::string> Describe(std::string_view name) const override {
    Signature& signature = loader_.signature();
    std::string text = signature.type_table().Describe(name);
    for (const Constant* constant : Signature::Candidates(signature.Lookup(name), Author::kUser)) {
      text += (text.empty() ? "" : "\n") + signature.Describe(*constant);
    }
    return text.empty() ? std::nullopt : std::optional(text);
  }

  std::string PrintSignature() const override {
    Signature& signature = loader_.signature();
    std::string text;
    for (const std::string_view name : signature.type_table().names()) {
      text += signature.type_table().Describe(name) + "\n";
    }
    for (const Constant* constant : signature.user_constants()) {
      text += signature.Describe(*constant) + "\n";
    }
    for (const CompiledRule* rule : loader_.clauses().InOrder()) {
      if (rule->author != Author::kUser) continue;
      Printer printer(program_.symbols(), program_.limits());
      printer.NameSlots(rule->translation.slot_names);
      text += printer.Show(rule->translation.term) + ".\n";
    }
    return text;
  }

  // Nothing in this language is read without being checked.
  std::optional<Diagnostic> Unverified() const override { return std::nullopt; }

 private:
  void LoadOpenFiles() {
    const absl::Cleanup unread_on_error = [&] { reader_.Rollback(); };
    std::vector<Declaration> declarations;
    for (SourceFile& source : std::exchange(open_, {}))
      reader_.Read(std::move(source), declarations);
    Add(std::move(declarations));
  }

  Program& program_;
  Pool pool_;
  Workspace workspace_;
  Reader reader_;
  mutable Loader loader_;  // Even to look a name up may load a part of the library.
  std::vector<SourceFile> open_;
  std::vector<std::vector<Declaration>> added_;  // By each Add that succeeded.
};

}  // namespace

std::unique_ptr<Language> MakeFrontend(Program& program, Reporter& reporter, Dialect dialect) {
  HOLT_ASSERT(program.clause_count() == 0);
  return std::make_unique<LambdaProlog>(program, reporter, dialect);
}

}  // namespace holt::lprolog
