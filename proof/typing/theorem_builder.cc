#include "proof/typing/theorem_builder.h"

#include <algorithm>

#include "proof/refusal.h"
#include "proof/typing/closure.h"
#include "support/stack.h"

namespace holt {

using kernel::Expression;

std::optional<Theorem> TheoremBuilder::BuildLemma(const Derivation& derivation, bool may_guess) {
  Begin(derivation);
  open_.conclusion = TranslateFormula(derivation.statement.conclusion);
  MissingTypes types(checker_, open_);
  if (!types.Infer()) {
    if (!may_guess || !types.Guess()) return std::nullopt;
    has_guessed_ = true;
  }
  return Close();
}

std::optional<Theorem> TheoremBuilder::BuildGoal(const Derivation& derivation, Expression statement,
                                                 Terms values) {
  HOLT_ASSERT(store_.openness(statement) == 0);
  Begin(derivation);
  std::vector<Expression> answer;
  for (const Term value : values) answer.push_back(Translate(value));
  open_.conclusion =
      checker_.Instantiate(statement, answer, [&](Expression value, Expression type) {
        open_.typings.push_back({value, type});
      });
  MissingTypes types(checker_, open_);
  return types.Infer() || types.Guess() ? Close() : std::nullopt;
}

void TheoremBuilder::Begin(const Derivation& derivation) {
  derivation_ = &derivation;
  binders_.emplace(derivation);
  open_terms_.clear();
  const Statement& statement = derivation.statement;
  open_ = {};
  open_.assumptions = statement.assumptions.size();
  open_.variables.resize(open_.assumptions);
  first_slot_ = open_.assumptions + statement.parameters.size();
  for (const Terms names : {Terms(statement.parameters), Terms(derivation.variables)}) {
    for (const Term name : names)
      open_.variables.push_back({.family = FamilyConstant(name.family())});
  }
  for (size_t i = 0; i < open_.assumptions; ++i) {
    open_.variables[open_.assumptions - 1 - i].type =
        TranslateFormula(statement.assumptions[i].formula);
  }
  open_.proof = FoldDerivation<Expression>(
      derivation, *binders_, program_.limits(),
      [&](const Argument& argument) {
        return argument.kind == Argument::Kind::kTerm ? Translate(argument.term)
                                                      : Assumption(argument.inference);
      },
      [&](const Inference& inference, std::span<const Expression> arguments) {
        return Combine(inference, arguments);
      });
}

std::optional<Theorem> TheoremBuilder::Close() {
  const size_t stated_slots = derivation_->statement.variables.size();
  const size_t first_unstated = first_slot_ + stated_slots;
  const std::optional<ClosedTheorem> closed = CloseTheorem(store_, open_, first_unstated);
  if (!closed) return std::nullopt;
  Theorem theorem{closed->type, closed->proof};
  for (const uint32_t variable : closed->variables) {
    size_t position = Theorem::kUnstated;
    if (variable < open_.assumptions) {
      position = first_unstated - 1 - variable;
    } else if (variable < first_slot_) {
      position = stated_slots + variable - open_.assumptions;
    } else if (variable < first_unstated) {
      position = variable - first_slot_;
    }
    theorem.binders.push_back(static_cast<uint32_t>(position));
  }
  return theorem;
}

Expression TheoremBuilder::FamilyConstant(Symbol family) {
  return family == Symbol::kNone ? Expression::kNone : constant_of_(family);
}

Expression TheoremBuilder::Combine(const Inference& inference,
                                   std::span<const Expression> arguments) {
  const auto applied = [&](Expression head) {
    for (const Expression argument : arguments) head = store_.Apply(head, argument);
    return head;
  };
  switch (inference.rule) {
    case Inference::Rule::kClause:
      return applied(constant_of_(program_.name(ClauseId{inference.number})));
    case Inference::Rule::kAssumption:
      return applied(Assumption(InferenceId{inference.number}));
    case Inference::Rule::kForAll:
    case Inference::Rule::kAssume:
      return store_.Lambda(arguments[0]);
    case Inference::Rule::kLemma: {
      const DefinedLemma& lemma = lemmas_.at(inference.number);
      Expression use = lemma.constant;
      for (const uint32_t position : lemma.binders) {
        if (position != Theorem::kUnstated) {
          use = store_.Apply(use, arguments[position]);
          continue;
        }
        open_.variables.emplace_back();
        use = store_.Apply(use, Raise(Free(open_.variables.size() - 1, 0), binders_->level(), 0));
      }
      return use;
    }
    default:
      // A goal that is well typed only where some equations hold has them as conjuncts before it.
      // They need no proof, since the checker sees the instance.
      return arguments.empty() ? Expression::kNone : arguments.back();
  }
}

Expression TheoremBuilder::Assumption(InferenceId made_by) {
  const Inference& source = derivation_->inferences[made_by];
  return source.rule == Inference::Rule::kGiven
             ? Free(open_.assumptions - 1 - source.number, 0)
             : store_.Variable(binders_->AssumptionIndex(made_by));
}

Expression TheoremBuilder::Free(size_t number, uint32_t inner) {
  return store_.Variable(binders_->depth() + inner + static_cast<uint32_t>(number));
}

// Applies a free variable to the proof's own parameters below `level`.
Expression TheoremBuilder::Raise(Expression variable, Level level, uint32_t inner) {
  for (Level visible = binders_->base(); visible < level; ++visible) {
    variable = store_.Apply(variable, store_.Variable(inner + binders_->ParameterIndex(visible)));
  }
  return variable;
}

// `inner` counts the lambdas of the term in hand that are above `term`.
Expression TheoremBuilder::Translate(Term term, uint32_t inner) {
  if (!term.has_arguments()) return TranslateLeaf(term, inner);
  if (StackIsLow()) return OnFreshStack([&] { return Translate(term, inner); });
  const bool is_closed = (term.summary() & (kOpen | kHasParameter)) == 0;
  const auto known = [&]() -> Expression& {
    return is_closed ? closed_terms_[term] : open_terms_[{term, binders_->place(), inner}];
  };
  Expression result = known();
  if (result != Expression::kNone) return result;
  if (term.is_lambda()) {
    result = store_.Lambda(Translate(term.body(), inner + 1));
  } else {
    result = TranslateLeaf(term.head(), inner);
    for (const Term part : term.spine()) result = store_.Apply(result, Translate(part, inner));
  }
  return known() = result;
}

Expression TheoremBuilder::TranslateLeaf(Term leaf, uint32_t inner) {
  if (leaf.is_bound()) return store_.Variable(leaf.index());
  if (leaf.is_slot()) {
    return Raise(Free(first_slot_ + leaf.slot(), inner),
                 derivation_->variables[leaf.slot()].level(), inner);
  }
  if (!leaf.is_parameter()) return constant_of_(leaf.symbol());
  if (leaf.level() >= binders_->base()) {
    return store_.Variable(inner + binders_->ParameterIndex(leaf.level()));
  }
  const std::vector<Term>& stated = derivation_->statement.parameters;
  const auto found = std::ranges::lower_bound(stated, leaf.level(), {}, &Term::level);
  if (found == stated.end() || *found != leaf) Refuse("a lemma uses a parameter that it lacks");
  return Free(open_.assumptions + static_cast<size_t>(found - stated.begin()), inner);
}

// A premise has a binder as a type but none as a formula, so a formula's own binders are opened.
Expression TheoremBuilder::TranslateFormula(Term formula) {
  const bool quantifies = formula.Is(Symbol::kPi, 1) || formula.Is(Symbol::kTypedPi, 2);
  if (!quantifies && !formula.Is(Symbol::kImplies, 2)) return Translate(formula);
  if (StackIsLow()) return OnFreshStack([&] { return TranslateFormula(formula); });
  Expression domain = Expression::kNone;
  Term body = formula.arguments().back();
  if (quantifies) {
    const Symbol family = formula.arity() == 2 ? formula.argument(0).symbol() : Symbol::kNone;
    const Term parameter = Term::Parameter(binders_->level(), family);
    domain = MissingDomain(store_, FamilyConstant(family));
    body = program_.terms().Apply(body, {&parameter, 1});
    binders_->PushParameter();
  } else {
    domain = TranslateFormula(formula.argument(0));
    binders_->Push();
  }
  const Expression type = store_.Pi(domain, TranslateFormula(body));
  binders_->Pop();
  return type;
}

}  // namespace holt
