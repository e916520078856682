#include "prove/facts.h"

#include <boost/range/adaptor/reversed.hpp>
#include <utility>

#include "prove/words.h"

namespace holt::prove {
namespace {

Term Name(FormulaId formula) { return Term::SmallInteger(Number(formula)); }

}  // namespace

FactWords::FactWords(const SymbolTable& symbols, const std::string& file) {
  const auto find = [&](std::string_view name) { return RequireWord(symbols, name, file); };
  proves = find("proves");
  enter = find("enter");
  leave = find("leave");
  t = find("t");
  f = find("f");
  no_literals = find("nil");
  more_literals = find(",");
  forced = find("forced");
  unforced = find("unforced");
  no_clauses = find("done");
  more_clauses = find("then");
  clause = find("clause");
  later = find("later");
  problem = find("problem");
  watch = find("watch");
  given = find("given");
}

Facts::Facts(const Formulas& formulas, const Naming& naming, Logic logic, const FactWords& words,
             Program& program)
    : formulas_(formulas),
      naming_(naming),
      words_(words),
      program_(program),
      terms_(program.terms()),
      watches_(formulas.size() * 2) {
  for (const Part& part : naming.parts) {
    if (part.kind == Part::Kind::kLater) {
      AddLater(part, logic);
    } else {
      AddClause(part.guard, part.literals, {.kind = Move::Kind::kDemand, .demand = part.demand});
    }
  }
  AddFact(words.problem, {Write(clauses_)});
  for (const FormulaId formula : naming.named) {
    for (const Literal literal : {Literal{formula, true}, Literal{formula, false}}) {
      AddFact(words.watch, {Write(literal), Write(watches_[literal.index()])});
    }
  }
  AddFact(words.given, {Write(Literal{naming.goal.consequent, false})});
  for (const Literal antecedent : naming.goal.literals) AddFact(words.given, {Write(antecedent)});
  question_ = terms_.Node(words.enter, {Write(naming.goal.literals), Name(naming.goal.consequent)});
}

// Classically there is no later world: f (A => B) demands t A here.
void Facts::AddLater(const Part& part, Logic logic) {
  const FormulaId implication = part.guard.formula;
  AddClause(part.guard, {{part.consequent, true}}, {Move::Kind::kWeaken, implication});
  if (logic == Logic::kIntuitionistic) {
    const ClauseId fact =
        AddFact(words_.later, {Name(implication), Write(part.literals), Name(part.consequent)});
    meanings_[fact].later = &part;
    return;
  }
  for (const Literal antecedent : part.literals) {
    AddClause(part.guard, {antecedent.opposite()},
              {Move::Kind::kMiddle, implication, antecedent.formula});
  }
}

void Facts::AddClause(Literal guard, const std::vector<Literal>& others, const Move& move) {
  std::vector<Literal> literals = {guard};
  literals.insert(literals.end(), others.begin(), others.end());
  const Clause clause = {Term::SmallInteger(static_cast<int64_t>(clauses_.size())),
                         Write(literals)};
  clauses_.push_back(clause);
  for (const Literal literal : literals) watches_[literal.index()].push_back(clause);
  meanings_[AddFact(words_.clause, {clause.number, clause.literals})] = {std::move(literals), move};
}

ClauseId Facts::AddFact(Symbol family, std::initializer_list<Term> arguments) {
  terms_.limits().Poll();
  return program_.AddClause(terms_.Node(family, arguments));
}

Term Facts::Write(Literal literal) {
  return terms_.Node(literal.forced ? words_.t : words_.f, {Name(literal.formula)});
}

Term Facts::Write(const std::vector<Literal>& literals) {
  Term list = Term::Constant(words_.no_literals);
  for (const Literal literal : boost::adaptors::reverse(literals)) {
    list = terms_.Node(words_.more_literals, {Write(literal), list});
  }
  return list;
}

Term Facts::Write(const std::vector<Clause>& clauses) {
  Term list = Term::Constant(words_.no_clauses);
  for (const Clause& clause : boost::adaptors::reverse(clauses)) {
    list = terms_.Node(words_.more_clauses, {clause.number, clause.literals, list});
  }
  return list;
}

std::optional<FormulaId> Facts::ReadName(Term name) const {
  if (!name.is_small_integer() || static_cast<size_t>(name.small_integer()) >= formulas_.size()) {
    return std::nullopt;
  }
  return static_cast<FormulaId>(name.small_integer());
}

std::optional<Literal> Facts::ReadAssumption(Term assumption) const {
  const bool forced = assumption.Is(words_.forced, 1);
  if (!forced && !assumption.Is(words_.unforced, 1)) return std::nullopt;
  const std::optional<FormulaId> formula = ReadName(assumption.argument(0));
  return formula ? std::optional(Literal{*formula, forced}) : std::nullopt;
}

}  // namespace holt::prove
