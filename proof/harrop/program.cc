#include "proof/harrop/program.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <numeric>

#include "support/check.h"
#include "support/stack.h"

namespace holt::harrop {
namespace {

size_t InnerPosition(Term clause) {
  return FormOf(clause) == Form::kNeck ? 0 : clause->arguments.size() - 1;
}

}  // namespace

Form FormOf(Term formula) {
  if (formula->kind == Kind::kParameter || formula->symbol() >= Symbol::kFirstUser) {
    return Form::kAtom;
  }
  struct Connective {
    Symbol symbol;
    size_t arity;
    Form form;
  };
  static constexpr auto kConnectives = std::to_array<Connective>({
      {Symbol::kTrue, 0, Form::kTrue},
      {Symbol::kNil, 0, Form::kTrue},
      {Symbol::kFail, 0, Form::kFail},
      {Symbol::kAnd, 2, Form::kAnd},
      {Symbol::kCons, 2, Form::kAnd},
      {Symbol::kOr, 2, Form::kOr},
      {Symbol::kImplies, 2, Form::kImplies},
      {Symbol::kNeck, 2, Form::kNeck},
      {Symbol::kPi, 1, Form::kPi},
      {Symbol::kTypedPi, 2, Form::kPi},
      {Symbol::kSigma, 1, Form::kSigma},
  });
  for (const auto& [symbol, arity, form] : kConnectives) {
    if (formula->symbol() == symbol && formula->arguments.size() == arity) return form;
  }
  return Form::kOther;
}

const Program::Predicate& Program::Of(Symbol predicate) {
  if (const auto known = predicates_.find(predicate); known != predicates_.end()) {
    return known->second;
  }
  Predicate read{predicate == Symbol::kNone ? Definition() : source_.Define(predicate)};
  for (const auto& [number, formula] : read.clauses) {
    uint32_t variables = formula->variables;
    const Rule rule = Peel(formula, [&] { return store_.Make(Kind::kVariable, variables++); });
    read.rules.push_back({rule, number, variables});
  }
  return predicates_.emplace(predicate, std::move(read)).first->second;
}

// Null if the argument may unify with terms of more than one head.
Term Program::KeyOf(Term argument) {
  const bool is_rigid = argument->kind == Kind::kConstant || argument->kind == Kind::kInteger;
  if (!is_rigid || argument->has_input_pattern) return nullptr;
  return argument->arguments.empty() ? argument : store_.Make(argument->kind, argument->number);
}

std::vector<uint32_t> Program::Candidates(Term atom, absl::FunctionRef<Term(Term)> resolve_head) {
  const std::vector<Clause>& rules = Of(atom->symbol()).rules;
  const std::vector<uint32_t>* keyed = nullptr;
  const std::vector<uint32_t>* unkeyed = nullptr;
  size_t fewest = rules.size();
  for (size_t position = 0; fewest > 1 && position < atom->arguments.size(); ++position) {
    const Term key = KeyOf(resolve_head(atom->arguments[position]));
    if (key == nullptr) continue;
    Index& index = indexes_[std::pair(atom->symbol(), position)];
    if (index.empty()) {
      index.try_emplace(nullptr);
      for (uint32_t i = 0; i < rules.size(); ++i) {
        const TermList& arguments = rules[i].head->arguments;
        if (position < arguments.size()) index[KeyOf(arguments[position])].push_back(i);
      }
    }
    const std::vector<uint32_t>& with_key = index[key];
    const std::vector<uint32_t>& without = index.at(nullptr);
    if (with_key.size() + without.size() >= fewest) continue;
    fewest = with_key.size() + without.size();
    keyed = &with_key;
    unkeyed = &without;
  }
  std::vector<uint32_t> candidates(fewest);
  if (keyed == nullptr) {
    std::iota(candidates.begin(), candidates.end(), 0);
  } else {
    std::ranges::merge(*keyed, *unkeyed, candidates.begin());
  }
  return candidates;
}

Term Program::Inner(Term clause) {
  const Form form = FormOf(clause);
  if (form == Form::kPi) return store_.Open(clause->arguments.back());
  const bool has_premise = form == Form::kImplies || form == Form::kNeck;
  return has_premise ? clause->arguments[InnerPosition(clause)] : nullptr;
}

void Program::Split(Term formula, std::vector<Term>& clauses) {
  if (StackIsLow()) return OnFreshStack([&] { Split(formula, clauses); });
  store_.limits().Poll();
  const Form form = FormOf(formula);
  if (form == Form::kAnd) {
    Split(formula->arguments[1], clauses);
    Split(formula->arguments[0], clauses);
  } else if (const Term inner = Inner(formula)) {
    const size_t first = clauses.size();
    Split(inner, clauses);
    TermList parts = formula->arguments;
    for (size_t i = first; i < clauses.size(); ++i) {
      parts[InnerPosition(formula)] = form == Form::kPi ? store_.Lambda(clauses[i]) : clauses[i];
      clauses[i] = store_.Constant(formula->symbol(), parts);
    }
  } else if (form != Form::kTrue) {
    clauses.push_back(formula);
  }
}

Term Program::HeadOf(Term clause) {
  while (const Term inner = Inner(clause)) clause = inner;
  return clause;
}

// Premises are solved innermost first. The binders are substituted together, at the end.
Rule Program::Peel(Term clause, absl::FunctionRef<Term()> value) {
  TermList values;
  Term body = nullptr;
  for (; const Term inner = Inner(clause); clause = inner) {
    if (FormOf(clause) == Form::kPi) {
      values.push_back(value());
      continue;
    }
    const Term premise = store_.Substitute(clause->arguments[1 - InnerPosition(clause)], values);
    body = body == nullptr ? premise : store_.Constant(Symbol::kAnd, std::array{premise, body});
  }
  return {store_.Substitute(clause, values), body};
}

// The order of parameters is not the same for every use of a table's entry, so none is passed.
Term Program::Evaluate(Term atom) {
  const Predicate& predicate = Of(atom->symbol());
  HOLT_ASSERT(predicate.sort == Definition::Sort::kFunction);
  TermList arguments = atom->arguments;
  uint32_t unknown = 0;
  for (Term& argument : arguments) {
    if (argument->variables > 0) argument = store_.Make(Kind::kVariable, unknown++);
    if (argument->parameters > 0) throw Beyond("`" + predicate.name + "` on a parameter");
  }
  const Term result = source_.Run(store_.Constant(atom->symbol(), arguments));
  if (result == nullptr ? unknown > 0 : result->variables > 0) {
    throw Beyond("`" + predicate.name + "` on an unbound variable");
  }
  return result;
}

// Follows the premises of each clause whose head is reached: in the program, among the assumptions,
// or assumed by a premise on the way.
const Program::Reach& Program::ReachOf(Term atom, Terms assumptions) {
  std::vector<Term> rules = {store_.Constant(atom->symbol())};
  std::ranges::copy_if(assumptions, std::back_inserter(rules),
                       [](Term clause) { return FormOf(clause) != Form::kAtom; });
  const Term key = store_.Tuple(rules);
  if (const auto known = reaches_.find(key); known != reaches_.end()) return known->second;

  Reach reach;
  std::vector<Term> goals = {atom};
  absl::flat_hash_map<Symbol, std::vector<Term>> waiting;  // Premises, by their clause's head.
  const auto assume = [&](Term formula) {
    std::vector<Term> clauses;
    Split(formula, clauses);
    for (Term clause : clauses) {
      const Term head = HeadOf(clause);
      reach.everything |= FormOf(head) != Form::kAtom;
      for (; clause != head; clause = Inner(clause)) {
        if (FormOf(clause) == Form::kPi) continue;
        (reach.Uses(head) ? goals : waiting[head->symbol()])
            .push_back(clause->arguments[1 - InnerPosition(clause)]);
      }
    }
  };
  std::for_each(rules.begin() + 1, rules.end(), assume);
  while (!goals.empty() && !reach.everything) {
    store_.limits().Poll();
    const Term goal = goals.back();
    goals.pop_back();
    const Form form = FormOf(goal);
    if (goal->kind != Kind::kConstant) {
      reach.everything = true;
    } else if (form == Form::kAnd || form == Form::kOr) {
      goals.insert(goals.end(), goal->arguments.begin(), goal->arguments.end());
    } else if (form == Form::kPi || form == Form::kSigma) {
      goals.push_back(store_.Open(goal->arguments.back()));
    } else if (form == Form::kImplies) {
      assume(goal->arguments[0]);
      goals.push_back(goal->arguments[1]);
    } else if (form == Form::kAtom && reach.predicates.insert(goal->symbol()).second) {
      std::ranges::copy(waiting[goal->symbol()], std::back_inserter(goals));
      for (const Clause& clause : Of(goal->symbol()).rules) {
        if (clause.body != nullptr) goals.push_back(clause.body);
      }
    }
    // Any other goal is impure. A closed entry reaches none, whatever it assumes besides.
  }
  return reaches_.emplace(key, std::move(reach)).first->second;
}

}  // namespace holt::harrop
