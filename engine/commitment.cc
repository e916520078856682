#include "engine/commitment.h"

#include <cstddef>

#include "absl/strings/str_cat.h"
#include "support/diagnostic.h"
#include "support/escape.h"
#include "term/freeze.h"
#include "unify/solvability.h"

namespace holt {

bool MayCommit(Program& program, Unifier& unifier) {
  const Solvability solvability = DecidePostponed(unifier);
  if (solvability != Solvability::kUnknown) return solvability == Solvability::kSolvable;
  constexpr size_t kShownLength = 200;
  const Term newest =
      Freezer(unifier.heap(), program.terms()).Freeze(unifier.postponed().argument(0));
  const auto side = [&](size_t i) {
    return Abbreviate(program.Show(newest.argument(i)), kShownLength);
  };
  throw Error(ErrorCode::kRuntime,
              absl::StrCat("a cut, negation or findall depends on postponed equations, and holt "
                           "cannot tell whether they have a solution: ",
                           side(0), " = ", side(1)));
}

}  // namespace holt
