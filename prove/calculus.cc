#include "prove/calculus.h"

#include <optional>
#include <utility>
#include <variant>

#include "absl/cleanup/cleanup.h"
#include "absl/functional/function_ref.h"
#include "lf/frontend.h"
#include "prove/deduction.h"
#include "prove/encoding.h"
#include "prove/facts.h"
#include "prove/lemmas.h"
#include "prove/naming.h"
#include "prove/shrink.h"
#include "prove/translation.h"
#include "prove/words.h"
#include "prove/worlds.h"
#include "support/diagnostic.h"

namespace holt::prove {
namespace {

KripkeModel Checked(KripkeModel model, const Problem& problem, Logic logic, Limits& limits) {
  if (!Refutes(model, problem, logic, limits)) {
    RefuseAnswer("its countermodel does not refute the formula");
  }
  return model;
}

}  // namespace

// What a calculus says of a problem, before it is checked.
struct Calculus::Claim {
  Statistics statistics;
  std::variant<Refutation, KripkeModel> evidence;
};

// The text of a calculus, as a program.
class Calculus::Loaded final : private Reporter {
 public:
  Loaded(const SourceFile& source, Limits& limits)
      : file_(source.name()), program_(limits), frontend_(lf::MakeFrontend(program_, *this)) {
    frontend_->Open({file_, std::string(source.text())});
    if (const std::unique_ptr<Query> query = frontend_->Load()) {
      throw Error(ErrorCode::kUnsupported, "a calculus cannot hold a query", query->plan().place);
    }
    if (FindWord(program_.symbols(), "decide") == Symbol::kNone) {
      const FactWords& words = fact_words_.emplace(program_.symbols(), file_);
      Prepare("enter (t A , nil) G");
      ChangeTraits([&](Symbol symbol, PredicateTraits& traits) {
        traits.steers = true;
        if (symbol == words.proves) traits.forgets = words.unforced;
      });
      return;
    }
    verdict_words_.emplace(program_.symbols(), file_);
    Prepare("decide classical z (later here nil here) done nil (theorem Rule)");
    // An occurs check would walk a whole table at each step, and the answer is checked anyway.
    ChangeTraits([](Symbol, PredicateTraits& traits) { traits.occurs_check = false; });
  }

  bool takes_facts() const { return fact_words_.has_value(); }

  // Once only, since the facts stay.
  Claim ReadTable(const Problem& problem, const Naming& naming, Logic logic) {
    Limits& limits = program_.limits();
    const Facts facts(problem.formulas, naming, logic, fact_words_.value(), program_);
    Search search(program_, facts.Question(), {.fair = false, .record_witness = true});
    const bool proved = search.Next();
    if (proved) return {search.statistics(), ReadRefutation(search, facts, limits)};
    return {search.statistics(), ReadWorlds(search, facts, logic, limits)};
  }

  Claim ReadAnswer(const Problem& problem, const Naming& naming, Logic logic) {
    const Vocabulary& words = verdict_words_.value();
    const absl::Cleanup release = [this, mark = program_.terms().mark()] {
      program_.terms().Release(mark);
    };
    Encoding encoding(problem.formulas, naming, words, program_.terms());
    Search search(program_, encoding.Question(logic), {});
    if (!search.Next()) throw Error(ErrorCode::kRuntime, "the calculus gives no answer");
    const Statistics statistics = search.statistics();
    const Term answer = search.solution().values.front();
    if (answer.Is(words.theorem, 1))
      return {statistics, encoding.ReadRefutation(answer.argument(0))};
    if (!answer.Is(words.countermodel, 1))
      RefuseAnswer("it is neither a theorem nor a countermodel");
    return {statistics, encoding.ReadModel(answer.argument(0))};
  }

 private:
  void Warn(const Diagnostic& /*warning*/) override {}
  void Output(std::string_view /*text*/) override {}
  // Reading a query checks the types in it, and gives the program the clauses that it needs.
  void Prepare(std::string query) {
    frontend_->ReadQuery({"<the question for " + file_ + ">", std::move(query)});
  }
  void ChangeTraits(absl::FunctionRef<void(Symbol, PredicateTraits&)> change) {
    for (Symbol at = Symbol::kFirstUser; Number(at) < program_.symbols().size(); at = After(at)) {
      PredicateTraits traits = program_.traits(at);
      change(at, traits);
      program_.SetTraits(at, traits);
    }
  }

  const std::string file_;
  Program program_;
  std::unique_ptr<Frontend> frontend_;
  std::optional<FactWords> fact_words_;
  std::optional<Vocabulary> verdict_words_;
};

Calculus::Calculus(SourceFile source, Limits& limits)
    : source_(std::move(source)),
      limits_(limits),
      loaded_(std::make_unique<Loaded>(source_, limits)) {}

Calculus::~Calculus() = default;

Calculus::Claim Calculus::Run(const Problem& problem, const Naming& naming, Logic logic) {
  if (loaded_ == nullptr) loaded_ = std::make_unique<Loaded>(source_, limits_);
  if (!loaded_->takes_facts()) return loaded_->ReadAnswer(problem, naming, logic);
  return std::exchange(loaded_, nullptr)->ReadTable(problem, naming, logic);
}

Verdict Calculus::Decide(const Problem& problem, const Question& question) {
  const Naming naming = NameSubformulas(problem, limits_);
  Claim claim = Run(problem, naming, question.logic);
  Verdict verdict = {.statistics = claim.statistics};
  if (const auto* refutation = std::get_if<Refutation>(&claim.evidence)) {
    Deduction deduction(problem, question.logic, limits_);
    Translate(*refutation, problem, naming, deduction);
    if (question.wants_proof) verdict.proof = deduction.Print();
    return verdict;
  }
  KripkeModel found =
      Checked(std::get<KripkeModel>(std::move(claim.evidence)), problem, question.logic, limits_);
  verdict.countermodel =
      Checked(Shrink(std::move(found), problem, limits_), problem, question.logic, limits_);
  return verdict;
}

}  // namespace holt::prove
