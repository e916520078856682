// A derivation in the signed tableau: what any calculus's proof is read into, and what is turned
// into natural deduction. Nothing here is trusted.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "prove/formula.h"
#include "prove/naming.h"
#include "support/ids.h"

namespace holt::prove {

enum class MoveId : uint32_t {};
enum class NogoodId : uint32_t {};

// Finds a contradiction among the literals that are at hand, or makes more of them so.
struct Move {
  enum class Kind : uint8_t {
    kDemand,  // The literals of the part with this `demand` are at hand.
    kWeaken,  // f `formula` is at hand, and so is t of its consequent.
    kMiddle,  // f `formula` is, and f `other`, an antecedent of it. This needs classical logic.
    kAim,     // t `formula` and f `formula` are.
    kBy,      // The literals of `nogood` are.
    // `nogood` lacks only the opposite of `literal`, so `literal` is at hand in `rest`.
    kCut,
    // f `formula` is at hand. `rest` has the t's that are, its antecedents, and f `other`, which is
    // its consequent.
    kRight,
  };
  Kind kind;
  FormulaId formula{};
  FormulaId other{};
  Literal literal;
  DemandId demand{};
  NogoodId nogood{};
  MoveId rest{};
};

// No world satisfies all these literals: the sequent with the t's on its left and the f's on its
// right. They are at hand in its move.
struct Nogood {
  std::vector<Literal> literals;
  MoveId move;
};

// Each move and nogood mentions only earlier ones.
struct Refutation {
  MoveId Add(const Move& move) {
    moves.push_back(move);
    return Before(moves.next_id());
  }
  NogoodId Add(std::vector<Literal> literals, MoveId move) {
    nogoods.push_back({std::move(literals), move});
    return Before(nogoods.next_id());
  }

  IdVector<MoveId, Move> moves;
  IdVector<NogoodId, Nogood> nogoods;
  NogoodId root{};  // It needs only f of the problem's goal.
};

// Throws Error(kCertificate): the answer of a calculus does not hold up.
[[noreturn]] void RefuseAnswer(const std::string& cause);

}  // namespace holt::prove
