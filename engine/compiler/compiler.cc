#include "engine/compiler/compiler.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine/compiler/body.h"
#include "engine/compiler/continuation.h"
#include "engine/compiler/precheck.h"
#include "engine/compiler/registers.h"
#include "engine/constraint_rules.h"
#include "engine/formula.h"
#include "engine/search_memory.h"

namespace holt {
namespace {

using Kind = Action::Kind;

// Each branch is searched for its variables, so deeper ones are interpreted, to stay linear.
constexpr uint32_t kDeepestBranching = 64;
// Stands for the clause's barrier among its variables.
constexpr Term kBarrierSlot = Term::Slot(UINT32_MAX);

struct Body {
  std::vector<Term> goals;
  uint32_t first_ordinal = 0;  // See CallSite.
  uint32_t nesting = 0;        // The number of branches that it lies within.
  // What its cuts observe. The cut that implements `not` is followed by failure, so it cannot tell
  // which proof came first.
  Observes observed_by_cuts = kObservedByCut;
};

// One clause of the predicate that stands for a kOr, kNot or kIf.
struct Alternative {
  Rule* rule;
  std::vector<Term> parameters;
  Body body;
};

// What a clause shares with the alternatives that it gives rise to.
struct Unit {
  Program& program;
  std::optional<ClauseId> clause;
  Flattener flattener{program.search_memory().heap};
  std::vector<Alternative> waiting;
};

uint16_t Count(size_t count) {
  CheckArity(count);
  return static_cast<uint16_t>(count);
}

class ClauseCompiler {
 public:
  ClauseCompiler(Unit& unit, const Rule& rule)
      : unit_(unit),
        predicates_(unit.program.predicates()),
        code_(predicates_.code()),
        heap_(unit.program.search_memory().heap),
        registers_(code_, unit.program.search_memory(), unit.flattener) {
    Emit(rule.head);
    Emit(Term::SmallInteger(rule.step.Pack()));
    code_.Emit({.opening = {}});
    start_ = code_.end();
  }

  // In place of a head: the arguments are the values of these slots.
  void Receive(Terms parameters) {
    patterns_.assign(parameters.begin(), parameters.end());
    registers_.Receive(parameters);
  }

  void CompileHead(Term head, const PredicateTraits& traits) {
    head_variant_ = traits.occurs_check ? Variant::kPlain : Variant::kNoOccursCheck;
    patterns_.assign(head.arguments().begin(), head.arguments().end());
    std::vector<Test> agenda;
    for (size_t i = 0; i < head.arity(); ++i) {
      agenda.push_back({registers_.NewRegister(), head.argument(i), IsInput(traits.inputs, i)});
    }
    std::ranges::reverse(agenda);
    const auto equate = [&](const Test& test) {
      const Operand operand = Build(test.pattern, 0);
      Emit({test.input ? Opcode::kMatch : Opcode::kUnify, head_variant_, 0, test.subject});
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

  CodeAddress CompileBody(const Body& body) {
    std::vector<Action> actions = unit_.flattener.Flatten(body.goals, body.first_ordinal);
    nesting_ = body.nesting;
    before_cut_ = LookaheadFor(body.observed_by_cuts);
    for (Action& action : actions) {
      if (action.kind == Kind::kBranch && nesting_ == kDeepestBranching) action.kind = Kind::kSolve;
    }
    if (MayWake()) actions = WithCallsBeforeCuts(actions);
    Survey(actions);
    if (registers_.IsUsed(kBarrierSlot)) {
      Emit({.opcode = Opcode::kSaveBarrier, .target = registers_.Assign(kBarrierSlot)});
    }
    const bool has_tail_call =
        !actions.empty() && Calls(actions.back()) && !NeedsPlace(actions.back());
    for (; position_ < actions.size(); ++position_) {
      CompileAction(actions[position_], has_tail_call && position_ + 1 == actions.size());
    }
    if (!has_tail_call) Emit({Opcode::kProceed});
    if (TakesShortcuts()) code_.at(start_)[-1].opening = CompileOpening(actions);
    return start_;
  }

 private:
  // That `pattern`, a part of the head, fits the value of `subject`.
  struct Test {
    Register subject;
    Term pattern;
    bool input;
  };
  struct VariableGoal {
    size_t position;
    Term head;  // A slot.
  };

  void Emit(Instruction instruction) { code_.Emit({.instruction = instruction}); }
  void Emit(Term term) { code_.Emit({.term = term}); }
  void Emit(Operand operand) { code_.Emit({.operand = operand}); }
  void EmitRegister(Register name) { code_.Emit({.name = name}); }
  void EmitPredicate(Predicate& predicate) { code_.Emit({.predicate = &predicate}); }

  // Takes a first occurrence, or one rigid symbol, and adds tests for what lies below it. Returns
  // false if the test is an equation between whole terms.
  bool Decompose(const Test& test, std::vector<Test>& agenda) {
    const Term pattern = test.pattern;
    if (pattern.is_slot()) {
      if (registers_.HasValue(pattern)) return false;
      registers_.Assign(pattern, test.subject);
      return true;
    }
    if (pattern.Is(Symbol::kAs, 2)) {
      agenda.push_back({test.subject, pattern.argument(1), test.input});
      agenda.push_back({test.subject, pattern.argument(0), test.input});
      return true;
    }
    if (pattern.is_interned_ground() || PrincipalKey(pattern) == kNoKey) return false;

    const Opcode opcode = test.input ? Opcode::kMatchStructure : Opcode::kUnifyStructure;
    Emit({opcode, head_variant_, Count(pattern.arity()), test.subject});
    Emit(pattern.bare_header());
    if (test.input) EmitRegister(registers_.next_register());
    const auto waiting = static_cast<ptrdiff_t>(agenda.size());
    for (const Term argument : pattern.arguments()) {
      const bool seen = registers_.HasValue(argument);
      if (!test.input && (seen || argument.is_interned_ground())) {
        Emit(Build(argument, 0));
        continue;
      }
      const Register receiver = registers_.NewRegister();
      if (!test.input) {
        Emit(Operand::FirstOccurrence(receiver, unit_.flattener.Description(argument).family));
      }
      if (!test.input && argument.is_slot()) {
        registers_.Assign(argument, receiver);
      } else {
        agenda.push_back({receiver, argument, test.input});
      }
    }
    std::reverse(agenda.begin() + waiting, agenda.end());
    return true;
  }

  // Emits what constructs `root` under `depth` parameters of the clause.
  Operand Build(Term root, Level depth) {
    const auto enter = [&](Term& term, uint32_t) {
      if (!term.is_slot()) return (term.summary() & kOpen) != 0;
      if (!registers_.HasValue(term)) {
        const Flattener::Variable variable = unit_.flattener.Description(term);
        Emit({.opcode = Opcode::kNewVariable, .target = registers_.Assign(term)});
        Emit(Term::Unbound(depth - variable.depth, variable.family));
      }
      term = Operand::In(registers_.RegisterOf(term)).spelling();
      return false;
    };
    const auto leave = [&](Term node, Terms operands) {
      Instruction instruction{.opcode = node.is_lambda() ? Opcode::kNewLambda : Opcode::kNewNode,
                              .count = Count(operands.size()),
                              .target = registers_.NewRegister()};
      if (node.symbol() == Symbol::kApply) {
        instruction.opcode = Opcode::kNewApply;
        if (!MayHaveLooseFrom(node, 0)) instruction.variant = Variant::kReduce;
      }
      Emit(instruction);
      if (instruction.opcode == Opcode::kNewNode) Emit(node.bare_header());
      for (const Term operand : operands) Emit(Operand::Spelled(operand));
      return Operand::In(instruction.target).spelling();
    };
    return Operand::Spelled(heap_.rewriter().Run(root, enter, leave));
  }

  // Whether a binding may resume a constraint, which only a call or a return gives the chance to.
  bool MayWake() const { return predicates_.constraint_rules() != nullptr; }

  bool TakesShortcuts() const { return predicates_.shortcuts() && !MayWake(); }

  Opening CompileOpening(const std::vector<Action>& actions) {
    const auto after_builtins = std::ranges::find_if(
        actions, [&](const Action& action) { return action.kind != Kind::kCall || Calls(action); });
    Opening opening =
        CompilePrecheck(code_, predicates_.primitives(), unit_.flattener, patterns_, actions);
    opening.cuts_early = after_builtins != actions.end() && after_builtins->kind == Kind::kCut;
    return opening;
  }

  // Whether a last call keeps a continuation all the same, so that its error has its exact place: a
  // `tnot`, which may flounder, or a built-in. A declaration may start a loop through rules.
  bool NeedsPlace(const Action& action) const {
    if (action.kind != Kind::kCall) return action.term.symbol() == Symbol::kTabledNot;
    return predicates_.Of(action.term).traits.is_builtin() &&
           action.term.symbol() != predicates_.constraint_rules()->declare;
  }

  std::vector<Action> WithCallsBeforeCuts(const std::vector<Action>& actions) const {
    std::vector<Action> result;
    for (const Action& action : actions) {
      if (action.kind == Kind::kCut && (result.empty() || !Calls(result.back()))) {
        result.push_back({Kind::kSolve, Term::Constant(Symbol::kTrue)});
      }
      result.push_back(action);
    }
    return result;
  }

  // Whether the registers are lost after the action.
  bool Calls(const Action& action) const {
    if (action.kind == Kind::kCall)
      return MayWake() || !predicates_.Of(action.term).traits.is_builtin();
    return action.kind == Kind::kBranch || action.kind == Kind::kSolve;
  }

  // Finds what lies ahead of each action: uses of variables, cuts, and goals that might be cuts.
  void Survey(const std::vector<Action>& actions) {
    bool called = false;
    for (size_t i = 0; i < actions.size(); ++i) {
      const Action& action = actions[i];
      if (action.kind == Kind::kForget) {
        if (!IsNamedAtom(action.term)) registers_.NoteUse(action.context, i);
      } else if (!action.term.is_null()) {
        unit_.flattener.ForEachSlot(action.term, [&](Term slot) { registers_.NoteUse(slot, i); });
      }
      if (action.kind == Kind::kCut) last_cut_ = i;
      if (action.kind == Kind::kSolve || (action.kind == Kind::kCut && called)) {
        registers_.NoteUse(kBarrierSlot, i);
      }
      if (action.kind == Kind::kSolve && FormOf(action.term) == Form::kVariable) {
        variable_goals_.push_back({i, action.term.head()});
      }
      called = called || Calls(action);
    }
  }

  void CompileAction(const Action& action, bool last) {
    switch (action.kind) {
      case Kind::kCall:
        if (TakesShortcuts() && !Calls(action) && CompilePrimitive(action)) return;
        return CompileCall(action, predicates_.Of(action.term), action.term.arguments(), last);
      case Kind::kBranch:
        return CompileBranching(action, last);
      case Kind::kSolve:
        return CompileCall(action, predicates_.interpreter(), std::array{action.term, kBarrierSlot},
                           last);
      case Kind::kCut:
        if (!called_) return Emit({Opcode::kNeckCut});
        return Emit({.opcode = Opcode::kCut, .target = registers_.RegisterOf(kBarrierSlot)});
      case Kind::kFail:
        return Emit({Opcode::kFail});
      case Kind::kEnter:
        Emit({.opcode = Opcode::kEnter, .target = registers_.Assign(action.term)});
        return Emit(Term::Parameter(0, unit_.flattener.Description(action.term).family));
      case Kind::kLeave:
        return Emit({Opcode::kLeave});
      case Kind::kAssume:
        return CompileAssumption(action);
      case Kind::kForget:
        if (IsNamedAtom(action.term)) return Emit({Opcode::kForget});
        return Emit(
            {.opcode = Opcode::kRestoreContext, .target = registers_.RegisterOf(action.context)});
    }
  }

  // Returns false, having emitted nothing, unless the action calls a primitive.
  bool CompilePrimitive(const Action& action) {
    const Primitives& primitives = predicates_.primitives();
    const std::optional<PrimitiveGoal> goal =
        primitives.Read(action.term, [&](Term slot) { return registers_.HasValue(slot); });
    if (!goal) return false;
    if (goal->opcode == Opcode::kEquate) {
      const Operand left = Build(goal->left, action.depth);
      code_.EmitBinary(Opcode::kEquate, left, Build(goal->right, action.depth));
      return true;
    }
    const auto calculate = [&](Term expression) {
      return primitives.Compile(expression,
                                {code_, [&](Term slot) { return registers_.RegisterOf(slot); },
                                 [&] { return registers_.NewRegister(); }});
    };
    // A new variable for the result is made only if the built-in is called.
    const bool defines = goal->left.is_slot() && !registers_.HasValue(goal->left);
    const Operand right = calculate(goal->right);
    if (!defines) {
      code_.EmitBinary(goal->opcode, calculate(goal->left), right);
    } else if (!goal->right.is_node()) {
      code_.EmitBinary(Opcode::kAdd, right, Operand::Ground(Term::SmallInteger(0)));
    }
    CodeWord* const last = code_.at(code_.end()) - kBinaryLength;
    CompileCall(action, predicates_.Of(action.term), action.term.arguments(), false);
    last->instruction.count = Count(static_cast<size_t>(code_.at(code_.end()) - last));
    if (defines) last->instruction.target = registers_.RegisterOf(goal->left);
    return true;
  }

  void CompileAssumption(const Action& action) {
    const Operand operand = Build(action.term, action.depth);
    if (IsNamedAtom(action.term) && !predicates_.Of(action.term).traits.is_builtin()) {
      Emit({Opcode::kAssumeFact});
      EmitPredicate(predicates_.Of(action.term));
    } else {
      if (registers_.IsUsed(action.context)) {
        Emit({.opcode = Opcode::kSaveContext, .target = registers_.Assign(action.context)});
      }
      const bool is_static = HasStaticHeads(heap_, action.term);
      Emit({Opcode::kAssume, is_static ? Variant::kPlain : Variant::kDynamicHeads});
    }
    Emit(operand);
  }

  //   A ; B      q :- A.          q :- B.
  //   not A      q :- A, !, fail. q.
  //   if A B C   q :- A, !, B.    q :- C.
  void CompileBranching(const Action& action, bool last) {
    std::vector<Term> parameters;
    unit_.flattener.ForEachSlot(action.term, [&](Term slot) { parameters.push_back(slot); });
    std::ranges::sort(parameters, {}, &Term::bits);
    parameters.erase(std::unique(parameters.begin(), parameters.end()), parameters.end());

    Predicate& predicate = predicates_.NewAnonymous(parameters.size());
    for (const uint32_t number : {0U, 1U}) {
      predicate.rules.push_back({{}, Term::Constant(Symbol::kOr), {Step::Kind::kBranch, number}});
    }
    const Form form = FormOf(action.term);
    const Terms parts = action.term.arguments();
    const Term cut = Term::Constant(Symbol::kCut);
    Body first{{parts[0]}, action.ordinal, nesting_ + 1};
    Body second{{}, action.ordinal, nesting_ + 1};
    if (form == Form::kNot) {
      first.goals.insert(first.goals.end(), {cut, Term::Constant(Symbol::kFail)});
      first.observed_by_cuts = ConstructOf(form).subgoals[0].observed;
    } else {
      if (form == Form::kIf) first.goals.insert(first.goals.end(), {cut, parts[1]});
      second.goals.push_back(parts.back());
      for (const Term goal : first.goals) second.first_ordinal += unit_.flattener.CountCalls(goal);
    }
    unit_.waiting.push_back({&predicate.rules[0], parameters, std::move(first)});
    unit_.waiting.push_back({&predicate.rules[1], parameters, std::move(second)});
    CompileCall(action, predicate, parameters, last);
  }

  void CompileCall(const Action& action, Predicate& predicate, Terms arguments, bool last) {
    std::vector<Operand> operands;
    for (const Term argument : arguments) operands.push_back(Build(argument, action.depth));
    Instruction instruction{.opcode = !Calls(action) ? Opcode::kBuiltin
                                      : last         ? Opcode::kTailCall
                                                     : Opcode::kCall,
                            .count = Count(operands.size())};
    std::vector<Term> saved;
    if (instruction.opcode == Opcode::kCall) {
      saved = registers_.SlotsToSave(position_);
      PointToVariableGoals(instruction, saved);
    }
    Emit(instruction);
    EmitPredicate(predicate);
    for (const Operand operand : operands) Emit(operand);
    if (instruction.opcode == Opcode::kCall) EmitContinuation(saved);
    if (action.kind != Kind::kBranch) {
      predicates_.AddCallSite({code_.end(), unit_.clause, action.ordinal});
    }
  }

  // Moves the heads of the later goals that are variables to the front of `saved`, so that the
  // machine can look at them for a cut.
  void PointToVariableGoals(Instruction& call, std::vector<Term>& saved) {
    const auto first =
        std::ranges::upper_bound(variable_goals_, position_, {}, &VariableGoal::position);
    const std::span later(first, variable_goals_.end());
    if (later.empty()) return;
    constexpr size_t kMostExamined = 16;  // Keeps a long body linear.
    bool all_known = later.size() <= kMostExamined;
    auto others = saved.begin();
    for (size_t i = 0; i < std::min(later.size(), kMostExamined); ++i) {
      const auto found = std::ranges::find(saved, later[i].head);
      all_known = all_known && found != saved.end();
      if (found != saved.end() && found >= others) std::iter_swap(found, others++);
    }
    call.variant = all_known ? Variant::kBeforeVariableGoals : Variant::kBeforeUnknownGoals;
    call.target = static_cast<Register>(others - saved.begin());
  }

  void EmitContinuation(const std::vector<Term>& saved) {
    Emit(Continuation::Header(saved.size(), last_cut_ > position_ ? before_cut_ : Lookahead()));
    Emit(Continuation::Resume(static_cast<CodeAddress>(Number(code_.end()) + 1 + saved.size())));
    for (const Term slot : saved) EmitRegister(registers_.RegisterOf(slot));
    registers_.Receive(saved);
    called_ = true;
  }

  Unit& unit_;
  Predicates& predicates_;
  Code& code_;
  Heap& heap_;
  RegisterAllocator registers_;
  CodeAddress start_;
  std::vector<Term> patterns_;  // One for each argument.
  Variant head_variant_ = Variant::kPlain;
  uint32_t nesting_ = 0;
  Lookahead before_cut_;
  size_t position_ = 0;  // Among the actions.
  size_t last_cut_ = 0;
  std::vector<VariableGoal> variable_goals_;
  bool called_ = false;
};

// Compiles one clause with `compile`, and then the alternatives that it gave rise to.
template <typename Compile>
CodeAddress CompileUnit(Program& program, std::optional<ClauseId> clause, const Rule& rule,
                        Compile compile) {
  Heap& heap = program.search_memory().heap;
  Term* const heap_top = heap.top();
  Unit unit{program, clause};
  ClauseCompiler compiler(unit, rule);
  const CodeAddress code = compile(compiler, unit.flattener);
  while (!unit.waiting.empty()) {
    const Alternative alternative = std::move(unit.waiting.back());
    unit.waiting.pop_back();
    ClauseCompiler inner(unit, *alternative.rule);
    inner.Receive(alternative.parameters);
    alternative.rule->code = inner.CompileBody(alternative.body);
  }
  heap.ResetTo(heap_top);
  return code;
}

}  // namespace

CodeAddress CompileRule(Program& program, const Predicate& predicate, const Rule& rule) {
  HOLT_ASSERT(rule.step.kind == Step::Kind::kClause);
  const ClauseId clause{rule.step.number};
  return CompileUnit(program, clause, rule, [&](ClauseCompiler& compiler, Flattener& flattener) {
    Body body;
    compiler.CompileHead(flattener.OpenClause(rule.formula, body.goals), predicate.traits);
    return compiler.CompileBody(body);
  });
}

CodeAddress CompileQuery(Program& program, const Goal& goal) {
  return CompileUnit(program, std::nullopt, {}, [&](ClauseCompiler& compiler, Flattener&) {
    std::vector<Term> parameters;
    for (uint32_t i = 0; i < goal.variable_families.size(); ++i) {
      parameters.push_back(Term::Slot(i));
    }
    compiler.Receive(parameters);
    return compiler.CompileBody({{goal.formula}});
  });
}

}  // namespace holt
