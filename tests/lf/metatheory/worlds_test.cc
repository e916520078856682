#include <gtest/gtest.h>

#include "tests/lf/metatheory/verdict.h"

namespace holt::lf {
namespace {

TEST(LfWorlds, ReadsHypothesesAsBlocks) {
  ExpectVerdicts({
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "c : of (lam M) N <- {x} of x N -> {y} of y z -> of (M x) N. %worlds (b) (of _ _).",
       ""},
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "c : of (lam M) N <- {x} {y} of x N -> of y z -> of (app x y) N. %worlds (b) (of _ _).",
       "worlds 4:26: in 'c', the assumption 'tm' fits no block of the world of 'of'\n"
       "  block 'b' goes on with 'of x"},
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "c : of (lam M) N <- {x} of (M x) N. %worlds (b) (of _ _).",
       "in 'c', the assumptions of this premise end inside a block of the world of 'of'"},
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "c : of (lam M) N <- {x} of (M x) N. %worlds () (of _ _).",
       "worlds 4:22: in 'c', the assumption 'tm' fits no block"},
      // A variable of a block is chosen before its parameters.
      {"q : tm -> tm -> type. %block b : some {y} block {x} {d : q x y}.\n"
       "c : q (lam M) N <- {x} q x x -> q (M x) N. %worlds (b) (q _ _).",
       "the assumption 'q x x' fits no block"},
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "%block n : block {k : nat}. %block both = (b | n).\n"
       "c : of (lam M) z <- {k} {x} of x k -> of (M x) k. %worlds (both) (of _ _).",
       ""},
  });
}

TEST(LfWorlds, LeavesOutWhatIsNotSubordinate) {
  ExpectVerdicts({
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "%worlds () (plus _ _ _). c : of (lam M) N <- plus N N N. %worlds (b) (of "
       "_ _).",
       ""},
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "%worlds () (plus _ _ _). %block n : block {k : nat}. c : of M N <- plus N N N.\n"
       "%worlds (n) (of _ _).",
       "in 'c', 'plus' may be called under block 'n', which its world lacks"},
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "%block v : block {x : tm}. p : tm -> type. %worlds (v) (p _). c : of M z <- p M.\n"
       "%worlds (b) (of _ _).",
       ""},
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "%block one : block {x} {d : of x z}. %worlds (one) (of _ _).\n"
       "p : type. c : p <- of (lam [x] x) z. %worlds (b) (p).",
       "'of' may be called under block 'b'"},
  });
}

TEST(LfWorlds, NeedsTheWorldOfEachCallee) {
  ExpectVerdicts({
      {"p : type. c : p <- plus z z z. %worlds () (p).",
       "worlds 3:20: in 'c', 'plus' is used, but has no %worlds"},
      {"p : type. %block b : block {u : p <- plus z z z}. %worlds (b) (p).",
       "in block 'b', 'plus' is used, but has no %worlds"},
      {"%worlds () (plus _ _ _). %worlds () (nat).",
       "type 3:38: 'nat' is frozen, so it is too late to declare its worlds"},
  });
}

}  // namespace
}  // namespace holt::lf
