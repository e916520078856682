// Random programs that are well typed, stratified and finite by construction.
//
// Calls go down in rank, and a goal that is passed as data calls only ranks below every predicate
// that takes one. The exception is one group of recursive predicates. Every cycle in it passes
// through a table, builds no compound term, and has no cut, negation or findall ahead of it.
#pragma once

#include "tests/api/generated/feature.h"
#include "tests/api/generated/program.h"
#include "tests/api/generated/random.h"

namespace holt::generated {

struct Sample {
  Program program;
  Features used;
};

// The seed also switches on a subset of the features, none of them `excluded`. A few features at a
// time meet each other more often than all would.
Sample Generate(Seed seed, Features excluded);

// With its clauses, its conjunctions and the sides of its equations in another order.
Program Shuffled(const Program& program, Seed seed);

}  // namespace holt::generated
