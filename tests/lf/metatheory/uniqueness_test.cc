#include <gtest/gtest.h>

#include "tests/lf/metatheory/verdict.h"

namespace holt::lf {
namespace {

TEST(LfUniqueness, NeedsClausesThatDoNotOverlap) {
  ExpectVerdicts({
      {"%worlds () (plus _ _ _). %unique plus +M +N -1P.", ""},
      {"%worlds () (plus _ _ _). %unique plus -1M +N +P.",
       "in 'ps', the inputs of 'plus' overlap with those in 'pz'"},
      {"%unique plus +M +N -1P.", "'plus' has no %worlds"},
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "c : of (lam M) N <- {x} of x z -> of (M x) N. %worlds (b) (of _ _). %unique of +M -1N.",
       ""},
      {"of : tm -> nat -> type. %block b : some {n} block {x} {d : of x n}.\n"
       "c : of M z. %worlds (b) (of _ _). %unique of +M -1N.",
       "in block 'b', the inputs of 'of' overlap with those in 'c'"},
      {"of : tm -> nat -> type. %block b : some {x} {n} block {d : of x n}.\n"
       "%worlds (b) (of _ _). %unique of +M -1N.",
       "with those in another instance of the block"},
      {"p : nat -> type. a : p z. q = p. b : q (s z). %worlds () (p _). %unique p -1N.",
       "under the defined name 'q'"},
  });
}

TEST(LfUniqueness, NeedsOutputsThatTheInputsDetermine) {
  ExpectVerdicts({
      {"%worlds () (plus _ _ _). %unique plus +M +N -P. twice : nat -> nat -> type.\n"
       "c : twice N P <- plus N N P. %worlds () (twice _ _). %unique twice +N -1P.",
       "uniqueness 4:13: in 'c', 'P' may not be unique"},
      {"%worlds () (plus _ _ _). twice : nat -> nat -> type.\n"
       "c : twice N P <- plus N N P. %worlds () (twice _ _). %unique twice +N -1P.",
       "'plus' is used, but has no %unique"},
      {"%worlds () (plus _ _ _). %unique plus +M +N -1P. any : nat -> type. a : any z.\n"
       "%worlds () (any _). %unique any -N. p : nat -> type. c : p P <- any N <- plus N z P.\n"
       "%worlds () (p _). %unique p -1N.",
       "'P' may not be unique"},
  });
}

TEST(LfUniqueness, HelpsCoverage) {
  ExpectVerdicts({
      {"%worlds () (plus _ _ _). %unique plus +M +N -1P.\n"
       "same : plus M N P -> plus M N Q -> type. c : same (D : plus M N P) (E : plus M N P).\n"
       "%worlds () (same _ _). %covers same +D +E.",
       ""},
      {"%worlds () (plus _ _ _).\n"
       "same : plus M N P -> plus M N Q -> type. c : same (D : plus M N P) (E : plus M N P).\n"
       "%worlds () (same _ _). %covers same +D +E.",
       "do not cover all inputs"},
      // The inputs differ. Twelf equates the outputs all the same, and so proves that tt is ff.
      {"id : bool -> bool -> type. i : id B B. %worlds () (id _ _). %unique id +A -1B.\n"
       "all : id A B -> id C D -> id A D -> type. c : all I J I.\n"
       "%worlds () (all _ _ _). %covers all +I +J -K.",
       "missing case: - : all (i : id tt tt) (i : id ff ff)"},
      // It is unique in the empty world only.
      {"f : tm -> bool -> type. a : f (app M N) B <- f M B. %worlds () (f _ _). %unique f +M "
       "-1B.\n"
       "%block b : some {m} {v} block {u : f m v}. no : f M tt -> f M ff -> type.\n"
       "%worlds (b) (no _ _). %covers no +D +E.",
       "do not cover all inputs"},
  });
}

}  // namespace
}  // namespace holt::lf
