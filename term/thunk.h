// Two forms of a function that have yet to become a lambda. Each is a flex node without loose
// indices, so a walk that skips such nodes, or copies words, need not know of them.
// Heap::HeadNormal gives the lambda, and the node remembers it. term/lazy_binders.h makes and
// applies them.
#pragma once

#include <cstddef>
#include <cstdint>

#include "term/heap.h"
#include "term/term.h"

namespace holt {

// The values of loose indices, none of which has a loose index itself. It is Myers's random-access
// stack ("An applicative random-access stack", 1983): pushing is O(1), and looking up O(log n).
class Environment {
 public:
  Environment() = default;
  explicit Environment(Term top) : top_(top) {}
  Term term() const { return top_; }

  // With `value` for index 0.
  Environment Push(Heap& heap, Term value) const {
    const bool merges = size() > 0 && Jump().size() > 0 &&
                        size() - Jump().size() == Jump().size() - Jump().Jump().size();
    return Environment(heap.Record(
        Symbol::kRecord,
        {value, top_, merges ? Jump().Jump().top_ : top_, Term::SmallInteger(size() + 1)}));
  }
  Term operator[](uint32_t index) const {
    HOLT_ASSERT(index < size());
    const int64_t wanted = size() - index;
    Environment at = *this;
    while (at.size() > wanted) at = at.Jump().size() >= wanted ? at.Jump() : at.Rest();
    return at.top_.argument(kValue);
  }

 private:
  enum Field : size_t { kValue, kRest, kJump, kSize };
  int64_t size() const { return top_.is_node() ? top_.argument(kSize).small_integer() : 0; }
  Environment Rest() const { return Environment(top_.argument(kRest)); }
  Environment Jump() const { return Environment(top_.argument(kJump)); }

  Term top_ = kEmptyList;
};

class Thunk {
 public:
  // Requires node.is_thunk().
  explicit Thunk(Term node) : node_(node) { HOLT_ASSERT(node.is_thunk()); }

  // A *closure* is a lambda with an explicit substitution for all its loose indices.
  static Term Closure(Heap& heap, Term lambda, Environment environment) {
    HOLT_ASSERT(lambda.is_lambda());
    return heap.Record(Symbol::kClosure, {kUnforced, lambda, environment.term()}, Term::kFlexTag);
  }
  bool is_closure() const { return node_.symbol() == Symbol::kClosure; }
  Term lambda() const { return node_.argument(kTerm); }
  Environment environment() const { return Environment(node_.argument(kBinding)); }

  // An *abstraction* is the function that takes a parameter to a body. The body mentions no later
  // parameter. Its variables may see this one; they are then *captured*, and the function depends
  // on its argument through their values too. To a variable it counts as a term that needs the
  // parameters below this one.
  static Term Abstraction(Heap& heap, Term parameter, Term body) {
    HOLT_ASSERT(parameter.is_parameter());
    return heap.Record(Symbol::kAbstraction, {kUnforced, body, parameter}, Term::kFlexTag);
  }
  bool is_abstraction() const { return !is_closure(); }
  Term parameter() const { return node_.argument(kBinding); }
  Term body() const { return node_.argument(kTerm); }

  // The equal term that LazyBinders::Force has found, or kUnforced. Backtracking forgets it.
  Term& value() const { return node_.pointer()[kValue + 1]; }
  bool is_forced() const { return value() != kUnforced; }
  static constexpr Term kUnforced = kEmptyList;

 private:
  enum Field : size_t { kValue, kTerm, kBinding };
  Term node_;
};

inline bool IsAbstraction(Term term) {
  return term.is_flex() && term.symbol() == Symbol::kAbstraction;
}

}  // namespace holt
