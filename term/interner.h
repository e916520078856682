// Hash-consed terms: the clauses of a program and the contents of its tables.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <vector>

#include "support/limits.h"
#include "term/arena.h"
#include "term/rewrite.h"
#include "term/term.h"

namespace holt {

// Every argument of every method is an atom, a slot or a term of this interner.
class Interner {
 public:
  explicit Interner(Limits& limits);

  // `symbol` applied to `arguments`, which may be none. Not for kLambda. Throws Error(kLimit) past
  // kMaxArity.
  Term Node(Symbol symbol, Terms arguments);
  Term Node(Symbol symbol, std::initializer_list<Term> arguments) {
    return Node(symbol, Terms(arguments.begin(), arguments.size()));
  }
  // Eta-contracts: the result is not always a lambda, so `kPi p` means `kPi (\x. p x)`.
  Term Lambda(Term body);
  // Any head, applied to more arguments. Reduces beta-redexes.
  Term Apply(Term head, Terms spine);
  // Adds `amount` to every loose index.
  Term Shift(Term term, int32_t amount) { return Substitute(term, {{}, amount}); }
  Term Substitute(Term term, Substitution substitution);
  // A node with the symbol of `node`, which may be of a heap, and these arguments.
  Term Rebuild(Term node, Terms arguments);

  // So that code may serve both stores: an interned term is normal already.
  static Term HeadNormal(Term term) { return term; }

  // Everything interned after a mark is freed by releasing it. Marks nest.
  struct Mark {
    Term* top;
    size_t count;
  };
  Mark mark() const { return {arena_.top(), count_}; }
  void Release(Mark mark);

  Rewriter& rewriter() { return rewriter_; }
  Limits& limits() const { return rewriter_.limits(); }
  size_t bytes() const { return arena_.bytes() + buckets_.size() * sizeof(uint64_t); }

 private:
  Term Find(Term header, const Term* arguments);
  void Rehash(size_t capacity);
  void Erase(const Term* node);

  Rewriter rewriter_;
  Arena arena_;
  // Open addressing. A bucket is 0, or the high half of a hash above the node's offset in arena_.
  std::vector<uint64_t> buckets_;
  size_t count_ = 0;
  EngineMemory::Meter meter_;
};

}  // namespace holt
