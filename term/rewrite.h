// The one walk that rebuilds terms. Past the first few nodes it keeps its own stack, so a term may
// be of any depth, and it remembers the results of large subterms, so a shared term is not unfolded
// into a tree.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <new>

#include "support/limits.h"
#include "term/arena.h"
#include "term/term.h"

namespace holt {

// An explicit substitution for loose indices: with n = values.size(), index i < n becomes
// values[n - 1 - i], and any other becomes i - n + shift.
struct Substitution {
  Terms values;
  int32_t shift = 0;
};

class Rewriter {
 public:
  explicit Rewriter(Limits& limits) : limits_(limits), stack_(limits.memory()) {}
  Limits& limits() const { return limits_; }
  void Trim() { stack_.Trim(); }

  // `enter(term, depth)` sees each subterm, with the number of lambdas above it, and may replace
  // it. If it returns false, `term` is the result, and a null one ends the walk with null. If it
  // returns true, the arguments of `term` are rewritten and `leave(term, arguments)` is the result.
  // Both must depend only on their arguments, and may start walks of their own.
  template <typename Enter, typename Leave>
  Term Run(Term term, Enter enter, Leave leave) {
    if (!enter(term, 0)) return term;
    uint32_t allowance = kSmallTermNodes;
    return Recurse(term, 0, allowance, enter, leave);
  }

  // A walk that builds nothing. `enter(term)` may replace the term by an equal one, such as its
  // head-normal form, and returns whether to visit its arguments.
  template <typename Enter>
  void Visit(Term root, Enter enter) {
    Run(
        root, [&](Term& term, uint32_t) { return enter(term); },
        [](Term node, Terms) { return node; });
  }

 private:
  static constexpr uint32_t kSmallTermNodes = 48;
  static constexpr size_t kSmallArity = 6;

  // Most terms are small, and recursion is quickest for them. The allowance bounds its depth.
  template <typename Enter, typename Leave>
  Term Recurse(Term node, uint32_t depth, uint32_t& allowance, Enter& enter, Leave& leave) {
    const size_t arity = node.pointer()->header_arity();
    if (allowance == 0 || arity > kSmallArity) return Iterate(node, depth, enter, leave);
    --allowance;
    if (node.is_lambda()) ++depth;
    std::array<Term, kSmallArity> results;
    for (size_t i = 0; i < arity; ++i) {
      Term term = node.argument(i);
      if (enter(term, depth)) term = Recurse(term, depth, allowance, enter, leave);
      if (term.is_null()) return term;
      results[i] = term;
    }
    return leave(node, Terms(results.data(), arity));
  }

  template <typename Enter, typename Leave>
  [[gnu::noinline]] Term Iterate(Term term, uint32_t depth, Enter& enter, Leave& leave) {
    Walk walk(*this);
    Frame* frame = walk.Push(nullptr, term, depth);
    while (true) {
      if (frame->done < frame->arity) {
        term = frame->node.argument(frame->done);
        if (enter(term, frame->inner_depth) && !walk.Recall(term, frame->inner_depth)) {
          frame = walk.Push(frame, term, frame->inner_depth);
          continue;
        }
      } else {
        term = leave(frame->node, Terms(frame->results(), frame->arity));
        frame = walk.Pop(frame, term);
        if (frame == nullptr) return term;
      }
      if (term.is_null()) return term;
      frame->results()[frame->done++] = term;
    }
  }

  // The results for the node's arguments follow it in stack_.
  struct Frame {
    Frame* parent;
    Term node;
    uint32_t done;
    uint32_t arity;
    uint32_t inner_depth;
    uint32_t work_before;
    Term* results() { return reinterpret_cast<Term*>(this + 1); }
  };

  class Walk {
   public:
    explicit Walk(Rewriter& rewriter) : rewriter_(rewriter), start_(rewriter.stack_.top()) {}
    ~Walk() {
      rewriter_.stack_.ResetTo(start_);
      if (memo_ != nullptr) Forget();
    }

    Frame* Push(Frame* parent, Term node, uint32_t depth) {
      rewriter_.limits_.Poll();
      const auto arity = static_cast<uint32_t>(node.pointer()->header_arity());
      return new (rewriter_.stack_.AllocateObject<Frame>(arity))
          Frame{parent, node, 0, arity, depth + (node.is_lambda() ? 1 : 0), work_++};
    }
    Frame* Pop(Frame* frame, Term result) {
      Frame* parent = frame->parent;
      if (work_ - frame->work_before > kWorthRemembering && parent != nullptr) [[unlikely]] {
        Remember(frame->node, parent->inner_depth, result);
        work_ = frame->work_before + 1;
      }
      rewriter_.stack_.ResetTo(reinterpret_cast<Term*>(frame));
      return parent;
    }
    bool Recall(Term& term, uint32_t depth) const { return memo_ != nullptr && Find(term, depth); }

   private:
    static constexpr uint32_t kWorthRemembering = 256;
    struct Memo;
    void Remember(Term node, uint32_t depth, Term result);
    bool Find(Term& term, uint32_t depth) const;
    void Forget();

    Rewriter& rewriter_;
    Term* start_;
    uint32_t work_ = 0;     // Nodes entered, a remembered subterm counting as one.
    Memo* memo_ = nullptr;  // Owned; most walks never need one.
  };

  Limits& limits_;
  Arena stack_;
};

// Whether index `depth` or a higher one may be loose in `term`.
inline bool MayHaveLooseFrom(Term term, uint32_t depth) {
  if (term.is_interned() || term.is_bound()) return term.binders_needed() > depth;
  return (term.summary() & LooseFrom(depth)) != 0;
}

// Applies a substitution in one pass, skipping the subterms that it cannot change. `Store` is a
// Heap or an Interner.
template <typename Store>
Term SubstituteIn(Store& store, Term root, Substitution substitution) {
  const auto count = static_cast<uint32_t>(substitution.values.size());
  return store.rewriter().Run(
      root,
      [&](Term& term, uint32_t depth) {
        if (!MayHaveLooseFrom(term, depth)) return false;
        if (!term.is_bound()) return true;
        const uint32_t outer = term.index() - depth;
        if (outer >= count) {
          term = Term::Bound(term.index() - count + static_cast<uint32_t>(substitution.shift));
          return false;
        }
        term = substitution.values[count - 1 - outer];
        if (depth > 0 && MayHaveLooseFrom(term, 0)) {
          term = store.Shift(term, static_cast<int32_t>(depth));
        }
        return false;
      },
      [&](Term node, Terms arguments) { return store.Rebuild(node, arguments); });
}

// One beta step for as many arguments as `lambda` has binders.
template <typename Store>
Term Contract(Store& store, Term lambda, Terms spine) {
  size_t taken = 0;
  for (; taken < spine.size() && lambda.is_lambda(); ++taken) lambda = lambda.body();
  return store.Apply(store.Substitute(lambda, {spine.first(taken)}), spine.subspan(taken));
}

// Throws Error(kLimit) past kMaxArity.
void CheckArity(size_t arity);

}  // namespace holt
