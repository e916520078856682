#include "lf/metatheory/output_coverage.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/container/inlined_vector.h"
#include "absl/strings/str_cat.h"
#include "lf/metatheory/coverage.h"
#include "lf/metatheory/splitter.h"
#include "lf/metatheory/worlds.h"
#include "lf/syntax/parser.h"
#include "lf/terms/eta.h"
#include "lf/terms/occurrences.h"
#include "lf/terms/telescope.h"

namespace holt::lf {
namespace {

// True only if `family` has no indices, and a closed term that is made of such families alone.
bool IsInhabited(Theory& theory, Symbol family) {
  std::vector<Symbol> families = {family};
  absl::flat_hash_set<Symbol> inhabited;
  const auto has_arguments = [&](const Constructor& constructor) {
    bool has_all = constructor.conclusion->count == 0;
    const Expr* type = theory.signature()[constructor.symbol].type;
    for (; has_all && type->is_function_type(); type = type->body()) {
      const Symbol part = theory.FamilyOf(type->domain());
      if (std::ranges::count(families, part) == 0) families.push_back(part);
      has_all = inhabited.contains(part);
    }
    return has_all && !theory.signature().CanUnfold(type);
  };
  for (size_t before = SIZE_MAX; before != inhabited.size() + families.size();) {
    theory.store().limits().Poll();
    before = inhabited.size() + families.size();
    for (size_t i = 0, count = families.size(); i < count; ++i) {
      if (std::ranges::any_of(theory.ConstructorsOf(families[i]), has_arguments)) {
        inhabited.insert(families[i]);
      }
    }
  }
  return inhabited.contains(family);
}

// A variable of the clause is free until it first occurs, and fixed from then on. The outputs of a
// premise are a pattern in its free variables, and must cover all terms for all values of the
// fixed.
class OutputChecker {
 public:
  OutputChecker(Theory& theory, const Clause& clause)
      : theory_(theory), store_(theory.store()), clause_(clause), is_fixed_(depth()) {
    std::fill(is_fixed_.end() - clause.outer_depth, is_fixed_.end(), true);
  }

  void Check();

 private:
  using Flags = absl::InlinedVector<bool, 128>;  // By index in the clause's context.

  // Hypotheses of a goal, by index.
  struct Gap {
    bool contains(uint32_t index) const { return begin <= index && index < end; }
    uint32_t begin = 0;
    uint32_t end = 0;
  };

  uint32_t depth() const { return DepthOf(clause_.context); }
  // Sets the flags of the variables in the arguments that have `mode`.
  void Mark(const Expr* atom, uint32_t locals, Mode mode, Flags& flags);
  // The same for the hypotheses outside gap_.
  void MarkHypotheses(const Goal& goal, Flags& flags);
  // A hypothesis may mention a variable that only this premise or a later one determines. If the
  // call can do without it, then it is made without it, and weakened once the variable is known.
  Gap FindGap(const Goal& goal);
  bool CanLeaveOut(const Goal& goal, Gap gap);
  // Otherwise the variable is fixed at any value, and there must be one.
  void RequireInhabited(const Goal& goal);
  // Whether each output is a free variable of its own, applied to all that it could mention.
  bool OutputsAreMostGeneral(const Goal& goal);
  // As in Twelf, an output may mention a fixed variable only if its type does.
  void CheckFreeness(const Goal& goal);
  void CheckCases(const Goal& goal);
  // For the variables of the clause, outermost first: a metavariable for each fixed one that `goal`
  // needs, and itself for any other.
  Exprs Instantiate(const Goal& goal, Splitter& splitter);
  std::string Describe(const Local& variable) const {
    return variable.name == Name::kNone ? "an omitted term"
                                        : Quote(theory_.signature().names().text(variable.name));
  }
  const std::vector<Mode>& ModesOf(const Expr* atom) const {
    return theory_.modes().at(atom->constant()).modes;
  }

  Theory& theory_;
  Store& store_;
  const Clause& clause_;
  Flags is_fixed_;
  Gap gap_;  // Of the current premise.
};

void OutputChecker::Check() {
  Mark(clause_.head, 0, Mode::kInput, is_fixed_);
  for (const Goal& goal : clause_.premises) {
    // The mode check has seen to it that the variables of the inputs are fixed.
    gap_ = FindGap(goal);
    MarkHypotheses(goal, is_fixed_);
    if (!theory_.takes_shortcuts() || !OutputsAreMostGeneral(goal)) {
      const Store::Scope scope(store_);
      CheckFreeness(goal);
      CheckCases(goal);
    }
    Mark(goal.atom, goal.hypotheses, Mode::kOutput, is_fixed_);
  }
}

void OutputChecker::Mark(const Expr* atom, uint32_t locals, Mode mode, Flags& flags) {
  const std::vector<Mode>& modes = ModesOf(atom);
  for (size_t i = 0; i < modes.size(); ++i) {
    if (modes[i] != mode) continue;
    ForEachLoose(store_, atom->parts[i], locals, [&](uint32_t index) { flags[index] = true; });
  }
}

void OutputChecker::MarkHypotheses(const Goal& goal, Flags& flags) {
  for (const Binding* local = goal.context; local != clause_.context; local = local->outer) {
    if (gap_.contains(goal.context->depth - local->depth)) continue;
    ForEachLoose(store_, local->type, local->depth - 1 - depth(),
                 [&](uint32_t index) { flags[index] = true; });
  }
}

OutputChecker::Gap OutputChecker::FindGap(const Goal& goal) {
  Gap least = {goal.hypotheses, 0};
  const Binding* local = goal.context;
  for (uint32_t i = 0; i < goal.hypotheses; ++i, local = local->outer) {
    ForEachLoose(store_, local->type, goal.hypotheses - 1 - i, [&](uint32_t index) {
      if (!is_fixed_[index]) least = {std::min(least.begin, i), i + 1};
    });
  }
  if (least.end == 0) return {};
  for (uint32_t begin = least.begin + 1; begin-- > 0;) {
    for (uint32_t end = least.end; end <= goal.hypotheses; ++end) {
      if (CanLeaveOut(goal, {begin, end})) return {begin, end};
    }
  }
  RequireInhabited(goal);
  return {};
}

void OutputChecker::RequireInhabited(const Goal& goal) {
  for (const Binding* local = goal.context; local != clause_.context; local = local->outer) {
    ForEachLoose(store_, local->type, local->depth - 1 - depth(), [&](uint32_t index) {
      const Local& variable = LocalAt(clause_.context, index);
      if (is_fixed_[index] || IsInhabited(theory_, theory_.FamilyOf(variable.type))) return;
      throw FaultIn(theory_, clause_.source, goal.path, ErrorCode::kCoverage,
                    absl::StrCat("a hypothesis mentions ", Describe(variable),
                                 ", which is not yet known, and whose type may be empty"));
    });
  }
}

bool OutputChecker::CanLeaveOut(const Goal& goal, Gap gap) {
  bool is_mentioned = false;
  const auto look_in = [&](const Expr* expr, uint32_t offset) {
    ForEachLoose(store_, expr, 0, [&](uint32_t index) {
      is_mentioned = is_mentioned || gap.contains(index + offset);
    });
  };
  const std::vector<Mode>& modes = ModesOf(goal.atom);
  for (size_t i = 0; i < modes.size(); ++i) {
    if (modes[i] == Mode::kInput) look_in(goal.atom->parts[i], 0);
  }
  for (uint32_t i = 0; i < gap.begin; ++i) look_in(LocalAt(goal.context, i).type, i + 1);
  return !is_mentioned && FitsWorld(theory_, goal.context, gap.begin, goal.family()) &&
         FitsWorld(theory_, LocalAt(goal.context, gap.end - 1).outer, goal.hypotheses - gap.end,
                   goal.family());
}

bool OutputChecker::OutputsAreMostGeneral(const Goal& goal) {
  const std::vector<Mode>& modes = ModesOf(goal.atom);
  absl::InlinedVector<uint32_t, 16> outputs;
  for (size_t i = 0; i < modes.size(); ++i) {
    if (modes[i] != Mode::kOutput) continue;
    const Expr* body = goal.atom->parts[i];
    uint32_t lambdas = 0;
    for (; body->form == Form::kLambda; body = body->body()) ++lambdas;
    const uint32_t locals = goal.hypotheses + lambdas;
    if (body->form != Form::kBound || body->index() < locals) return false;
    const uint32_t variable = body->index() - locals;
    if (is_fixed_[variable] || std::ranges::count(outputs, variable) > 0) return false;
    outputs.push_back(variable);

    absl::InlinedVector<bool, 16> is_passed(locals);
    for (const Expr* argument : body->arguments()) {
      const uint32_t index = EtaContract(store_, argument);
      if (index >= locals || std::exchange(is_passed[index], true)) return false;
    }
    for (uint32_t index = 0; index < locals; ++index) {
      if (is_passed[index]) continue;
      if (index < lambdas ||
          theory_.IsBelow(theory_.FamilyOf(LocalAt(goal.context, index - lambdas).type),
                          theory_.FamilyOf(LocalAt(clause_.context, variable).type))) {
        return false;
      }
    }
  }
  return true;
}

void OutputChecker::CheckFreeness(const Goal& goal) {
  const Signature& signature = theory_.signature();
  const std::vector<Mode>& modes = ModesOf(goal.atom);
  Telescope kind(signature, signature[goal.family()].type, modes.size());
  for (size_t i = 0; i < modes.size(); kind.Supply(goal.atom->parts[i++])) {
    if (modes[i] != Mode::kOutput) continue;
    Flags is_in_type(depth());
    ForEachLoose(store_, kind.Domain(), goal.hypotheses,
                 [&](uint32_t index) { is_in_type[index] = true; });
    ForEachLoose(store_, goal.atom->parts[i], goal.hypotheses, [&](uint32_t index) {
      if (!is_fixed_[index] || is_in_type[index]) return;
      const Local& local = LocalAt(clause_.context, index);
      if (local.is_parameter) return;
      const bool is_implicit = i < signature[goal.family()].implicit;
      throw FaultIn(
          theory_, clause_.source, goal.path, ErrorCode::kCoverage,
          absl::StrCat(Describe(local), " is already known, but occurs in ",
                       is_implicit ? "an implicit" : "an", " output of ",
                       theory_.Quoted(goal.family()), ", which may return something else"));
    });
  }
}

Exprs OutputChecker::Instantiate(const Goal& goal, Splitter& splitter) {
  Flags is_needed(depth());
  Mark(goal.atom, goal.hypotheses, Mode::kOutput, is_needed);
  for (uint32_t index = 0; index < depth(); ++index) {
    is_needed[index] = is_needed[index] && is_fixed_[index];
  }
  Mark(goal.atom, goal.hypotheses, Mode::kInput, is_needed);
  MarkHypotheses(goal, is_needed);
  absl::InlinedVector<const Binding*, 128> bindings;
  for (const Binding* binding = clause_.context; binding != nullptr; binding = binding->outer) {
    bindings.push_back(binding);
    const size_t next = bindings.size();
    if (!is_needed[next - 1]) continue;
    ForEachLoose(store_, binding->type, 0, [&](uint32_t index) { is_needed[next + index] = true; });
  }
  const Expr** values = store_.NewArray(depth());
  for (uint32_t level = 0; level < depth(); ++level) {
    const uint32_t index = depth() - 1 - level;
    const Binding& binding = *bindings[index];
    values[level] = is_needed[index]
                        ? splitter.NewVariable(store_.Substitute(binding.type, {values, level}),
                                               nullptr, binding.name)
                        : store_.Bound(index);
  }
  return {values, depth()};
}

void OutputChecker::CheckCases(const Goal& goal) {
  const Signature& signature = theory_.signature();
  Splitter splitter(theory_, theory_.FactsOf(goal.family()).world);
  const Exprs values = Instantiate(goal, splitter);
  const Binding* context = nullptr;
  for (uint32_t i = 0; i < goal.hypotheses; ++i) {
    const Binding& local = LocalAt(goal.context, goal.hypotheses - 1 - i);
    context = store_.Extend(context, local.name,
                            gap_.contains(goal.hypotheses - 1 - i)
                                ? store_.Type()
                                : store_.SubstituteBeyond(i, local.type, values));
  }
  const Expr* pattern = store_.SubstituteBeyond(goal.hypotheses, goal.atom, values);

  const std::vector<Mode>& modes = ModesOf(goal.atom);
  absl::InlinedVector<const Expr*, 32> arguments(pattern->parts, pattern->parts + modes.size());
  absl::InlinedVector<const Expr*, 32> outputs(modes.size());
  Telescope kind(signature, signature[goal.family()].type, modes.size());
  for (size_t i = 0; i < modes.size(); kind.Supply(arguments[i++])) {
    if (modes[i] != Mode::kOutput) continue;
    arguments[i] = outputs[i] = splitter.NewVariable(kind.Domain(), context);
  }
  MissingCases missing = FindMissingCases(
      splitter, {goal.family(), context, arguments, outputs, false}, {&pattern, 1});
  if (missing.empty()) return;
  Error error = FaultIn(theory_, clause_.source, goal.path, ErrorCode::kCoverage,
                        absl::StrCat("this premise ", missing.gave_up ? "may not" : "does not",
                                     " cover all outputs of ", theory_.Quoted(goal.family())));
  error.diagnostic().notes = std::move(missing.notes);
  throw std::move(error);
}

}  // namespace

void CheckOutputCoverage(Theory& theory, const Clause& clause) {
  if (!clause.premises.empty()) OutputChecker(theory, clause).Check();
}

}  // namespace holt::lf
