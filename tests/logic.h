// A program in the notation of tests/notation.h, and its answers as text.
#pragma once

#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

#include "engine/program.h"
#include "table/search.h"
#include "tests/notation.h"

namespace holt {

using Answers = std::vector<std::string>;

class Logic {
 public:
  // Full stops end the clauses, and the lines `tabled p`, `deterministic p` and `inputs p MASK`.
  // `eq` and `succ` are built in.
  explicit Logic(const std::string& text) {
    program.SetPrinter([this](Term term) { return notation.Show(term); });
    const Builtin equal = [](const BuiltinCall& call) {
      return call.unifier.Unify(call.arguments[0], call.arguments[1]);
    };
    const Builtin successor = [](const BuiltinCall& call) {
      const Term next = Term::SmallInteger(Dereference(call.arguments[0]).small_integer() + 1);
      return call.unifier.Unify(next, call.arguments[1]);
    };
    program.DefineBuiltin(notation.Name("eq"), {equal, Observes::kNothing});
    program.DefineBuiltin(notation.Name("succ"), {successor, Observes::kInstantiation});
    limits.SetTimeout(300);  // Only so that a search that wrongly loops fails its test.
    std::istringstream lines(text);
    for (std::string line; std::getline(lines >> std::ws, line, '.');) Add(notation.Read(line));
  }

  Goal ReadGoal(const std::string& text) {
    const Term formula = notation.Read(text);
    return {formula, std::vector<Symbol>(notation.slots().size())};
  }

  // Each answer is its values, then "if" and its postponed equations; or "yes".
  Answers Ask(const std::string& goal, const SearchOptions& options = {}, size_t most = SIZE_MAX) {
    Search search(program, ReadGoal(goal), options);
    Answers answers;
    while (answers.size() < most && search.Next()) answers.push_back(Show(search.solution()));
    complete = search.complete();
    statistics = search.statistics();
    return answers;
  }

  Answers AskSet(const std::string& goal, const SearchOptions& options = {}) {
    return AsSet(Ask(goal, options));
  }

  Answers AskSetUnderStress(const std::string& goal, SearchOptions options = {}) {
    options.stress = true;
    return AskSet(goal, options);
  }

  Limits limits;
  Program program{limits};
  Notation notation{program.symbols(), program.terms()};
  // Of the last query.
  bool complete = false;
  Statistics statistics;

 private:
  static Answers AsSet(Answers answers) {
    std::ranges::sort(answers);
    answers.erase(std::unique(answers.begin(), answers.end()), answers.end());
    return answers;
  }

  std::string Show(const Solution& solution) const {
    std::string text;
    for (const Term value : solution.values)
      text += (text.empty() ? "" : ", ") + notation.Show(value);
    for (const Term equation : solution.constraints) text += " if " + notation.Show(equation);
    return text.empty() ? "yes" : text;
  }

  void Add(Term line) {
    const std::string_view directive = program.symbols().name(line.symbol());
    if (directive != "tabled" && directive != "deterministic" && directive != "inputs") {
      program.AddClause(line);
      return;
    }
    const Symbol predicate = line.argument(0).symbol();
    PredicateTraits traits = program.traits(predicate);
    traits.tabled |= directive == "tabled";
    traits.deterministic |= directive == "deterministic";
    if (directive == "inputs") traits.inputs = line.argument(1).small_integer();
    program.SetTraits(predicate, traits);
  }
};

}  // namespace holt
