#include "engine/machine/findall.h"

#include <array>

#include "engine/formula.h"
#include "engine/machine/constraints/constraints.h"
#include "term/lazy_binders.h"

namespace holt {

FindAlls::FindAlls(MachineState& state)
    : state_(state), meter_(state.heap().memory(), [this] { return bytes_; }) {}

// Solutions share the older variables, so those must be neither lowered nor raised meanwhile.
void FindAlls::Begin(Term findall) {
  LazyBinders& binders = *state_.heap().binders();
  binders.Discharge(findall);
  for (Context rest = state_.branch().context; binders.has_lowered() && !rest.empty();
       rest = rest.older()) {
    binders.Discharge(rest.formula());
  }
  Choice& choice = state_.PushChoice(Choice::Kind::kFindAll, 1);
  binders.Protect(&choice.heap_top);
  choice.saved()[0] = findall;
  collections_.push_back({&choice});
  state_.PushContinuation(state_.program().predicates().stubs().collect,
                          findall.arguments().first(1),
                          LookaheadFor(ConstructOf(Form::kFindAll).subgoals[0].observed));
}

// As in Elpi, a solution shares the unbound variables that are older than the findall. One that
// rests on equations of its own is renamed apart instead, lest they constrain the caller.
void FindAlls::Collect(Term solution) {
  auto& [choice, solutions] = collections_.back();
  if (!state_.IsProofSince(choice->branch)) return;
  const Term postponed = state_.unifier().postponed();
  const bool conditional = postponed != choice->branch.postponed && postponed.is_node();
  CheckCollectable(state_, *choice, conditional);
  solutions.push_back(state_.copier().Take(
      state_.heap(), std::array{solution, conditional ? postponed : kEmptyList},
      conditional ? nullptr : choice->heap_top));
  bytes_ += sizeof(Snapshot) + solutions.back().bytes();
}

bool FindAlls::Finish() {
  HOLT_ASSERT(collections_.back().choice == state_.newest_choice());
  Heap& heap = state_.heap();
  Unifier& unifier = state_.unifier();
  const Term findall = state_.newest_choice()->saved()[0];
  state_.PopChoice();
  Term list = kEmptyList;
  for (auto& found = collections_.back().solutions; !found.empty(); found.pop_back()) {
    const Term* roots = found.back().Restore(heap);
    bytes_ -= sizeof(Snapshot) + found.back().bytes();
    list = heap.Node(Symbol::kCons, {roots[0], list});
    for (Term rest = roots[1]; rest.is_node(); rest = rest.argument(1)) {
      unifier.set_postponed(heap.Node(Symbol::kCons, {rest.argument(0), unifier.postponed()}));
    }
  }
  collections_.pop_back();
  heap.binders()->Protect(collections_.empty() ? nullptr : &collections_.back().choice->heap_top);
  if (state_.recording()) {
    // Only the whole goal can show which of its variables the list shares.
    const Term whole =
        heap.Node(Symbol::kFindAll, {findall.argument(0), findall.argument(1), list});
    const bool ground = state_.Freeze(list).is_interned_ground();
    state_.RecordResult(ground ? list : heap.Node(Symbol::kRecord, {whole}));
  }
  return state_.Equate(findall.argument(2), list);
}

std::vector<Term*> FindAlls::SharedVariables() {
  std::vector<Term*> roots;
  for (Collection& collection : collections_) {
    for (Snapshot& solution : collection.solutions) solution.ListSharedVariables(roots);
  }
  return roots;
}

}  // namespace holt
