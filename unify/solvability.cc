#include "unify/solvability.h"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "support/check.h"
#include "support/stack.h"

namespace holt {
namespace {

struct FlexRigid {
  Term flexible;
  Term rigid;
};

class PreUnifier {
 public:
  explicit PreUnifier(Unifier& unifier) : unifier_(unifier), heap_(unifier.heap()) {
    for (Term rest = unifier.postponed(); rest.is_node(); rest = rest.argument(1)) budget_ += 4;
  }

  // Whether it found bindings that leave only equations between two flexible terms. Those always
  // have a solution, in which every variable ignores its arguments.
  bool Search() {
    if (StackIsLow()) return OnFreshStack([&] { return Search(); });
    const std::optional<FlexRigid> equation = FindFlexRigid();
    if (!equation) return true;
    const auto [flexible, rigid] = *equation;
    const Term variable = flexible.head();
    const Term head = rigid.head();
    const auto count = static_cast<uint32_t>(flexible.spine().size());
    const size_t wanted = rigid.spine().size();

    if (count > 0 && Guess(flexible, NewVariableLike(variable))) return true;
    // The halves of a boxed number are no terms of the user's, so there is no more to try for one.
    const bool boxed = rigid.Is(Symbol::kFloat, 2) || rigid.Is(Symbol::kWideInteger, 2);
    const bool visible = !head.is_bound() && head.level_needed() <= variable.cell().level();
    if (visible && !boxed && Guess(flexible, WithNewArguments(head, wanted, flexible))) return true;
    for (uint32_t i = 0; i < count; ++i) {
      const Term argument = heap_.HeadNormal(flexible.spine()[i]);
      if (argument.is_flexible() || argument.is_lambda()) {
        exhaustive_ = false;
      } else if (argument.head() == head && argument.spine().size() <= wanted) {
        const Term projection = Term::Bound(count - 1 - i);
        const size_t missing = wanted - argument.spine().size();
        if (Guess(flexible, WithNewArguments(projection, missing, flexible))) return true;
      }
    }
    return false;
  }

  // Whether a Search that failed tried everything.
  bool exhaustive() const { return exhaustive_; }

 private:
  std::optional<FlexRigid> FindFlexRigid() {
    for (Term rest = unifier_.postponed(); rest.is_node(); rest = rest.argument(1)) {
      heap_.limits().Poll();
      Term left = heap_.HeadNormal(rest.argument(0).argument(0));
      Term right = heap_.HeadNormal(rest.argument(0).argument(1));
      while (left.is_lambda() && right.is_lambda()) {
        left = heap_.HeadNormal(left.body());
        right = heap_.HeadNormal(right.body());
      }
      HOLT_ASSERT(left.is_flexible() && !right.is_lambda());
      if (!right.is_flexible()) return FlexRigid{left, right};
    }
    return std::nullopt;
  }

  Term NewVariableLike(Term variable) {
    return heap_.NewVariable(Term::Unbound(variable.cell().level()));
  }

  // `head (H1 x...) ... (Hn x...)`, where x... stand for the arguments of `flexible`.
  Term WithNewArguments(Term head, size_t count, Term flexible) {
    std::vector<Term> bound;
    for (size_t i = flexible.spine().size(); i-- > 0;) {
      bound.push_back(Term::Bound(static_cast<uint32_t>(i)));
    }
    std::vector<Term> arguments(count);
    for (Term& argument : arguments) {
      argument = heap_.Apply(NewVariableLike(flexible.head()), bound);
    }
    return heap_.Apply(head, arguments);
  }

  // Searches on, with the head of `flexible` bound to `body` abstracted over its arguments.
  bool Guess(Term flexible, Term body) {
    if (budget_ == 0) return exhaustive_ = false;
    --budget_;
    const Term value = heap_.Lambdas(flexible.spine().size(), body);
    return unifier_.Try([&] {
      unifier_.Bind(flexible.head(), value);
      return unifier_.Settle() && Search();
    });
  }

  Unifier& unifier_;
  Heap& heap_;
  size_t budget_ = 256;  // Guesses.
  bool exhaustive_ = true;
};

}  // namespace

Solvability DecidePostponed(Unifier& unifier) {
  PreUnifier search(unifier);
  if (search.Search()) return Solvability::kSolvable;
  return search.exhaustive() ? Solvability::kUnsolvable : Solvability::kUnknown;
}

}  // namespace holt
