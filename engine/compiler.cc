#include "engine/compiler.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/body.h"
#include "engine/code.h"
#include "engine/formula.h"
#include "support/diagnostic.h"

namespace holt {
namespace {

using Kind = Action::Kind;

constexpr size_t kPackSize = 32;
// Each branch is searched for its variables, so deeper ones are interpreted, to stay linear.
constexpr uint32_t kDeepestBranching = 64;
constexpr Term kBarrierSlot = Term::Slot(UINT32_MAX);

// One clause of the predicate that stands for a kOr, kNot or kIf.
struct Alternative {
  Predicate* predicate;
  uint32_t number;
  std::vector<Term> parameters;
  std::vector<Term> goals;
  uint32_t nesting = 0;
  bool negation = false;
};

template <typename Visit>
void ForEachSlot(Heap& heap, Term root, Visit visit) {
  const auto enter = [&](Term& term, uint32_t) {
    if (term.is_slot()) visit(term);
    return term.has_arguments() && (term.summary() & kOpen) != 0;
  };
  heap.rewriter().Run(root, enter, [](Term node, Terms) { return node; });
}

class ClauseCompiler {
 public:
  ClauseCompiler(Predicates& predicates, Flattener& flattener, std::vector<Alternative>& branches,
                 const Rule& rule)
      : predicates_(predicates), flattener_(flattener), branches_(branches) {
    Emit(rule.head);
    Emit(Term::SmallInteger(rule.step.Pack()));
    start_ = Here();
  }

  // The arguments are the values of these slots.
  void Receive(Terms parameters) {
    for (const Term slot : parameters) registers_[slot] = NewRegister();
  }

  void CompileHead(Term head, const PredicateTraits& traits) {
    register_count_ = static_cast<uint32_t>(head.arity());
    head_flags_ = traits.occurs_check ? 0 : Instruction::kUnchecked;
    std::vector<Test> agenda;
    for (uint32_t i = register_count_; i-- > 0;) {
      agenda.push_back({i, head.argument(i), i < 64 && (traits.inputs >> i & 1) != 0});
    }
    const auto equate = [&](const Test& test) {
      const Term operand = Build(test.pattern, 0);
      Emit({test.input ? Opcode::kMatch : Opcode::kUnify, head_flags_, 0, test.subject});
      Emit(operand);
    };
    std::vector<Test> residuals;
    while (!agenda.empty()) {
      const Test test = agenda.back();
      agenda.pop_back();
      if (Decompose(test, agenda)) continue;
      // Matching is sensitive to order, so with inputs every equation stays in its place.
      if (traits.inputs != 0 || test.pattern.is_interned_ground()) {
        equate(test);
      } else {
        residuals.push_back(test);
      }
    }
    for (const Test& test : residuals) equate(test);
  }

  // Returns the offset of the clause's code.
  uint32_t CompileBody(Terms goals, uint32_t nesting = 0, bool negation = false) {
    std::vector<Action> actions = flattener_.Flatten(goals);
    nesting_ = nesting;
    for (Action& action : actions) {
      if (action.kind == Kind::kBranch && nesting == kDeepestBranching) action.kind = Kind::kSolve;
    }
    FindLastUses(actions);
    cut_flags_ = negation ? Continuation::kCutAhead : Continuation::kCommits;
    if (last_use_.contains(kBarrierSlot)) {
      Emit({.opcode = Opcode::kSaveBarrier, .target = registers_[kBarrierSlot] = NewRegister()});
    }
    for (; position_ < actions.size(); ++position_) {
      CompileAction(actions[position_], position_ + 1 == actions.size());
    }
    if (actions.empty() || !Calls(actions.back())) Emit({Opcode::kProceed});
    return start_;
  }

 private:
  struct Test {
    uint32_t subject;  // A register.
    Term pattern;
    bool input;
  };

  uint32_t Here() const {
    return static_cast<uint32_t>(predicates_.code().top() - predicates_.code().base());
  }
  void Emit(Term word) { *predicates_.code().Allocate(1) = word; }
  void Emit(Instruction instruction) { Emit(instruction.Encode()); }
  void EmitAll(Terms words) {
    for (const Term word : words) Emit(word);
  }
  void EmitPredicate(const Predicate& predicate) {
    Emit(Term::FromBits(reinterpret_cast<uint64_t>(&predicate)));
  }
  static uint16_t Count(size_t count) {
    CheckArity(count);
    return static_cast<uint16_t>(count);
  }
  uint32_t NewRegister() {
    if (register_count_ + 1 >= Predicates::kRegisterCount) {
      throw Error(ErrorCode::kLimit, "a clause has over four million subterms with variables");
    }
    return register_count_++;
  }

  // Returns false if the test is an equation between whole terms.
  bool Decompose(const Test& test, std::vector<Test>& agenda) {
    const Term pattern = test.pattern;
    if (pattern.is_slot()) return registers_.try_emplace(pattern, test.subject).second;
    if (pattern.Is(Symbol::kAs, 2)) {
      agenda.push_back({test.subject, pattern.argument(1), test.input});
      agenda.push_back({test.subject, pattern.argument(0), test.input});
      return true;
    }
    if (pattern.is_interned_ground() || PrincipalKey(pattern) == kNoKey) return false;

    const Opcode opcode = test.input ? Opcode::kMatchStructure : Opcode::kUnifyStructure;
    Emit({opcode, head_flags_, Count(pattern.arity()), test.subject});
    Emit(Term::Header(pattern.symbol(), pattern.arity()));
    if (test.input) Emit(Term::Slot(register_count_));
    const auto waiting = static_cast<ptrdiff_t>(agenda.size());
    for (const Term argument : pattern.arguments()) {
      const bool seen = registers_.contains(argument);
      if (!test.input && (seen || argument.is_interned_ground())) {
        Emit(Build(argument, 0));
        continue;
      }
      const uint32_t receiver = NewRegister();
      if (!test.input) Emit(Term::Unbound(receiver, flattener_.Description(argument).family));
      if (!test.input && argument.is_slot() && !seen) {
        registers_[argument] = receiver;
      } else {
        agenda.push_back({receiver, argument, test.input});
      }
    }
    std::reverse(agenda.begin() + waiting, agenda.end());
    return true;
  }

  // Emits what constructs `root` under `depth` parameters of the clause, and returns its operand.
  Term Build(Term root, Level depth) {
    const auto enter = [&](Term& term, uint32_t) {
      if (!term.is_slot()) return (term.summary() & kOpen) != 0;
      Unpack(term);
      const auto [known, first] = registers_.try_emplace(term, 0);
      if (first) {
        const Flattener::Variable variable = flattener_.Description(term);
        Emit({.opcode = Opcode::kNewVariable, .target = known->second = NewRegister()});
        Emit(Term::Unbound(depth - variable.depth, variable.family));
      }
      term = Term::Slot(known->second);
      return false;
    };
    const auto leave = [&](Term node, Terms operands) {
      Instruction instruction{Opcode::kNewNode, 0, Count(operands.size()), NewRegister()};
      if (node.is_lambda()) instruction.opcode = Opcode::kNewLambda;
      if (node.symbol() == Symbol::kApply) {
        instruction.opcode = Opcode::kNewApply;
        if (!MayHaveLooseFrom(node, 0)) instruction.flags = Instruction::kReduce;
      }
      Emit(instruction);
      if (instruction.opcode == Opcode::kNewNode) Emit(Term::Header(node.symbol(), node.arity()));
      EmitAll(operands);
      return Term::Slot(instruction.target);
    };
    return predicates_.heap().rewriter().Run(root, enter, leave);
  }

  bool Calls(const Action& action) const {
    if (action.kind != Kind::kCall)
      return action.kind == Kind::kBranch || action.kind == Kind::kSolve;
    return !predicates_.Of(action.term).traits.is_builtin();
  }

  void FindLastUses(const std::vector<Action>& actions) {
    bool called = false;
    for (size_t i = 0; i < actions.size(); ++i) {
      const Action& action = actions[i];
      if (action.kind == Kind::kForget) {
        if (!IsFact(action.term)) last_use_[action.context] = i;
      } else if (!action.term.is_null()) {
        ForEachSlot(predicates_.heap(), action.term, [&](Term slot) { last_use_[slot] = i; });
      }
      if (action.kind == Kind::kCut) last_cut_ = i;
      if (action.kind == Kind::kSolve || (action.kind == Kind::kCut && called)) {
        last_use_[kBarrierSlot] = i;
      }
      called = called || Calls(action);
    }
  }

  void CompileAction(const Action& action, bool last) {
    switch (action.kind) {
      case Kind::kCall:
        return CompileCall(predicates_.Of(action.term), action.term.arguments(), action.depth,
                           last);
      case Kind::kBranch:
        return CompileBranching(action, last);
      case Kind::kSolve:
        return CompileCall(predicates_.solver(), std::array{action.term, kBarrierSlot},
                           action.depth, last);
      case Kind::kCut:
        if (!called_) return Emit({Opcode::kNeckCut});
        return Emit({.opcode = Opcode::kCut, .target = RegisterOf(kBarrierSlot)});
      case Kind::kFail:
        return Emit({Opcode::kFail});
      case Kind::kEnter:
        Emit({.opcode = Opcode::kEnter, .target = registers_[action.term] = NewRegister()});
        return Emit(Term::Parameter(0, flattener_.Description(action.term).family));
      case Kind::kLeave:
        return Emit({Opcode::kLeave});
      case Kind::kAssume:
        return CompileAssumption(action);
      case Kind::kForget:
        if (IsFact(action.term)) return Emit({Opcode::kForget});
        return Emit({.opcode = Opcode::kRestoreContext, .target = RegisterOf(action.context)});
    }
  }

  void CompileAssumption(const Action& action) {
    const Term operand = Build(action.term, action.depth);
    if (IsFact(action.term)) {
      Emit({Opcode::kAssumeFact});
      EmitPredicate(predicates_.Of(action.term));
    } else {
      if (last_use_.contains(action.context)) {
        Emit(
            {.opcode = Opcode::kSaveContext, .target = registers_[action.context] = NewRegister()});
      }
      Emit({Opcode::kAssume, IsForeseeable(action.term) ? uint8_t{0} : Instruction::kUnforeseen});
    }
    Emit(operand);
  }

  void CompileBranching(const Action& action, bool last) {
    std::vector<Term> parameters;
    ForEachSlot(predicates_.heap(), action.term, [&](Term slot) { parameters.push_back(slot); });
    std::ranges::sort(parameters, {}, &Term::bits);
    parameters.erase(std::unique(parameters.begin(), parameters.end()), parameters.end());

    Predicate& predicate = predicates_.NewAnonymous(parameters.size());
    for (const uint32_t number : {0U, 1U}) {
      predicate.rules.push_back({{}, Term::Constant(Symbol::kOr), {Step::Kind::kBranch, number}});
    }
    const Terms parts = action.term.arguments();
    const Term cut = Term::Constant(Symbol::kCut);
    Alternative first{&predicate, 0, parameters, {parts[0]}, nesting_ + 1, parts.size() == 1};
    Alternative second{&predicate, 1, parameters, {}, nesting_ + 1};
    if (parts.size() != 2) {
      first.goals.push_back(cut);
      first.goals.push_back(first.negation ? Term::Constant(Symbol::kFail) : parts[1]);
    }
    if (!first.negation) second.goals.push_back(parts.back());
    branches_.push_back(std::move(first));
    branches_.push_back(std::move(second));
    CompileCall(predicate, parameters, action.depth, last);
  }

  void CompileCall(const Predicate& predicate, Terms arguments, Level depth, bool last) {
    std::vector<Term> operands;
    for (const Term argument : arguments) operands.push_back(Build(argument, depth));
    const Opcode opcode = predicate.traits.is_builtin() ? Opcode::kBuiltin
                          : last                        ? Opcode::kTailCall
                                                        : Opcode::kCall;
    const std::vector<Term> saved = opcode == Opcode::kCall ? SlotsToSave() : std::vector<Term>();
    Emit({opcode, 0, Count(operands.size()), static_cast<uint32_t>(saved.size())});
    EmitPredicate(predicate);
    EmitAll(operands);
    if (opcode != Opcode::kCall) return;

    Emit(Term::Header(Symbol::kRecord, Count(Continuation::kSaved + saved.size()),
                      last_cut_ > position_ ? cut_flags_ : 0));
    Emit(Continuation::Resume(Here() + 1 + static_cast<uint32_t>(saved.size()), 0));
    for (const Term slot : saved) Emit(Term::Slot(registers_[slot]));
    registers_.clear();
    register_count_ = 0;
    Receive(saved);
    called_ = true;
  }

  // The slots that are needed after the current call. Each call copies them, which would make a
  // long body quadratic, so when there are many they are packed into records, and those into
  // records.
  std::vector<Term> SlotsToSave() {
    std::vector<Term> live;
    for (const auto& [slot, number] : registers_) {
      const auto use = last_use_.find(slot);
      if (use != last_use_.end() && use->second > position_ && !packed_.contains(slot))
        live.push_back(slot);
    }
    std::ranges::sort(live, {}, [&](Term slot) { return std::pair(last_use_[slot], slot.bits()); });
    for (uint32_t tier = 0; live.size() >= kPackSize && tier <= highest_tier_; ++tier) {
      std::vector<Term> rest;
      std::vector<Term> members;
      for (const Term slot : live) {
        const auto known = tiers_.find(slot);
        ((known == tiers_.end() ? 0 : known->second) == tier ? members : rest).push_back(slot);
        if (members.size() == kPackSize) rest.push_back(Pack(std::exchange(members, {}), tier + 1));
      }
      live = std::move(rest);
      live.insert(live.end(), members.begin(), members.end());
    }
    return live;
  }

  // Returns the slot of the record.
  Term Pack(const std::vector<Term>& members, uint32_t tier) {
    const Term record = flattener_.NewSlot({});
    Emit({Opcode::kNewNode, 0, Count(members.size()), registers_[record] = NewRegister()});
    Emit(Term::Header(Symbol::kRecord, members.size()));
    size_t last_use = 0;
    for (size_t i = 0; i < members.size(); ++i) {
      Emit(Term::Slot(registers_[members[i]]));
      packed_[members[i]] = {record, Count(i)};
      last_use = std::max(last_use, last_use_[members[i]]);
    }
    last_use_[record] = last_use;
    highest_tier_ = std::max(highest_tier_, tiers_[record] = tier);
    return record;
  }

  // Brings the slot into a register, if it is only in a record.
  void Unpack(Term slot) {
    const auto place = packed_.find(slot);
    if (place == packed_.end() || registers_.contains(slot)) return;
    const Term record = Term::Slot(RegisterOf(place->second.first));
    Emit({Opcode::kUnpack, 0, place->second.second, registers_[slot] = NewRegister()});
    Emit(record);
  }

  uint32_t RegisterOf(Term slot) {
    Unpack(slot);
    return registers_[slot];
  }

  Predicates& predicates_;
  Flattener& flattener_;
  std::vector<Alternative>& branches_;
  uint32_t start_ = 0;
  absl::flat_hash_map<Term, uint32_t> registers_;  // Of the slots that have a value.
  uint32_t register_count_ = 0;
  absl::flat_hash_map<Term, size_t> last_use_;                   // Positions among the actions.
  absl::flat_hash_map<Term, std::pair<Term, uint16_t>> packed_;  // The record and the position.
  absl::flat_hash_map<Term, uint32_t> tiers_;  // Of the records: 1 for those of plain slots.
  uint32_t highest_tier_ = 0;
  uint32_t nesting_ = 0;  // The number of branches that this clause lies within.
  size_t position_ = 0;
  size_t last_cut_ = 0;
  uint8_t head_flags_ = 0;
  Summary cut_flags_ = 0;
  bool called_ = false;
};

// Compiles one clause with `compile`, and then the branches that it gave rise to.
template <typename Compile>
uint32_t CompileWithBranches(Predicates& predicates, const Rule& rule, Compile compile) {
  Term* const heap_top = predicates.heap().top();
  Flattener flattener(predicates.heap());
  std::vector<Alternative> branches;
  ClauseCompiler compiler(predicates, flattener, branches, rule);
  const uint32_t code = compile(compiler, flattener);
  while (!branches.empty()) {
    const Alternative branch = std::move(branches.back());
    branches.pop_back();
    Rule& branch_rule = branch.predicate->rules[branch.number];
    ClauseCompiler inner(predicates, flattener, branches, branch_rule);
    inner.Receive(branch.parameters);
    branch_rule.code = inner.CompileBody(branch.goals, branch.nesting, branch.negation);
  }
  predicates.heap().ResetTo(heap_top);
  return code;
}

}  // namespace

uint32_t CompileRule(Predicates& predicates, const Predicate& predicate, const Rule& rule) {
  return CompileWithBranches(predicates, rule, [&](ClauseCompiler& compiler, Flattener& flattener) {
    std::vector<Term> premises;
    compiler.CompileHead(flattener.OpenClause(rule.formula, premises), predicate.traits);
    return compiler.CompileBody(premises);
  });
}

uint32_t CompileQuery(Predicates& predicates, const Goal& goal) {
  return CompileWithBranches(predicates, {}, [&](ClauseCompiler& compiler, Flattener&) {
    std::vector<Term> parameters;
    for (uint32_t i = 0; i < goal.variable_families.size(); ++i)
      parameters.push_back(Term::Slot(i));
    compiler.Receive(parameters);
    return compiler.CompileBody({&goal.formula, 1});
  });
}

}  // namespace holt
