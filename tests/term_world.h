// Stores and random terms for the tests of term/, unify/ and index/.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "term/freeze.h"
#include "term/heap.h"
#include "tests/notation.h"

namespace holt {

struct TermWorld {
  Term Read(const std::string& text) { return notation.Read(text); }
  Term Freeze(Term term) { return Freezer(heap, terms).Freeze(term); }
  std::string Show(Term term) { return notation.Show(Freeze(term)); }

  // With new variables at `level`.
  Term Thaw(Term stored, Level level = 0) {
    std::vector<Term> variables(16);
    for (Term& variable : variables) variable = heap.NewVariable(Term::Unbound(level));
    return heap.Thaw(stored, variables);
  }

  int Below(int bound) { return static_cast<int>(random() % static_cast<unsigned>(bound)); }

  // A first-order term over a few constants, with `variables` different variables at most.
  std::string RandomTerm(int depth, int variables) {
    const int choice = Below(depth == 0 ? 4 : 8);
    if (choice == 0 && variables > 0) return "X" + std::to_string(Below(variables));
    if (choice < 4) return {static_cast<char>('a' + Below(3))};
    const std::string first = RandomTerm(depth - 1, variables);
    return choice < 6 ? "(f " + first + ")"
                      : "(g " + first + " " + RandomTerm(depth - 1, variables) + ")";
  }

  Limits limits;
  SymbolTable symbols;
  Interner terms{limits};
  Heap heap{limits};
  Notation notation{symbols, terms};
  std::mt19937 random{1};
};

}  // namespace holt
