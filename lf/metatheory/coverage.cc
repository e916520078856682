#include "lf/metatheory/coverage.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "absl/strings/str_cat.h"
#include "lf/metatheory/case_printer.h"
#include "lf/metatheory/matcher.h"
#include "lf/metatheory/worlds.h"
#include "lf/terms/conversion.h"
#include "lf/terms/telescope.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

constexpr size_t kMostCasesShown = 20;
// Splitting a variable that is applied to other variables need not end.
constexpr uint32_t kMostNestedSplits = 4000;

using Variables = absl::InlinedVector<Variable*, 32>;

// The unsolved variables of terms, and the instances of blocks in them, each once and in order of
// first occurrence. It numbers the variables in their `position`.
class Occurrences {
 public:
  Occurrences(Store& store, Exprs terms, bool enters_instances)
      : store_(store), stamp_(store.NewStamp()), enters_instances_(enters_instances) {
    for (const Expr* term : terms) {
      if (term != nullptr) Visit(term);
    }
  }

  const Variables& variables() const { return variables_; }
  // A term whose head is a parameter of each instance. Requires `enters_instances`.
  Exprs parameters() const { return parameters_; }

 private:
  void Visit(const Expr* term);
  bool IsNew(Variable* variable) { return std::exchange(variable->stamp, stamp_) != stamp_; }

  Store& store_;
  Stamp stamp_;
  bool enters_instances_;
  Variables variables_;
  absl::InlinedVector<const Expr*, 4> parameters_;
};

void Occurrences::Visit(const Expr* term) {
  while (term->form == Form::kLambda) term = term->body();
  if (!term->has(Expr::kHasMeta)) return;
  if (StackIsLow()) return OnFreshStack([&] { Visit(term); });
  store_.limits().Poll();
  Exprs arguments = term->arguments();
  if (term->form == Form::kMeta) {
    Variable* variable = term->variable;
    if (variable->value != nullptr && !term->has(Expr::kShifted)) return Visit(store_.Force(term));
    if (IsNew(variable)) {
      if (variable->value != nullptr) return Visit(variable->value);
      variable->position = variables_.size();
      variables_.push_back(variable);
    }
    if (term->has(Expr::kShifted)) return;
  } else if (term->form == Form::kFree) {
    if (enters_instances_ && IsNew(store_.Force(arguments[0])->variable)) {
      parameters_.push_back(term);
    }
    arguments = arguments.subspan(enters_instances_ ? 1 : InstanceOf(term).size());
  }
  for (const Expr* argument : arguments) Visit(argument);
}

class CaseFinder {
 public:
  CaseFinder(Splitter& splitter, const CoverageGoal& goal);

  // Adds to the result the instances of the goal, as it now stands, that no pattern covers.
  void Cover(Exprs patterns, uint32_t splits);
  MissingCases TakeResult();

 private:
  // Equates the outputs that %unique makes equal. Returns false if they cannot be.
  bool Contract();
  // Of two derivations of one family. Nothing is solved unless it makes progress.
  Splitter::Outcome ContractPair(const Expr* left, const Expr* right);
  bool IsCoveredByAssumption(std::vector<Variable*>& candidates);
  // Covers each case of `variable`. Returns false, with no effect, if one of them is stuck.
  bool Split(Variable* variable, Exprs patterns, uint32_t splits);
  // Of the variables whose cases hold no variable of their own family, the one with fewest; or
  // null.
  Variable* FindFinitary();
  bool has_stopped() const { return gave_up_ || missing_.size() > kMostCasesShown; }

  Splitter& splitter_;
  Theory& theory_;
  Store& store_;
  const CoverageGoal& goal_;
  Matcher matcher_;
  bool has_assumptions_ = false;  // Whether a block has a clause for the goal.
  uint64_t matches_ = 0;          // How many cases a pattern has covered.
  std::vector<std::string> missing_;
  bool gave_up_ = false;
};

CaseFinder::CaseFinder(Splitter& splitter, const CoverageGoal& goal)
    : splitter_(splitter),
      theory_(splitter.theory()),
      store_(theory_.store()),
      goal_(goal),
      matcher_(theory_.signature()) {
  for (const Block* block : splitter.world()) {
    for (const BlockParameter& parameter : block->parameters) {
      has_assumptions_ = has_assumptions_ || (goal.is_call && parameter.predicate == goal.family);
    }
  }
}

void CaseFinder::Cover(Exprs patterns, uint32_t splits) {
  if (StackIsLow()) return OnFreshStack([&] { Cover(patterns, splits); });
  gave_up_ = gave_up_ || splits > kMostNestedSplits;
  if (has_stopped() || !Contract()) return;

  std::vector<Variable*> candidates;
  const Expr** open = store_.NewArray(patterns.size());
  size_t open_count = 0;
  bool is_covered = has_assumptions_ && IsCoveredByAssumption(candidates);
  for (size_t i = 0; !is_covered && i < patterns.size(); ++i) {
    const Matcher::Outcome outcome =
        matcher_.Match(patterns[i], goal_.matched, DepthOf(goal_.context), candidates);
    is_covered = outcome == Matcher::Outcome::kMatch;
    if (outcome == Matcher::Outcome::kOpen) open[open_count++] = patterns[i];
  }
  if (is_covered) {
    ++matches_;
    return;
  }

  // The last variable first: its cases settle the indices in its type, and not the other way round.
  if (candidates.size() > 1) {
    const Occurrences numbering(store_, goal_.matched, true);
    std::ranges::sort(candidates, std::greater(), &Variable::position);
    candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
  }
  for (Variable* candidate : candidates) {
    if (Split(candidate, {open, open_count}, splits)) return;
  }

  const size_t earlier_missing = missing_.size();
  const uint64_t earlier_matches = matches_;
  if (Variable* finitary = FindFinitary();
      finitary && Split(finitary, {open, open_count}, splits)) {
    if (missing_.size() == earlier_missing || matches_ > earlier_matches) return;
    // No pattern tells those cases apart, so one clause can stand for them all.
    missing_.resize(earlier_missing);
  }
  missing_.push_back(DescribeCase(splitter_, goal_));
}

bool CaseFinder::Split(Variable* variable, Exprs patterns, uint32_t splits) {
  const size_t earlier_missing = missing_.size();
  const bool is_split = splitter_.ForEachCase(variable, [&] {
    Cover(patterns, splits + 1);
    return true;
  });
  if (!is_split) missing_.resize(earlier_missing);
  return is_split;
}

bool CaseFinder::IsCoveredByAssumption(std::vector<Variable*>& candidates) {
  const Occurrences occurrences(store_, goal_.matched, true);
  for (const Expr* term : occurrences.parameters()) {
    for (const BlockParameter& parameter : ParameterOf(term).block->parameters) {
      if (parameter.predicate != goal_.family) continue;
      const Expr* head = splitter_.TypeOf(parameter, InstanceOf(term));
      while (head->is_function_type()) head = head->body();
      if (matcher_.Match(head, goal_.matched, 0, candidates) == Matcher::Outcome::kMatch) {
        return true;
      }
    }
  }
  return false;
}

Variable* CaseFinder::FindFinitary() {
  const Occurrences occurrences(store_, goal_.matched, false);
  Variable* best = nullptr;
  size_t fewest = SIZE_MAX;
  // From the last, since a derivation is likelier to be empty than the terms that it is about.
  for (size_t i = occurrences.variables().size(); fewest > 0 && i-- > 0;) {
    Variable* variable = occurrences.variables()[i];
    const Symbol family = variable->type->constant();
    size_t count = 0;
    const bool is_best = splitter_.ForEachCase(variable, [&] {
      const Occurrences inside(store_, {&variable->value, 1}, true);
      return ++count <= fewest && std::ranges::none_of(inside.variables(), [&](Variable* part) {
        return theory_.IsBelow(family, part->type->constant());
      });
    });
    if (!is_best) continue;
    best = variable;
    fewest = count;
  }
  return best;
}

bool CaseFinder::Contract() {
  if (theory_.unique_modes().empty()) return true;
  for (bool is_changed = true; std::exchange(is_changed, false);) {
    absl::InlinedVector<const Expr*, 8> types;
    const Occurrences occurrences(store_, goal_.arguments, true);
    for (const Variable* variable : occurrences.variables()) {
      const Symbol family = variable->type->constant();
      if (variable->context != nullptr || !theory_.unique_modes().contains(family)) continue;
      for (const Expr* earlier : types) {
        if (earlier->constant() != family) continue;
        const Splitter::Outcome outcome = ContractPair(variable->type, earlier);
        if (outcome == Splitter::Outcome::kClash) return false;
        is_changed = is_changed || outcome == Splitter::Outcome::kSolved;
      }
      types.push_back(variable->type);
    }
  }
  return true;
}

Splitter::Outcome CaseFinder::ContractPair(const Expr* left, const Expr* right) {
  const Symbol family = left->constant();
  const std::vector<Mode>& modes = theory_.unique_modes().at(family).modes;
  absl::InlinedVector<const Expr*, 8> outputs(modes.size());
  bool outputs_differ = false;
  for (size_t i = 0; i < modes.size(); ++i) {
    if (modes[i] != Mode::kInput && modes[i] != Mode::kUniqueOutput) continue;
    if (AreConvertible(theory_.signature(), left->parts[i], right->parts[i])) continue;
    if (modes[i] == Mode::kInput) return Splitter::Outcome::kStuck;
    outputs[i] = left->parts[i];
    outputs_differ = true;
  }
  // Uniqueness was shown only in the family's own world.
  if (!outputs_differ || FindUnsubsumed(theory_, splitter_.world(), family) != nullptr) {
    return Splitter::Outcome::kStuck;
  }
  theory_.Use(theory_.FactsOf(family).is_unique);
  theory_.Use(theory_.FactsOf(family).has_world);
  return splitter_.Unify(nullptr, outputs, right->arguments());
}

MissingCases CaseFinder::TakeResult() {
  MissingCases result{.gave_up = gave_up_};
  if (gave_up_) {
    result.notes.emplace_back().message =
        absl::StrCat("the checker gave up after ", kMostNestedSplits, " nested splits");
    return result;
  }
  if (missing_.size() > kMostCasesShown) missing_[kMostCasesShown] = "more cases are missing";
  for (std::string& text : missing_) result.notes.emplace_back().message = std::move(text);
  return result;
}

}  // namespace

MissingCases FindMissingCases(Splitter& splitter, const CoverageGoal& goal,
                              std::span<const Expr* const> patterns) {
  const Splitter::Attempt attempt(splitter);
  CaseFinder finder(splitter, goal);
  finder.Cover(patterns, 0);
  return finder.TakeResult();
}

void CheckInputCoverage(Theory& theory, const ModeDeclaration& modes, Origin origin) {
  const Signature& signature = theory.signature();
  Store& store = theory.store();
  const Store::Scope scope(store);
  Splitter splitter(theory, theory.FactsOf(modes.family).world);
  std::vector<const Expr*> inputs;
  Telescope kind(signature, signature[modes.family].type, modes.modes.size());
  for (const Mode mode : modes.modes) {
    inputs.push_back(mode == Mode::kInput ? splitter.NewVariable(kind.Domain(), nullptr) : nullptr);
    // The type of an input mentions only inputs, so anything may stand for the rest.
    kind.Supply(mode == Mode::kInput ? inputs.back() : store.Type());
  }
  std::vector<const Expr*> heads;
  for (const Symbol clause : signature.clauses(modes.family)) {
    heads.push_back(MakeConstructor(clause, signature[clause].type).conclusion);
  }
  MissingCases missing =
      FindMissingCases(splitter, {modes.family, nullptr, inputs, inputs, true}, heads);
  if (missing.empty()) return;
  throw Error(
      Diagnostic{ErrorCode::kCoverage, origin.place(),
                 absl::StrCat("the clauses of ", theory.Quoted(modes.family),
                              missing.gave_up ? " may not" : " do not", " cover all inputs"),
                 std::move(missing.notes)});
}

}  // namespace holt::lf
