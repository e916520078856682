#include "tests/api/generated/program.h"

#include <algorithm>
#include <stdexcept>

namespace holt::generated {
namespace {

std::vector<OperatorRow> MakeRows() {
  using enum Operator;
  using enum Fragment;
  const Type term = Base::kTerm;
  const Type function(term, term);
  const Type goal = Base::kGoal;
  const Type clause = Base::kClause;
  // A number is a term `n 3`, so goals can compare what they count with other terms.
  return {
      {kA, "a", term, kLf},
      {kB, "b", term, kLf},
      {kC, "c", term, kLf},
      {kF, "f", function, kLf},
      {kG, "g", {term, function}, kLf},
      {kLam, "lam", {function, term}, kLf},
      {kTuple, "tuple", Base::kList, kFull},
      {kUvar, "uvar", term, kFull},
      {kUvarArguments, "uvar $1 $0", term, kFull},
      {kAs, "$0 as $1", term, kFull},
      {kRule, "$0 :- $1", clause, kLf},
      {kClauseList, "[$0, $1]", clause, kLf},
      {kClausePair, "$0, $1", clause, kLf},
      {kTrue, "true", goal, kLf},
      {kFail, "fail", goal, kLf},
      {kEqual, "$0 = $1", goal, kLf},
      {kAnd, "$0, $1", goal, kLf},
      {kImplies, "$0 => $1", goal, kLf},
      {kOr, "$0 ; $1", goal, kPure},
      {kCut, "!", goal, kFull},
      {kImpliesWithCut, "$0 =!=> $1", goal, kFull},
      {kNot, "not", goal, kFull},
      {kIf, "if", goal, kFull},
      {kCountSolutions, "sigma L N\\ std.findall $0 L, std.length L N, $1 = n N", goal, kFull},
      {kFirstSolution, "sigma T G L\\ std.findall ($1 = $1, $0) [($2 = T, G) | L]", goal, kFull},
      {kCountInSafe,
       "sigma S L N\\ new_safe S, (($0 ; fail), stash_in_safe S a, fail ; "
       "open_safe S L, std.length L N, $1 = n N)",
       goal, kFull},
      {kVar, "var", goal, kFull},
      {kSameHead, "sigma H K\\ var $0 H, var $1 K, H == K", goal, kFull},
      {kCountArguments, "sigma H L N\\ var $0 H L, std.length L N, $1 = n N", goal, kFull},
      {kIdentical, "$0 == $1", goal, kFull},
      {kGround, "ground_term", goal, kFull},
      {kIsName, "name", goal, kFull},
      {kOccurs, "occurs", goal, kFull},
      {kCountNames, "sigma L N\\ names L, std.length L N, $0 = n N", goal, kFull},
      {kClosed, "closed_term", goal, kFull},
      {kPrune, "prune $0 [$1]", goal, kFull},
      {kLength, "sigma N\\ std.length $0 N, $1 = n N", goal, kFull},
      {kSuccessor, "sigma M N\\ $0 = n M, ground_term M, N is M + 1, $1 = n N", goal, kFull},
  };
}

Fragment FragmentOf(const Term& term) {
  Fragment fragment = Fragment::kLf;
  if (term.Is(Kind::kOperator)) fragment = RowOf(term.op()).fragment;
  if (term.Is(Kind::kSigma) || term.Is(Kind::kNumber)) fragment = Fragment::kPure;
  // A goal or a clause that is a variable has to be bound before it is used.
  if (term.is_binder() && term.head().type.base() > Base::kOther) fragment = Fragment::kFull;
  for (const Term& argument : term.arguments()) fragment = std::max(fragment, FragmentOf(argument));
  return fragment;
}

// In LF, the alternatives of a query are the clauses of a predicate.
Fragment FragmentOfQuery(const Term& query) {
  if (query.Is(Kind::kLambda)) return FragmentOfQuery(query.body());
  if (!query.Is(Operator::kOr)) return FragmentOf(query);
  return std::max(FragmentOfQuery(query[0]), FragmentOfQuery(query[1]));
}

}  // namespace

const OperatorRow& RowOf(Operator op) {
  static const std::vector<OperatorRow> rows = MakeRows();
  const OperatorRow& row = rows.at(static_cast<size_t>(op));
  if (row.op != op) throw std::logic_error("the rows are not in the order of the operators");
  return row;
}

Term Make(Operator op, std::vector<Term> arguments) {
  return Term({Kind::kOperator, static_cast<uint32_t>(op), RowOf(op).type}, std::move(arguments));
}

bool Program::is_recursive() const {
  return std::ranges::any_of(predicates, &Predicate::recursive);
}

bool Program::has_tables() const { return std::ranges::any_of(predicates, &Predicate::tabled); }

Fragment Program::fragment() const {
  for (const Predicate& predicate : predicates) {
    for (const Predicate::Argument& argument : predicate.arguments) {
      if (argument.input || argument.type.base() != Base::kTerm) return Fragment::kFull;
    }
  }
  Fragment fragment = FragmentOfQuery(query);
  for (const Term& clause : clauses) fragment = std::max(fragment, FragmentOf(clause));
  return fragment;
}

}  // namespace holt::generated
