#include "semantics/captions.h"

#include "support/escape.h"
#include "term/freeze.h"

namespace holt::semantics {
namespace {

constexpr int kMostNodes = 24;
constexpr size_t kMostCharacters = 100;

}  // namespace

Captions::Captions(Backchainer& backchainer, Query& query)
    : backchainer_(backchainer), program_(backchainer.program()), ellipsis_(Named("...")) {
  // The answer that binds nothing tells which name each variable has.
  const Solution identity = backchainer.SolutionUnder(backchainer.substitutions().empty());
  for (const PrintedBinding& binding : query.Print(identity, nullptr, false).bindings) {
    if (!binding.value.is_slot()) continue;
    named_in_query_.push_back(backchainer.query_variables()[binding.value.slot()]);
    names_[named_in_query_.back()] = Named(binding.name);
  }
}

Term Captions::Named(const std::string& name) {
  return Term::Constant(program_.symbols().Declare(name));
}

// A ground copy of at most `budget` nodes, which also bounds the recursion.
Term Captions::Abridge(Term term, int& budget) {
  Heap& heap = backchainer_.substitutions().heap();
  term = heap.HeadNormal(term);
  if (term.is_variable()) {
    const auto [entry, is_new] = names_.try_emplace(term);
    if (is_new) entry->second = Named("_" + std::to_string(names_.size() - named_in_query_.size()));
    return entry->second;
  }
  if (!term.has_arguments()) return term;
  if (--budget < 0) return ellipsis_;
  std::vector<Term> arguments;
  for (const Term argument : term.arguments()) arguments.push_back(Abridge(argument, budget));
  return heap.Rebuild(term, arguments);
}

std::string Captions::OfTerm(Term term, const Sigma* sigma) {
  backchainer_.substitutions().Enter(sigma);
  int budget = kMostNodes;
  const Term abridged = Abridge(term, budget);
  const Term stored =
      Freezer(backchainer_.substitutions().heap(), program_.terms()).Freeze(abridged);
  return Abbreviate(program_.Show(stored), kMostCharacters);
}

std::string Captions::OfAtoms(const Atoms* atoms, const Sigma* sigma) {
  if (atoms == nullptr) return "true";
  std::string text;
  for (; atoms != nullptr; atoms = atoms->rest) {
    if (text.size() > kMostCharacters) return text + ", ...";
    const Term goal = atoms->first.goal;
    const bool is_loose = goal.Is(Symbol::kOr, 2) || goal.Is(Symbol::kPi, 1) ||
                          goal.Is(Symbol::kSigma, 1) || goal.Is(Symbol::kImplies, 2);
    const std::string caption = OfTerm(goal, sigma);
    text += (text.empty() ? "" : ", ") + (is_loose ? "(" + caption + ")" : caption);
  }
  return text;
}

std::string Captions::OfAnswer(const Sigma* sigma) {
  std::string text;
  for (const Term variable : named_in_query_) {
    text += (text.empty() ? ": " : ", ") + program_.Show(names_.at(variable)) + " = ";
    text += OfTerm(variable, sigma);
  }
  for (Term rest = sigma->postponed; rest.is_node(); rest = rest.argument(1)) {
    text += ", provided " + OfTerm(rest.argument(0).argument(0), sigma) + " = ";
    text += OfTerm(rest.argument(0).argument(1), sigma);
  }
  return text;
}

}  // namespace holt::semantics
