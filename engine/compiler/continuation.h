// What is left to do after a call: the goals of the cut paper's stack semantics. The compiler lays
// continuations out, and the machine makes them.
//
// A continuation is an immutable kRecord node that holds only the variables still needed, so the
// collector needs no liveness maps, and suspending a consumer is copying a term.
//
//   [ header, with Lookahead ][ resume word: code and level ][ parent ][ context ][ saved... ]
#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/compiler/code.h"
#include "engine/observes.h"
#include "index/assumptions.h"
#include "support/flags.h"
#include "term/rewrite.h"
#include "term/term.h"

namespace holt {

// What lies ahead of a call, up to the end of its query or generator. A continuation has no loose
// indices, so these borrow their bits of its header, and it inherits them from its parent.
enum class Ahead : Summary {
  // Something will act on whether the call has any more answers: a cut, `not` or findall. So the
  // call may be neither suspended nor cut short.
  kCommitment = LooseBit(0),
  // That something can also see the order of its answers.
  kOrderObserver = LooseBit(1),
};
using Lookahead = Flags<Ahead>;

// For a call of which a later construct observes this much.
constexpr Lookahead LookaheadFor(Observes observed) {
  Lookahead ahead;
  if (Includes(observed, Observes::kAssumptions)) ahead.Add(Ahead::kCommitment);
  if (Includes(observed, Observes::kOrder)) ahead.Add(Ahead::kOrderObserver);
  return ahead;
}

class Continuation {
 public:
  static constexpr int kLevelBits = 28;

  // The end of a query or a generator.
  constexpr Continuation() = default;

  static Term Header(size_t saved_count, Lookahead ahead) {
    if (kSaved + saved_count > kMaxArity) CheckArity(kSaved + saved_count);
    return Term::Header(Symbol::kRecord, kSaved + saved_count, ahead.bits());
  }
  static size_t SavedCount(Term header) { return header.header_arity() - kSaved; }
  static Term Foreseeing(Term header, Lookahead more) {
    return Term::FromBits(header.bits() | more.bits());
  }
  // The resume word at level 0.
  static Term Resume(CodeAddress code) {
    return Term::SmallInteger(static_cast<int64_t>(uint64_t{Number(code)} << kLevelBits));
  }

  // Makes this a new continuation, whose parent is what it was. Returns where the saved terms go.
  [[gnu::always_inline]] Term* Push(Arena& heap, Term header, Term resume, Level level,
                                    Context context) {
    Term* node = heap.Allocate(1 + header.header_arity());
    Term* fields = node + 1;
    *node = Foreseeing(header, ahead());
    fields[kResume] = Term::FromBits(resume.bits() | Term::SmallInteger(level).bits());
    fields[kParent] = node_;
    fields[kContext] = context.cell();
    node_ = Term::FromPointer(node, Term::kNodeTag);
    return fields + kSaved;
  }

  bool empty() const { return !node_.is_node(); }
  Lookahead ahead() const {
    constexpr Lookahead kAll = {Ahead::kCommitment, Ahead::kOrderObserver};
    return empty() ? Lookahead() : Lookahead::FromBits(node_.pointer()->bits()) & kAll;
  }
  CodeAddress code() const { return static_cast<CodeAddress>(resume() >> kLevelBits); }
  Level level() const { return static_cast<Level>(resume()) & ((1U << kLevelBits) - 1); }
  Continuation parent() const { return Continuation(node_.argument(kParent)); }
  Context context() const { return Context(node_.argument(kContext)); }
  Terms saved() const { return {node_.pointer() + 1 + kSaved, SavedCount(*node_.pointer())}; }

  Term& root() { return node_; }  // For the collector and for snapshots.

 private:
  enum Field : size_t { kResume, kParent, kContext, kSaved };
  explicit Continuation(Term node) : node_(node) {}
  uint64_t resume() const { return static_cast<uint64_t>(node_.argument(kResume).small_integer()); }

  Term node_ = kEmptyList;
};

}  // namespace holt
