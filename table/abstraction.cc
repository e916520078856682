#include "table/abstraction.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"

namespace holt {
namespace {

constexpr Term kNil = Term::Constant(Symbol::kNil);

// A link of the heap notes the strengthened set of the context from there down, if that is ground.
Term NoteFor(SetId set, const Relevance& relevance) {
  return Term::SmallInteger(int64_t{relevance.id()} << 32 | static_cast<uint32_t>(set));
}

// The equations of Unifier::postponed, oldest first and without repeats.
std::vector<Term> FreezeEquations(Freezer& freezer, Term postponed) {
  std::vector<Term> equations;
  for (; postponed.is_node(); postponed = postponed.argument(1)) {
    equations.push_back(postponed.argument(0));
  }
  if (equations.empty()) return equations;
  std::ranges::reverse(equations);
  for (Term& equation : equations) equation = freezer.Freeze(equation);
  absl::flat_hash_set<Term> seen;
  std::erase_if(equations, [&](Term equation) { return !seen.insert(equation).second; });
  return equations;
}

}  // namespace

Solution FreezeSolution(Machine& machine, Interner& terms) {
  Freezer freezer(machine.heap(), terms);
  Solution solution;
  for (const Term value : machine.values()) solution.values.push_back(freezer.Freeze(value));
  solution.constraints = FreezeEquations(freezer, machine.unifier().postponed());
  solution.variables.assign(freezer.scopes().begin(), freezer.scopes().end());
  return solution;
}

Abstractor::Abstractor(Program& program, Machine& machine, Dependencies& dependencies,
                       ContextSets& sets, Level base_level, bool strengthen)
    : program_(program),
      machine_(machine),
      heap_(machine.heap()),
      terms_(program.terms()),
      dependencies_(dependencies),
      sets_(sets),
      base_level_(base_level),
      strengthen_(strengthen),
      freezer_(heap_, terms_) {}

template <typename Map>
Term Abstractor::MapParameters(Term stored, Level from, Map map) {
  const auto enter = [&](Term& term, uint32_t) {
    if (term.level_needed() <= from) return false;
    if (!term.is_parameter()) return true;
    term = map(term);
    return false;
  };
  return terms_.rewriter().Run(stored, enter, [&](Term node, Terms arguments) {
    return std::ranges::equal(node.arguments(), arguments) ? node : terms_.Rebuild(node, arguments);
  });
}

// `F x y`, where x and y are just the next parameters after those that F sees, is as general as a
// variable that sees them too. As such, its answers need not each be rebuilt under lambdas, all the
// way down a recursion; that is done once, for the caller.
Term Abstractor::Lower(const Predicate& predicate, Term argument) {
  argument = heap_.HeadNormal(argument);
  if (!argument.is_flex()) return argument;
  const Term scope = argument.head().cell();
  Level level = scope.level();
  for (const Term each : argument.spine()) {
    const Term name = Dereference(each);
    if (!name.is_parameter() || name.level() != level++) return argument;
  }
  if (!dependencies_.For(predicate).logical()) return argument;
  lowered_.emplace_back(heap_.NewVariable(Term::Unbound(level, scope.family())), argument);
  return lowered_.back().first;
}

// Whether the call mentions the head of a lowered argument anywhere else.
bool Abstractor::LoweredTooMuch() const {
  for (auto each = lowered_.begin(); each != lowered_.end(); ++each) {
    const Term head = each->second.head();
    const auto same_head = [&](const auto& other) { return other.second.head() == head; };
    if (head.cell().is_slot() || std::any_of(lowered_.begin(), each, same_head)) return true;
  }
  return false;
}

void Abstractor::Freeze(const Predicate& predicate, Terms arguments, bool sequenced, bool lower) {
  lowered_.clear();
  words_.assign(CallKey::kArguments, kNil);
  for (const Term argument : arguments) {
    words_.push_back(freezer_.Freeze(lower ? Lower(predicate, argument) : argument));
  }
  open_.clear();
  key_.set = SetId::kEmpty;
  if (!machine_.branch().context.empty()) {
    // A ground call has no order of answers to observe.
    const bool ground = freezer_.variables().empty();
    FreezeContext(dependencies_.For(predicate, sequenced && !ground));
    if (sequenced && ground && !freezer_.variables().empty()) {
      freezer_.Reset();
      FreezeContext(dependencies_.For(predicate, sequenced));
    }
  }
}

void Abstractor::AbstractCall(const Predicate& predicate, Terms arguments, bool sequenced) {
  Freeze(predicate, arguments, sequenced, /*lower=*/machine_.branch().level > 0);
  if (LoweredTooMuch()) {
    freezer_.Reset();
    Freeze(predicate, arguments, sequenced, /*lower=*/false);
  }
  scratch_.clear();
  for (const OpenAssumption& assumption : open_) scratch_.push_back(assumption.formula);
  words_[CallKey::kAssumptions] = open_.empty() ? kNil : terms_.Node(Symbol::kRecord, scratch_);

  site_.assign({kNil, kNil});
  site_.insert(site_.end(), freezer_.variables().begin(), freezer_.variables().end());
  for (const auto& [variable, argument] : lowered_)
    site_[kVariables + variable.cell().slot()] = argument;
  key_.variable_count = static_cast<uint32_t>(freezer_.variables().size());
  key_.level = key_.fixed_level = std::max(base_level_, sets_.level_needed(key_.set));
  parameters_.clear();
  if (machine_.branch().level > key_.fixed_level) RenumberParameters();
  FindScopes();
  freezer_.Reset();
  words_[CallKey::kPlace] =
      Term::SmallInteger(int64_t{key_.level} << 32 | static_cast<uint32_t>(key_.set));
  key_.words = words_;
  if (machine_.recording()) site_[kWitnessArguments] = WitnessArguments();
}

void Abstractor::FreezeContext(const Relevance& relevance) {
  const auto noted = [&](Context link) {
    return link.note().is_small_integer() && link.note().small_integer() >> 32 == relevance.id();
  };
  open_.clear();
  key_.set = SetId::kEmpty;
  links_.clear();
  for (Context link = machine_.branch().context; !link.empty(); link = link.older()) {
    if (!heap_.Contains(link.link().pointer())) {
      key_.set = sets_.Strengthen(ContextSets::Of(link), relevance);
      break;
    }
    if (noted(link)) {
      key_.set = static_cast<SetId>(link.note().small_integer() & UINT32_MAX);
      break;
    }
    links_.push_back(link);
  }

  for (auto link = links_.rbegin(); link != links_.rend(); ++link) {
    const Sensitivity sensitivity = relevance.To(link->predicate());
    if (sensitivity != Sensitivity::kNone) {
      const Term formula = freezer_.Freeze(link->formula());
      // The set comes before the open assumptions, so one whose order counts cannot overtake them.
      const bool shared =
          formula.is_interned_ground() && (sensitivity == Sensitivity::kSet || open_.empty());
      const std::optional<SetId> larger =
          shared ? sets_.Add(key_.set, formula, sensitivity) : std::nullopt;
      key_.set = larger.value_or(key_.set);
      if (!larger) open_.push_back({formula, link->position(), sensitivity});
    }
    // Trailed, since a formula may be ground only through a binding that backtracking undoes.
    if (open_.empty())
      machine_.unifier().trail().Write(&link->note(), NoteFor(key_.set, relevance));
  }
  if (open_.size() > 1) DropRepeats();
}

// Of a sequence the newest repeat stays, which is the one tried first. Of a set the oldest stays,
// so that assuming it again gives the same key.
void Abstractor::DropRepeats() {
  absl::flat_hash_set<Term> seen;
  for (const Sensitivity sensitivity : {Sensitivity::kSet, Sensitivity::kSequence}) {
    size_t kept = 0;
    for (const OpenAssumption& each : open_) {
      if (each.sensitivity != sensitivity || seen.insert(each.formula).second) open_[kept++] = each;
    }
    open_.resize(kept);
    std::ranges::reverse(open_);
  }
}

void Abstractor::RenumberParameters() {
  const Level fixed = key_.fixed_level;
  for (const Term word : words_) {
    MapParameters(word, fixed, [&](Term parameter) { return parameters_.emplace_back(parameter); });
  }
  std::ranges::sort(parameters_, {}, &Term::level);
  parameters_.erase(std::unique(parameters_.begin(), parameters_.end()), parameters_.end());
  key_.level = fixed + static_cast<Level>(parameters_.size());
  if (parameters_.empty() || parameters_.back().level() + 1 == key_.level) return;

  for (Term& word : words_) {
    word = MapParameters(word, fixed, [&](Term parameter) {
      const auto found = std::ranges::lower_bound(parameters_, parameter.level(), {}, &Term::level);
      return Term::Parameter(fixed + static_cast<Level>(found - parameters_.begin()),
                             parameter.family());
    });
  }
  site_[kRenaming] = heap_.Node(Symbol::kRecord, parameters_);
}

// A variable sees the renumbered parameters that it saw before, less those at the end that
// subordination keeps out of it.
void Abstractor::FindScopes() {
  scratch_.clear();
  bool all_at_level = true;
  for (const Term scope : freezer_.scopes()) {
    Level level = scope.level();
    if (level > key_.fixed_level) {
      auto end = std::ranges::lower_bound(parameters_, level, {}, &Term::level);
      while (strengthen_ && end != parameters_.begin() &&
             !program_.MayContain(scope.family(), end[-1].family())) {
        --end;
      }
      level = key_.fixed_level + static_cast<Level>(end - parameters_.begin());
    }
    all_at_level = all_at_level && level == key_.level;
    scratch_.push_back(Term::Unbound(level));
  }
  key_.scopes = all_at_level ? kNil : terms_.Node(Symbol::kRecord, scratch_);
}

Term Abstractor::WitnessArguments() {
  scratch_.clear();
  const auto add = [&](uint32_t number) {
    scratch_.push_back(Term::SmallInteger(Step{Step::Kind::kArgument, number}.Pack()));
  };
  for (const Term parameter : parameters_) add(parameter.level());
  if (!open_.empty()) {
    // Positions in a witness do not count the shared set that its lemma starts in.
    Context shared = machine_.branch().context;
    while (!shared.empty() && heap_.Contains(shared.link().pointer())) shared = shared.older();
    for (const OpenAssumption& assumption : open_) add(assumption.position - shared.size());
  }
  return heap_.Node(Symbol::kRecord, scratch_);
}

// The call's slots are rigid here, so it is enough that the entry's variables see all that they do.
bool Abstractor::IsInstanceOf(const Entry& entry) {
  Level deepest = 0;
  for (uint32_t i = 0; i < key_.variable_count; ++i) deepest = std::max(deepest, key_.LevelOf(i));
  variables_.clear();
  for (uint32_t i = 0; i < entry.key.variable_count; ++i) {
    if (entry.key.LevelOf(i) < deepest) return false;
    variables_.push_back(heap_.NewVariable(Term::Unbound(entry.key.LevelOf(i))));
  }
  Unifier& unifier = machine_.unifier();
  unifier.set_scope(Unifier::kAnyScope);
  return unifier.Try([&] {
    unifier.set_postponed(kNil);
    for (size_t i = 0; i < words_.size(); ++i) {
      if (!unifier.Match(heap_.Thaw(entry.key.words[i], variables_), words_[i])) return false;
    }
    return unifier.postponed() == kNil;
  });
}

bool Abstractor::Generalise(const Entry& entry) {
  generalised_ = true;
  const Term renaming = site_[kRenaming];
  variables_.assign(site_.begin() + kVariables, site_.end());
  site_.resize(kVariables);
  for (uint32_t i = 0; i < entry.key.variable_count; ++i) {
    site_.push_back(
        heap_.NewVariable(Term::Unbound(CallerLevel(key_, renaming, entry.key.LevelOf(i)))));
  }
  for (size_t i = 0; i < words_.size(); ++i) {
    const Term general = ForCaller(key_, renaming, entry.key.words[i], site().subspan(kVariables));
    if (!machine_.Equate(general, ForCaller(key_, renaming, words_[i], variables_))) return false;
  }
  return true;
}

Terms Abstractor::LoadCall(const Entry& entry) {
  const CallKey& key = entry.key;
  variables_.clear();
  for (uint32_t i = 0; i < key.variable_count; ++i) {
    variables_.push_back(heap_.NewVariable(Term::Unbound(key.LevelOf(i))));
  }
  Branch& branch = machine_.branch();
  branch.level = key.level;
  branch.context = sets_.context(key.set);
  for (const Term formula : key.assumptions()) {
    branch.context = machine_.AssumeOne(heap_, branch.context, heap_.Thaw(formula, variables_));
  }
  Term* arguments = machine_.LoadCall(*entry.predicate);
  for (const Term argument : key.arguments()) *arguments++ = heap_.Thaw(argument, variables_);
  return variables_;
}

const Term* Abstractor::FreezeAnswer(const Entry& entry, const Term* values) {
  variables_.clear();
  for (uint32_t i = 0; i < entry.key.variable_count; ++i) {
    variables_.push_back(freezer_.Freeze(values[i]));
  }
  const std::vector<Term> equations = FreezeEquations(freezer_, machine_.unifier().postponed());
  if (!equations.empty() || !freezer_.variables().empty()) {
    scratch_.clear();
    for (const Term scope : freezer_.scopes()) scratch_.push_back(Term::Unbound(scope.level()));
    const auto record = [&](Terms parts) { return terms_.Node(Symbol::kRecord, parts); };
    const Term parts = record(std::array{record(variables_), record(equations), record(scratch_)});
    variables_.assign({OpenAnswer::Mark(parts)});
    freezer_.Reset();
  }
  variables_.resize(entry.answers.width(), kNil);
  return variables_.data();
}

// Levels from the key's up arise in the postponed equations of an answer.
Level Abstractor::CallerLevel(const CallKey& key, Term renaming, Level level) const {
  if (level >= key.level) return machine_.branch().level + (level - key.level);
  if (level < key.fixed_level || !renaming.is_node()) return level;
  return renaming.argument(level - key.fixed_level).level();
}

Term Abstractor::ForCaller(const CallKey& key, Term renaming, Term stored, Terms variables) {
  const auto rename = [&](Term parameter) {
    return Term::Parameter(CallerLevel(key, renaming, parameter.level()), parameter.family());
  };
  return heap_.Thaw(MapParameters(stored, renaming.is_node() ? key.fixed_level : key.level, rename),
                    variables);
}

bool Abstractor::ApplyInGeneral(const Entry& entry, const Term* row, const Term* site) {
  const CallKey& key = entry.key;
  const OpenAnswer answer = entry.AnswerIn(row);
  variables_.clear();
  for (const Term scope : answer.scopes) {
    variables_.push_back(
        heap_.NewVariable(Term::Unbound(CallerLevel(key, site[kRenaming], scope.level()))));
  }
  for (uint32_t i = 0; i < key.variable_count; ++i) {
    const Term value = ForCaller(key, site[kRenaming], answer.values[i], variables_);
    if (!machine_.Equate(site[kVariables + i], value)) return false;
  }
  Unifier& unifier = machine_.unifier();
  unifier.set_scope(Unifier::kAnyScope);
  return std::ranges::all_of(answer.equations, [&](Term stored) {
    const Term equation = ForCaller(key, site[kRenaming], stored, variables_);
    return unifier.Equate(equation.argument(0), equation.argument(1));
  });
}

}  // namespace holt
