// A generated program, and the operators from which its terms are built.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "tests/api/generated/term.h"

namespace holt::generated {

// program.cc has a row for each, in this order, which says what it stands for in λProlog.
enum class Operator : uint8_t {
  // Data.
  kA,
  kB,
  kC,
  kF,
  kG,
  kLam,
  kTuple,
  // Patterns for inputs.
  kUvar,
  kUvarArguments,
  kAs,
  // Clauses. A clause is one of these under any number of kPi.
  kRule,
  kClauseList,
  kClausePair,
  // Control.
  kTrue,
  kFail,
  kEqual,
  kAnd,
  kImplies,
  kOr,
  kCut,
  kImpliesWithCut,
  kNot,
  kIf,
  kCountSolutions,
  kFirstSolution,
  kCountInSafe,
  // Built-ins.
  kVar,
  kSameHead,
  kCountArguments,
  kIdentical,
  kGround,
  kIsName,
  kOccurs,
  kCountNames,
  kClosed,
  kPrune,
  kLength,
  kSuccessor,
};

// Each includes those before it.
enum class Fragment : uint8_t {
  kLf,
  kPure,  // The order of clauses and goals does not change the set of answers.
  kFull,
};

struct OperatorRow {
  Operator op;
  // `$0` is the first argument. Arguments that it does not mention are written after it.
  std::string_view text;
  Type type;  // Of the result alone, unless it is a constructor of data.
  Fragment fragment;
};

const OperatorRow& RowOf(Operator op);
Term Make(Operator op, std::vector<Term> arguments = {});

// Calls go to lower ranks. Only a recursive predicate calls one of its own rank.
enum class Rank : uint8_t {};

struct Predicate {
  struct Argument {
    Type type;
    bool input = false;
  };

  std::string name;
  std::vector<Argument> arguments;
  Rank rank{};
  bool tabled = false;
  bool recursive = false;
  bool flat = false;  // Its clauses build no compound term, so recursion over it is finite.
};

struct Program {
  const Predicate& operator[](PredicateId id) const { return predicates[static_cast<size_t>(id)]; }

  bool is_recursive() const;
  bool has_tables() const;
  Fragment fragment() const;  // The smallest that holds it.

  std::vector<Predicate> predicates;
  std::vector<Term> clauses;
  // A goal, under a kLambda for each of its variables. It uses them all.
  Term query = Make(Operator::kTrue);
  // Whether a recursive call may be under an assumption, so that only strengthening ends a search.
  bool assumes_in_cycles = false;
};

}  // namespace holt::generated
