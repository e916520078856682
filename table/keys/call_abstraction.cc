#include "table/keys/call_abstraction.h"

#include <algorithm>
#include <optional>

#include "absl/container/flat_hash_set.h"

namespace holt {
namespace {

// A cell of the heap caches the strengthened set of the context from there down, if that is ground,
// together with the relevance that it was strengthened for.
struct Cached {
  SetId set;
  // Whether no binding was needed to make it ground, so that backtracking need not forget it.
  bool lasts;
};

Term CacheWord(Cached cached, const Relevance& relevance) {
  return Term::SmallInteger(int64_t{Number(relevance.id())} << 32 | Number(cached.set) << 1 |
                            (cached.lasts ? 1 : 0));
}

std::optional<Cached> CacheOf(Context context, const Relevance& relevance) {
  const Term word = context.cache();
  if (!word.is_small_integer() || word.small_integer() >> 32 != Number(relevance.id())) {
    return std::nullopt;
  }
  const auto bits = static_cast<uint32_t>(word.small_integer());
  return Cached{SetId{bits >> 1}, (bits & 1) != 0};
}

}  // namespace

CallAbstractor::CallAbstractor(MachineState& state, CallGraph& graph, ContextSets& sets,
                               Level base_level, bool strengthen)
    : state_(state),
      heap_(state.heap()),
      terms_(state.program().terms()),
      graph_(graph),
      sets_(sets),
      base_level_(base_level),
      strengthen_(strengthen),
      freezer_(heap_, terms_) {}

[[gnu::always_inline]] inline bool CallAbstractor::AbstractFlat(Terms arguments) {
  words_.resize(CallKey::kArguments + arguments.size());
  template_.resize(AnswerTemplate::kVariables + arguments.size());
  Term* const variables = template_.data() + AnswerTemplate::kVariables;
  uint32_t count = 0;
  for (size_t i = 0; i < arguments.size(); ++i) {
    Term word = Dereference(arguments[i]);
    if (word.is_variable()) {
      uint32_t slot = 0;
      while (slot < count && variables[slot] != word) ++slot;
      if (word.cell().level() > 0) return false;
      if (slot == count) variables[count++] = word;
      word = Term::Slot(slot);
    } else if (!word.is_interned_ground()) {
      return false;
    }
    words_[CallKey::kArguments + i] = word;
  }
  words_[CallKey::kPlace] = Term::SmallInteger(Number(SetId::kEmpty));
  words_[CallKey::kConditions] = kEmptyList;
  template_[AnswerTemplate::kRenaming] = template_[AnswerTemplate::kWitnessArguments] = kEmptyList;
  key_ = {words_, kEmptyList, count};
  return true;
}

void CallAbstractor::Abstract(const Predicate& predicate, Terms arguments, bool order_observed) {
  constexpr size_t kFewArguments = 16;
  const bool may_be_flat = strengthen_ && state_.branch().level == 0 &&
                           state_.branch().context.empty() &&
                           !state_.unifier().postponed().is_node() && !state_.recording() &&
                           arguments.size() <= kFewArguments;
  if (!may_be_flat || !AbstractFlat(arguments))
    AbstractInGeneral(predicate, arguments, order_observed);
}

[[gnu::noinline]] void CallAbstractor::AbstractInGeneral(const Predicate& predicate,
                                                         Terms arguments, bool order_observed) {
  const Level level = state_.branch().level;
  const bool has_equations = state_.unifier().postponed().is_node();
  // Most calls have nothing to be observed, and so never need the program to be analysed.
  const Observes observes =
      level > 0 || has_equations ? graph_.From(predicate).observes : Observes::kNothing;

  Freeze(predicate, arguments, order_observed, level > 0 && observes == Observes::kNothing);
  if (LoweredTooMuch()) {
    freezer_.Reset();
    Freeze(predicate, arguments, order_observed, /*lower=*/false);
  }
  bool exact = Includes(observes, Observes::kScope);
  if (!listed_.empty()) {
    scratch_.clear();
    for (const ListedAssumption& assumption : listed_) scratch_.push_back(assumption.formula);
    words_[CallKey::kConditions] = terms_.Node(Symbol::kRecord, scratch_);
  }
  if (has_equations && Includes(observes, Observes::kInstantiation)) {
    if (const std::vector<Term> equations = FreezeConnectedEquations(); !equations.empty()) {
      words_[CallKey::kConditions] = terms_.Node(
          Symbol::kCons, {words_[CallKey::kConditions], terms_.Node(Symbol::kRecord, equations)});
      exact = true;  // They may mention scopes that have been left, which cannot be renumbered.
    }
  }

  template_.assign(AnswerTemplate::kVariables, kEmptyList);
  template_.insert(template_.end(), freezer_.variables().begin(), freezer_.variables().end());
  for (const auto& [variable, argument] : lowered_) {
    template_[AnswerTemplate::kVariables + variable.cell().slot()] = argument;
  }
  key_.variable_count = static_cast<uint32_t>(freezer_.variables().size());
  // The goal of a constraint rule may have fewer parameters than the query.
  key_.level = key_.fixed_level =
      exact ? level : std::max(std::min(base_level_, level), sets_.level_needed(key_.set));
  parameters_.clear();
  if (level > key_.fixed_level) RenumberParameters();
  FindScopes(exact);
  freezer_.Reset();
  words_[CallKey::kPlace] = Term::SmallInteger(int64_t{key_.level} << 32 | Number(key_.set));
  key_.words = words_;
  if (state_.recording()) template_[AnswerTemplate::kWitnessArguments] = WitnessArguments();
}

FormulaSet CallAbstractor::Discharge(FormulaSet used, SetId outer) {
  used = used.Intersection(heap_, sets_.members(outer));
  constexpr size_t kMostInspected = 32;
  Context cell = state_.branch().context;
  for (size_t i = 0; i < kMostInspected && !used.empty() && cell.IsIn(heap_); ++i) {
    const Term formula = freezer_.Freeze(cell.formula());
    if (const std::optional<FormulaNumber> number = sets_.NumberOf(formula);
        number && used.Contains(*number)) {
      used = used.Difference(heap_, FormulaSet().With(heap_, *number));
    }
    cell = cell.older();
  }
  freezer_.Reset();
  return used;
}

Term CallAbstractor::Lower(Term argument) {
  argument = heap_.HeadNormal(argument);
  if (!argument.is_flex()) return argument;
  const Term scope = argument.head().cell();
  Level level = scope.level();
  for (const Term each : argument.spine()) {
    const Term name = Dereference(each);
    if (!name.is_parameter() || name.level() != level++) return argument;
  }
  lowered_.push_back({heap_.NewVariable(Term::Unbound(level, scope.family())), argument});
  return lowered_.back().variable;
}

// Whether the call mentions the head of a lowered argument anywhere else.
bool CallAbstractor::LoweredTooMuch() const {
  for (auto each = lowered_.begin(); each != lowered_.end(); ++each) {
    const Term head = each->argument.head();
    const auto same_head = [&](const Lowered& other) { return other.argument.head() == head; };
    if (head.cell().is_slot() || std::any_of(lowered_.begin(), each, same_head)) return true;
  }
  return false;
}

void CallAbstractor::Freeze(const Predicate& predicate, Terms arguments, bool order_observed,
                            bool lower) {
  lowered_.clear();
  words_.assign(CallKey::kArguments, kEmptyList);
  for (const Term argument : arguments) {
    words_.push_back(freezer_.Freeze(lower ? Lower(argument) : argument));
  }
  listed_.clear();
  key_.set = SetId::kEmpty;
  if (state_.branch().context.empty()) return;
  // A ground call has no order of answers to observe, unless its assumptions have variables.
  const bool ground = freezer_.variables().empty();
  FreezeContext(*graph_.From(predicate, order_observed && !ground).relevance);
  if (order_observed && ground && !freezer_.variables().empty()) {
    freezer_.Reset();
    FreezeContext(*graph_.From(predicate, order_observed).relevance);
  }
}

void CallAbstractor::FreezeContext(const Relevance& relevance) {
  listed_.clear();
  key_.set = SetId::kEmpty;
  cells_.clear();
  bool lasts = true;
  for (Context context = state_.branch().context; !context.empty(); context = context.older()) {
    if (!context.IsIn(heap_)) {
      key_.set = sets_.Strengthen(ContextSets::Of(context), relevance);
      break;
    }
    if (const std::optional<Cached> cached = CacheOf(context, relevance)) {
      key_.set = cached->set;
      lasts = cached->lasts;
      break;
    }
    cells_.push_back(context);
  }

  for (auto cell = cells_.rbegin(); cell != cells_.rend(); ++cell) {
    const Sensitivity sensitivity = relevance.To(cell->predicate());
    if (sensitivity != Sensitivity::kNone) {
      lasts = lasts && (cell->formula().summary() & kOpen) == 0;
      const Term formula = freezer_.Freeze(cell->formula());
      // The set comes before the listed assumptions, so one whose order counts cannot overtake
      // them.
      const bool shared =
          formula.is_interned_ground() && (sensitivity == Sensitivity::kSet || listed_.empty());
      const std::optional<SetId> larger =
          shared ? sets_.Add(key_.set, formula, sensitivity) : std::nullopt;
      key_.set = larger.value_or(key_.set);
      if (!larger) listed_.push_back({formula, cell->position(), sensitivity});
    }
    if (!listed_.empty()) continue;
    const Term word = CacheWord({key_.set, lasts}, relevance);
    if (lasts) {
      cell->cache() = word;
    } else {
      state_.unifier().trail().Write(&cell->cache(), word);
    }
  }
  sets_.NoteStrengthened(key_.set, relevance);
  if (listed_.size() > 1) DropRepeats();
}

// Of a set the oldest repeat stays, so that assuming it again gives the same key. Of a sequence the
// newest stays, which is the one tried first.
void CallAbstractor::DropRepeats() {
  absl::flat_hash_set<Term> seen;
  for (const Sensitivity sensitivity : {Sensitivity::kSet, Sensitivity::kSequence}) {
    size_t kept = 0;
    for (const ListedAssumption& each : listed_) {
      if (each.sensitivity != sensitivity || seen.insert(each.formula).second)
        listed_[kept++] = each;
    }
    listed_.resize(kept);
    std::ranges::reverse(listed_);
  }
}

std::vector<Term> CallAbstractor::FreezeConnectedEquations() {
  const auto mentions_slot = [&](Term equation) {
    bool found = false;
    heap_.rewriter().Visit(equation, [&](Term& term) {
      term = Dereference(term);
      found = found || term.is_slot();
      return !found && term.has_arguments() && (term.summary() & kOpen) != 0;
    });
    return found;
  };
  std::vector<Term> others;
  for (Term rest = state_.unifier().postponed(); rest.is_node(); rest = rest.argument(1)) {
    others.push_back(rest.argument(0));
  }
  std::ranges::reverse(others);
  std::vector<Term> connected;
  const auto take = [&](Term equation) {
    if (!mentions_slot(equation)) return false;
    const Term stored = freezer_.Freeze(equation);
    if (std::ranges::find(connected, stored) == connected.end()) connected.push_back(stored);
    return true;
  };
  while (std::erase_if(others, take) > 0) continue;
  return connected;
}

void CallAbstractor::RenumberParameters() {
  const Level fixed = key_.fixed_level;
  for (const Term word : words_) {
    MapParameters(terms_, word, fixed,
                  [&](Term parameter) { return parameters_.emplace_back(parameter); });
  }
  std::ranges::sort(parameters_, {}, &Term::level);
  parameters_.erase(std::unique(parameters_.begin(), parameters_.end()), parameters_.end());
  key_.level = fixed + static_cast<Level>(parameters_.size());
  if (parameters_.empty() || parameters_.back().level() + 1 == key_.level) return;

  for (Term& word : words_) {
    word = MapParameters(terms_, word, fixed, [&](Term parameter) {
      const auto found = std::ranges::lower_bound(parameters_, parameter.level(), {}, &Term::level);
      return Term::Parameter(fixed + static_cast<Level>(found - parameters_.begin()),
                             parameter.family());
    });
  }
  template_[AnswerTemplate::kRenaming] = heap_.Node(Symbol::kRecord, parameters_);
}

void CallAbstractor::FindScopes(bool exact) {
  scratch_.clear();
  bool all_at_level = true;
  for (const Term scope : freezer_.scopes()) {
    Level level = scope.level();
    if (!exact && level > key_.fixed_level) {
      auto end = std::ranges::lower_bound(parameters_, level, {}, &Term::level);
      // An answer's variable gets back the dropped parameters below its level, and no others. So
      // the level may not pass one of those.
      while (strengthen_ && end != parameters_.begin() && end[-1].level() + 1 == level &&
             !state_.program().MayContain(scope.family(), end[-1].family())) {
        level = (--end)->level();
      }
      level = key_.fixed_level + static_cast<Level>(end - parameters_.begin());
    }
    all_at_level = all_at_level && level == key_.level;
    scratch_.push_back(Term::Unbound(level));
  }
  key_.scopes = all_at_level ? kEmptyList : terms_.Node(Symbol::kRecord, scratch_);
}

Term CallAbstractor::WitnessArguments() {
  scratch_.clear();
  const auto add = [&](uint32_t number) {
    scratch_.push_back(Term::SmallInteger(Step{Step::Kind::kArgument, number}.Pack()));
  };
  for (const Term parameter : parameters_) add(parameter.level());
  if (!listed_.empty()) {
    // Positions in a witness do not count the shared set that its lemma starts in.
    Context shared = state_.branch().context;
    while (shared.IsIn(heap_)) shared = shared.older();
    for (const ListedAssumption& assumption : listed_) add(assumption.position - shared.size());
  }
  return heap_.Node(Symbol::kRecord, scratch_);
}

}  // namespace holt
