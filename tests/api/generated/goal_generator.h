// Random clauses and goals. Each construct is a row of one table of rules.
#pragma once

#include "tests/api/generated/feature.h"
#include "tests/api/generated/program.h"
#include "tests/api/generated/random.h"
#include "tests/api/generated/term_generator.h"

namespace holt::generated {

// A program in the making. Its predicates are declared before any clause is made.
struct Draft {
  Random& random;
  const Features switches;
  const Fragment fragment;
  TermGenerator terms{random, switches};
  Program program;
  Rank data_rank{};  // The lowest that may take goals as arguments.
};

Term AnyClause(Draft& draft, PredicateId id, bool fact);
// A goal over the variables in scope, which may call any predicate.
Term AnyProbe(Draft& draft);

}  // namespace holt::generated
