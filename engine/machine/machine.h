// The run loop, which executes compiled code on a MachineState. Whatever is off its fast path it
// hands to a part: the interpreter, the findalls, the constraints, the observer, the sampler or the
// table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "engine/call_graph.h"
#include "engine/machine/constraints/constraints.h"
#include "engine/machine/findall.h"
#include "engine/machine/interpreter.h"
#include "engine/machine/observer.h"
#include "engine/machine/sampler.h"
#include "engine/machine/state.h"
#include "engine/machine/table_hook.h"
#include "engine/matcher.h"
#include "engine/program.h"
#include "term/lazy_binders.h"

namespace holt {

struct OperandPair;
enum class Verdict : uint8_t;

class Machine {
 public:
  // The machine polls once in so many calls. It is prime, so that samples do not beat with a loop.
  static constexpr uint32_t kPollInterval = 509;

  Machine(Program& program, Goal goal);

  MachineState& state() { return state_; }
  const MachineState& state() const { return state_; }

  // These come before Start. A table and a bound on depth each need a call graph.
  Observer& observer() { return observer_; }
  void UseCallGraph(CallGraph& graph) {
    interpreter_.Foresee(graph);
    constraints_.UseCallGraph(graph);
  }
  void UseTable(TableHook& table) { table_ = &table; }
  void UseBinders(LazyBinders::Policy policy) { binder_policy_ = std::move(policy); }
  // With a budget, recording stops after that many steps.
  void RecordWitness(std::optional<uint64_t> step_budget);
  // Collects garbage at every call, so that tests meet every state; steps() is then meaningless.
  void CollectAlways();

  // Begins the query, or begins it again.
  void Start();
  // Searches for the next solution.
  bool Run();
  // After a solution: the values of the query's variables.
  Terms values() const { return {state_.registers().data(), goal_.variable_families.size()}; }

  uint64_t steps() const { return sampler_.total() * kPollInterval + (kPollInterval - countdown_); }
  size_t peak_bytes() const;
  const Sampler& sampler() const { return sampler_; }

 private:
  // Large enough to make collections rare, and small enough to stay in the cache.
  static constexpr size_t kLeastCollectedBytes = size_t{4} << 20;

  const CodeWord* CodeOf(ClauseHandle clause) const { return code_ + Number(clause); }
  const ClauseHandle* SkipExcluded(const ClauseHandle* clauses, Registers registers) const;
  const CodeWord* Operate(Opcode operation, const CodeWord* pc, Registers registers) const;
  Verdict Decide(Predicate& callee);
  bool Unify(OperandPair operands);
  bool CallBuiltin(const Predicate& predicate, const Term* arguments, const CodeWord* end);
  Term ContractTo(Term header, Term lambda);
  bool Match(Term pattern, Term subject);
  Term Foresee(const CodeWord* continuation, Instruction call, Registers registers);
  Next CallSpecial();
  [[noreturn]] void RefuseWithoutTable() const;
  Next Retry(Choice& choice);
  void Poll();
  void CollectGarbage();

  // The hottest come first.
  MachineState state_;
  Choice* barrier_ = nullptr;  // The newest choice before the current clause's call.
  const ClauseHandle* after_trial_ = nullptr;  // During a trial, the clauses that remain.
  const CodeWord* const code_;
  Flags<Special> special_;  // Those that matter in this search.
  uint32_t countdown_ = kPollInterval;

  const Goal goal_;
  CodeAddress query_ = CodeAddress::kNone;
  bool begun_ = false;
  TableHook* table_ = nullptr;
  LazyBinders::Policy binder_policy_;
  Matcher matcher_;
  FindAlls findalls_{state_};
  Interpreter interpreter_{state_, findalls_};
  Constraints constraints_{state_};
  Observer observer_{state_};
  Sampler sampler_;
  uint64_t witness_budget_ = UINT64_MAX;
  size_t collection_threshold_ = kLeastCollectedBytes;  // Of the heap and the trail.
  bool collect_always_ = false;
  size_t peak_bytes_ = 0;
};

}  // namespace holt
