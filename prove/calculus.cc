#include "prove/calculus.h"

#include <utility>

#include "absl/cleanup/cleanup.h"
#include "lf/frontend.h"
#include "prove/deduction.h"
#include "prove/naming.h"
#include "prove/shrink.h"
#include "prove/translation.h"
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

Calculus::Calculus(SourceFile source, Limits& limits)
    : program_(limits),
      frontend_(lf::MakeFrontend(program_, *this)),
      words_(Load(std::move(source))) {}

Vocabulary Calculus::Load(SourceFile source) {
  const std::string file = source.name();
  frontend_->Open(std::move(source));
  if (const std::unique_ptr<Query> query = frontend_->Load()) {
    throw Error(ErrorCode::kUnsupported, "a calculus cannot hold a query", query->plan().place);
  }
  const Vocabulary words(program_.symbols(), file);
  // Reading a query checks the type of `decide`, and gives the program the clauses that it needs.
  frontend_->ReadQuery({"<the question for " + file + ">",
                        "decide classical z (later here nil here) done nil (theorem Rule)"});
  // An occurs check would walk a whole table at each step, and the answer is checked anyway.
  for (size_t i = static_cast<size_t>(Symbol::kFirstUser); i < program_.symbols().size(); ++i) {
    PredicateTraits traits = program_.traits(static_cast<Symbol>(i));
    traits.occurs_check = false;
    program_.SetTraits(static_cast<Symbol>(i), traits);
  }
  return words;
}

Verdict Calculus::Decide(const Problem& problem, const Question& question) {
  Limits& limits = program_.limits();
  const Naming naming = NameSubformulas(problem, limits);
  const absl::Cleanup release = [this, mark = program_.terms().mark()] {
    program_.terms().Release(mark);
  };
  Encoding encoding(problem.formulas, naming, words_, program_.terms());
  Search search(program_, encoding.Question(question.logic), {});
  if (!search.Next()) throw Error(ErrorCode::kRuntime, "the calculus gives no answer");
  Verdict verdict = {.statistics = search.statistics()};
  const Term answer = search.solution().values.front();

  if (answer.Is(words_.theorem, 1)) {
    Deduction deduction(problem, question.logic, limits);
    Translate(answer.argument(0), problem, encoding, deduction);
    if (question.wants_proof) verdict.proof = deduction.Print();
  } else if (answer.Is(words_.countermodel, 1)) {
    KripkeModel found =
        Checked(encoding.ReadModel(answer.argument(0)), problem, question.logic, limits);
    verdict.countermodel =
        Checked(Shrink(std::move(found), problem, limits), problem, question.logic, limits);
  } else {
    RefuseAnswer("it is neither a theorem nor a countermodel");
  }
  return verdict;
}

}  // namespace holt::prove
