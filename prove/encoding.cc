#include "prove/encoding.h"

#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>
#include <string_view>
#include <utility>

#include "prove/words.h"
#include "support/check.h"
#include "support/stack.h"

namespace holt::prove {
namespace {

constexpr size_t kRadix = 8;

// The fewest digits that can write `count` different numbers.
uint32_t DigitsFor(size_t count) {
  uint32_t digits = 0;
  for (size_t capacity = 1; capacity < count; capacity *= kRadix) ++digits;
  return digits;
}

}  // namespace

Vocabulary::Vocabulary(const SymbolTable& symbols, const std::string& file) {
  const auto find = [&](std::string_view name) { return RequireWord(symbols, name, file); };
  decide = find("decide");
  for (size_t i = 0; i < kRadix; ++i) digits[i] = find("d" + std::to_string(i));
  here = find("here");
  zero = find("z");
  successor = find("s");
  forced = find("t");
  unforced = find("f");
  no_literals = find("nil");
  more_literals = find(",");
  some = find("some");
  later = find("later");
  no_parts = find("done");
  more_parts = find(";");
  intuitionistic = find("intuitionistic");
  classical = find("classical");
  closed = find("closed");
  demand = find("demand");
  weaken = find("weaken");
  middle = find("middle");
  aim = find("aim");
  by = find("by");
  cut = find("cut");
  right = find("right");
  forces = find("forces");
  no_worlds = find("top");
  more_worlds = find("above");
  theorem = find("theorem");
  countermodel = find("countermodel");
}

Encoding::Encoding(const Formulas& formulas, const Naming& naming, const Vocabulary& words,
                   Interner& terms)
    : formulas_(formulas),
      naming_(naming),
      words_(words),
      terms_(terms),
      name_digits_(DigitsFor(naming.named.size())) {
  names_.resize(formulas.size());
  for (size_t i = 0; i < naming.named.size(); ++i) {
    names_[naming.named[i]] = Numeral(i, name_digits_);
  }
}

Goal Encoding::Question(Logic logic) {
  Term digits = Term::Constant(words_.zero);
  for (uint32_t i = 0; i < name_digits_; ++i) digits = terms_.Node(words_.successor, {digits});
  Term parts = Term::Constant(words_.no_parts);
  for (const Part& part : boost::adaptors::reverse(naming_.parts)) {
    parts = terms_.Node(words_.more_parts, {Write(part), parts});
  }
  const Symbol logic_word = logic == Logic::kClassical ? words_.classical : words_.intuitionistic;
  return {terms_.Node(words_.decide, {Term::Constant(logic_word), digits, Write(naming_.goal),
                                      parts, Write(naming_.persistent), Term::Slot(0)}),
          {Symbol::kNone}};
}

Term Encoding::Numeral(size_t value, uint32_t digits) {
  terms_.limits().Poll();
  Term numeral = Term::Constant(words_.here);
  for (uint32_t i = 0; i < digits; ++i, value /= kRadix) {
    numeral = terms_.Node(words_.digits[value % kRadix], {numeral});
  }
  HOLT_ASSERT(value == 0);
  return numeral;
}

Term Encoding::Write(Literal literal) {
  terms_.limits().Poll();
  return terms_.Node(literal.forced ? words_.forced : words_.unforced, {names_[literal.formula]});
}

Term Encoding::Write(const std::vector<Literal>& literals) {
  Term list = Term::Constant(words_.no_literals);
  for (const Literal literal : boost::adaptors::reverse(literals)) {
    list = terms_.Node(words_.more_literals, {Write(literal), list});
  }
  return list;
}

Term Encoding::Write(const Part& part) {
  if (part.kind == Part::Kind::kLater) {
    return terms_.Node(words_.later,
                       {names_[part.guard.formula], Write(part.literals), names_[part.consequent]});
  }
  return terms_.Node(words_.some,
                     {Write(part.guard), Write(part.literals),
                      Numeral(Number(part.demand), DigitsFor(Number(part.demand) + 1))});
}

size_t Encoding::ReadNumeral(Term numeral, size_t bound) const {
  size_t value = 0;
  for (; numeral.arity() == 1 && value < bound; numeral = numeral.argument(0)) {
    const auto* digit = std::ranges::find(words_.digits, numeral.symbol());
    if (digit == words_.digits.end()) break;
    value = value * kRadix + static_cast<size_t>(digit - words_.digits.begin());
  }
  if (numeral != Term::Constant(words_.here) || value >= bound) {
    RefuseAnswer("a name is not one of the problem's");
  }
  return value;
}

FormulaId Encoding::ReadName(Term name) const {
  return naming_.named[ReadNumeral(name, naming_.named.size())];
}

DemandId Encoding::ReadDemand(Term number) const {
  return static_cast<DemandId>(ReadNumeral(number, naming_.demands.size()));
}

Literal Encoding::ReadLiteral(Term literal) const {
  terms_.limits().Poll();
  const bool forced = literal.Is(words_.forced, 1);
  if (!forced && !literal.Is(words_.unforced, 1)) RefuseAnswer("a literal is malformed");
  return {ReadName(literal.argument(0)), forced};
}

std::vector<Literal> Encoding::ReadLiterals(Term list) const {
  std::vector<Literal> literals;
  for (; list.Is(words_.more_literals, 2); list = list.argument(1)) {
    literals.push_back(ReadLiteral(list.argument(0)));
  }
  if (list != Term::Constant(words_.no_literals)) RefuseAnswer("a list of literals is malformed");
  return literals;
}

Refutation Encoding::ReadRefutation(Term rule) const {
  Reading reading;
  reading.refutation.root = ReadRule(rule, reading);
  return std::move(reading.refutation);
}

NogoodId Encoding::ReadRule(Term rule, Reading& reading) const {
  if (const auto known = reading.rules.find(rule); known != reading.rules.end()) {
    return known->second;
  }
  if (!rule.Is(words_.closed, 2)) RefuseAnswer("a rule is malformed");
  const MoveId move = ReadDerivation(rule.argument(1), reading);
  return reading.rules[rule] = reading.refutation.Add(ReadLiterals(rule.argument(0)), move);
}

MoveId Encoding::ReadDerivation(Term derivation, Reading& reading) const {
  if (StackIsLow()) return OnFreshStack([&] { return ReadDerivation(derivation, reading); });
  const auto name = [&](size_t i) { return ReadName(derivation.argument(i)); };
  const auto rule = [&](size_t i) { return ReadRule(derivation.argument(i), reading); };
  Move move{};
  if (derivation.Is(words_.by, 1)) {
    move = {.kind = Move::Kind::kBy, .nogood = rule(0)};
  } else if (derivation.Is(words_.cut, 3)) {
    move = {.kind = Move::Kind::kCut,
            .literal = ReadLiteral(derivation.argument(0)),
            .nogood = rule(1)};
  } else if (derivation.Is(words_.demand, 1)) {
    move = {.kind = Move::Kind::kDemand, .demand = ReadDemand(derivation.argument(0))};
  } else if (derivation.Is(words_.aim, 1)) {
    move = {Move::Kind::kAim, name(0)};
  } else if (derivation.Is(words_.weaken, 1)) {
    move = {Move::Kind::kWeaken, name(0)};
  } else if (derivation.Is(words_.middle, 2)) {
    move = {Move::Kind::kMiddle, name(0), name(1)};
  } else if (derivation.Is(words_.right, 3)) {
    move = {Move::Kind::kRight, name(0), name(1)};
  } else {
    RefuseAnswer("a derivation is malformed");
  }
  if (derivation.arity() == 3) move.rest = ReadDerivation(derivation.argument(2), reading);
  return reading.refutation.Add(move);
}

// Depth first, numbering each world once those above it have their numbers.
KripkeModel Encoding::ReadModel(Term world) const {
  KripkeModel model;
  absl::flat_hash_map<Term, WorldId> numbers;
  for (std::vector<Term> pending = {world}; !pending.empty();) {
    const Term current = pending.back();
    if (!current.Is(words_.forces, 2)) RefuseAnswer("a world is malformed");
    const size_t waiting = pending.size();
    World read;
    for (Term list = current.argument(1); list.Is(words_.more_worlds, 2); list = list.argument(1)) {
      terms_.limits().Poll();
      const auto number = numbers.find(list.argument(0));
      if (number == numbers.end()) {
        pending.push_back(list.argument(0));
      } else {
        read.successors.push_back(number->second);
      }
    }
    if (pending.size() > waiting) continue;
    pending.pop_back();
    if (!numbers.try_emplace(current, IdOfWorld(model.size())).second) continue;
    for (const auto [formula, forced] : ReadLiterals(current.argument(0))) {
      if (forced && formulas_[formula].connective == Connective::kAtom) {
        read.atoms.push_back(formula);
      }
    }
    read.Normalise();
    model.push_back(std::move(read));
  }
  return model;
}

}  // namespace holt::prove
