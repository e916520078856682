#include "semantics/alternatives.h"

#include <string>

#include "support/diagnostic.h"
#include "support/stack.h"

namespace holt::semantics {

const Goals* StackSearch::Prepend(const Atoms* atoms, Context context) {
  const Goals* list = nullptr;
  const Goals** tail = &list;
  for (; atoms != nullptr; atoms = atoms->rest) {
    Goals& link = goals_.emplace_back(Goals{atoms->first, context.cut_to});
    *tail = &link;
    tail = &link.rest;
  }
  *tail = context.then;
  return list;
}

const Alternatives* StackSearch::Push(const Sigma* sigma, const Goals* goals,
                                      const Alternatives* rest) {
  return &alternatives_.emplace_back(Alternatives{sigma, goals, rest});
}

// The alternatives of `tree`, in front of `rest`. The paper builds each list alone and then mends
// the targets of its cuts; passing down what comes after gives them their targets at once.
const Alternatives* StackSearch::Flatten(const Tree& tree, const Sigma* sigma, Context context,
                                         const Alternatives* rest) {
  if (StackIsLow()) return OnFreshStack([&] { return Flatten(tree, sigma, context, rest); });
  switch (tree.kind) {
    case Tree::Kind::kKo:
      return rest;
    case Tree::Kind::kOk:
      return Push(sigma, context.then, rest);
    case Tree::Kind::kAtom:
      return Push(sigma, &goals_.emplace_back(Goals{tree.atom, context.cut_to, context.then}),
                  rest);
    case Tree::Kind::kOr: {
      const Context inside = {context.then, rest};
      const Alternatives* right = Flatten(*tree.right, tree.sigma, inside, rest);
      return tree.left == nullptr ? right : Flatten(*tree.left, sigma, inside, right);
    }
    case Tree::Kind::kAnd:
      break;
  }
  // Each alternative of the left side goes on with the reset point, except one that has succeeded.
  const Alternatives* left =
      Flatten(*tree.left, sigma, {Prepend(tree.reset, context), context.cut_to}, rest);
  return tree.left->success() ? Flatten(*tree.right, left->sigma, context, left->rest) : left;
}

void StackSearch::Start(const Atoms* atoms, const Sigma* sigma) {
  steps_ = 0;
  stack_ = Push(sigma, Prepend(atoms, {}), nullptr);
}

void StackSearch::Start(const Tree& tree) {
  steps_ = 0;
  stack_ = Flatten(tree, backchainer_.substitutions().empty(), {}, nullptr);
}

const Sigma* StackSearch::Next(uint64_t most_steps) {
  while (stack_ != nullptr) {
    const auto [sigma, goals, rest] = *stack_;
    stack_ = rest;
    if (goals == nullptr) return sigma;
    if (++steps_ > most_steps) {
      throw Error(ErrorCode::kLimit, "collecting all the answers of a goal takes more than " +
                                         std::to_string(most_steps) + " steps without tables");
    }
    const Meaning meaning = backchainer_.Interpret(goals->atom, sigma);
    switch (meaning.kind) {
      case Meaning::Kind::kCut:
        stack_ = Push(sigma, goals->rest, goals->cut_to);
        break;
      case Meaning::Kind::kConjunction:
        stack_ = Push(sigma, Prepend(meaning.conjuncts, {goals->rest, goals->cut_to}), rest);
        break;
      case Meaning::Kind::kCall:
        for (size_t i = meaning.candidates.size(); i-- > 0;) {
          const Candidate& candidate = meaning.candidates[i];
          stack_ = Push(candidate.sigma, Prepend(candidate.premises, {goals->rest, rest}), stack_);
        }
        break;
    }
  }
  return nullptr;
}

}  // namespace holt::semantics
