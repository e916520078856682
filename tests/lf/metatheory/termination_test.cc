#include <gtest/gtest.h>

#include "tests/lf/metatheory/verdict.h"

namespace holt::lf {
namespace {

TEST(LfTermination, ComparesSubterms) {
  ExpectVerdicts({
      {"%mode plus +M +N -P. %terminates M (plus M _ _).", ""},
      {"%mode plus +M +N -P. %terminates N (plus _ N _).",
       "termination 1:116: in 'ps', this call of 'plus' may not terminate: the order needs 'N < "
       "N'\n"
       "  this %terminates requires it\n"},
      {"p : tm -> type. %mode p +M. c : p (lam M) <- {x} p (M x). %terminates M (p M).", ""},
      {"p : tm -> type. %mode p +M. c : p (app (lam M) N) <- p (M N). %terminates M (p M).",
       "the order needs 'M N < app (lam ([x:tm] M x)) N'"},
      // A number holds no term, so any number may stand for the bound one.
      {"p : tm -> type. %mode p +M. all : (nat -> tm) -> tm. c : p (all M) <- p (M (s z)). "
       "%terminates M (p M).",
       ""},
      {"p : tm -> type. %mode p +M. all : (nat -> tm) -> tm. quote : tm -> nat.\n"
       "c : p (all M) <- p (M (quote (all M))). %terminates M (p M).",
       "may not terminate"},
      {"p : tm -> type. %mode p +M. all : (nat -> tm) -> tm. c : p (all M) <- p (M z). "
       "%terminates M (p M). quote : tm -> nat.",
       "'nat' is frozen"},
      {"p : tm -> type. %mode p +M. two = [x] app x x. c : p (two M) <- p M. %terminates M (p "
       "M).",
       ""},
  });
}

TEST(LfTermination, ExtendsTheOrder) {
  ExpectVerdicts({
      {"p : nat -> nat -> type. %mode p +M +N. c : p (s M) N <- p M (s N). d : p M (s N) <- p M "
       "N. %terminates {M N} (p M N).",
       ""},
      {"p : nat -> nat -> type. %mode p +M +N. c : p (s M) N <- p M (s N). %terminates [M N] (p "
       "M N).",
       "the order needs '[M (s N)] < [(s M) N]'"},
      {"p : nat -> nat -> type. %mode p +M +N. c : p (s M) N <- p M N. d : p M (s N) <- p M N. "
       "%terminates [M N] (p M N).",
       ""},
      {"p : nat -> nat -> type. %mode p +M +N. c : p M N <- p M N. %terminates {} (p M N).",
       "the order needs '{} < {}'"},
      {"p : nat -> type. q : nat -> type. %mode (p +N) (q +N). c : q N <- p N. d : p (s N) <- q "
       "N. %terminates (M N) (p M) (q N).",
       ""},
      {"p : nat -> type. q : nat -> type. %mode (p +N) (q +N). c : q N <- p N. d : p (s N) <- q "
       "N. %terminates (M N) (q M) (p N).",
       "in 'c', this call of 'p' may not terminate"},
      {"p : nat -> type. q : nat -> type. %mode (p +N) (q +N). c : q N <- p N. %terminates N (q "
       "N).",
       "'p' is used, but has no %terminates or %total"},
  });
}

TEST(LfTermination, RefusesAnOrderThatFitsNoPattern) {
  ExpectVerdicts({
      {"%terminates M (plus M _ _).", "'plus' has no %mode"},
      {"%mode plus +M +N -P. %terminates P (plus _ _ P).", "termination 3:34: 'P' is no input"},
      {"p : nat -> nat -> type. %mode p +M +N. %terminates M (p M M).", "'M' names two arguments"},
      {"p : nat -> type. q : nat -> type. %mode (p +N) (q +N). %terminates M (p M) (q _).",
       "names 0 of 'q'"},
      {"%reduces {M} <= P (plus M _ P).", "the two orders must have the same shape"},
  });
}

TEST(LfTermination, UsesReductions) {
  ExpectVerdicts({
      {"r : nat -> nat -> type. %mode r +M -N. c : r (s N) N. d : r (s M) N <- r M N. %reduces "
       "N < M (r M N).",
       ""},
      {"r : nat -> nat -> type. %mode r +M -N. c : r N N. %reduces N < M (r M N).",
       "in 'c', the reduction of 'r' may not hold: it needs 'N < N'"},
      {"r : nat -> nat -> type. %mode r +M -N. c : r z z. d : r (s M) (s N) <- r M N. %reduces "
       "N = M (r M N).",
       ""},
      {"r : nat -> nat -> type. %mode r +M -N. c : r N N. %reduces N <= M (r M N). %terminates "
       "{} (r _ _).\n"
       "p : nat -> nat -> type. %mode p +M +N. d : p (s M) K <- r M N <- p N K. %terminates M "
       "(p M _).",
       ""},
      {"r : nat -> nat -> type. %mode r +M -N. c : r N N. %reduces N <= M (r M N). %terminates "
       "{} (r _ _).\n"
       "p : nat -> nat -> type. %mode p +M +N. d : p M K <- r M N <- p N K. %terminates M (p M "
       "_).",
       "needs 'N < M'\n"
       "  a premise gives 'N <= M'"},
      // N < s M leaves two cases.
      {"r : nat -> nat -> type. %mode r +M -N. c : r (s N) N. %reduces N < M (r M N). "
       "%terminates {} (r _ _).\n"
       "p : nat -> nat -> type. %mode p +M +N. d : p M (s K) <- r (s M) N <- p N K. %terminates "
       "{M N} (p M N).",
       ""},
  });
}

TEST(LfTermination, ChecksAssumptions) {
  ExpectVerdicts({
      {"p : tm -> type. %mode p +M. c : p (lam M) <- {x} (p x <- p x) -> p (M x). %terminates M "
       "(p M).",
       "needs 'x < x'"},
      // Twelf accepts these three, and each has a call that does not end.
      {"p : tm -> type. %mode p +M. a : p (app _ _). l : p (lam _). %block b : block {x} {u : p "
       "x <- p x}.\n"
       "%worlds (b) (p _). %total M (p M).",
       "in block 'b', this call of 'p' may not terminate"},
      {"p : type. %mode p. q : type. %mode q. r : type. %mode r. c : q <- p. d : r <- ((p <- q) -> "
       "p).\n"
       "%terminates {} (p). %terminates {} (q). %terminates {} (r).",
       "an assumption about 'p' calls 'q'"},
      {"r : nat -> nat -> type. %mode r +M -N. e : r (s M) N <- r M N. %reduces N < M (r M N). "
       "%terminates M (r M _). "
       "p : nat -> type. %mode p +N.\n"
       "c : p M <- (r M M -> r M N) <- p N. %terminates M (p M).",
       "the reduction of 'r' may not hold"},
  });
}

}  // namespace
}  // namespace holt::lf
