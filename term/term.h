// Untyped lambda terms, one tagged word each.
//
// Variables under lambdas are de Bruijn indices. Parameters, the names that `pi` introduces, are
// levels. A logic variable has a level too: its value may mention the parameters below that level
// and no loose index. Stored terms (clauses, goals, table contents) hold numbered slots in place of
// logic variables.
//
// A term lives in a Heap (one branch of a search) or in an Interner (a program or a query).
// Interned terms are beta-normal and eta-short, so two of them are equal exactly when their words
// are. Nothing interned points into a heap.
//
// The layout of a word, by its lowest three bits:
//
//                63        36 35      20 19      8 7   6    3  2 0
//   variable     [ address of a cell                           ][0]   cell: a value, or an Unbound
//   node         [ address of a header, in a heap              ][1]   header, argument, argument...
//   flex         [ the same, for a node that may reduce        ][2]
//   integer      [ 61 bits, signed                             ][3]
//   slot         [ number                                      ][4]
//   interned     [ address of a header, in an interner         ][5]   bounds, header, argument...
//   header       [ symbol    ][ arity   ][ Summary             ][6]
//   atom         [ symbol    ][ number           ][w][ AtomKind][7]   w: kWatched
//
// Every word of a heap has one of these forms, so the collector needs no other map. The machine's
// own structures there, such as continuations, are kRecord nodes behind typed views.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "support/check.h"
#include "term/symbols.h"

namespace holt {

// A number of parameters in scope; also the name of the next parameter.
using Level = uint32_t;

// What a node caches about its subterms, so that walks can skip it. A set bit means "may".
using Summary = uint64_t;
// Holds a logic variable, a slot or a redex. A thunk is not in itself a redex.
inline constexpr Summary kOpen = 1 << 3;
inline constexpr Summary kHasParameter = 1 << 4;
// Scratch for one walk, which clears it again.
inline constexpr Summary kVisited = 1 << 5;
// Holds an index, loose or not, that has no bit of its own below.
inline constexpr Summary kDistant = 1 << 6;
// One bit for each loose index; the highest stands for all the rest too.
inline constexpr int kLooseShift = 7;
inline constexpr uint32_t kLooseBits = 13;
inline constexpr Summary kLoose = ((Summary{1} << kLooseBits) - 1) << kLooseShift;
inline constexpr Summary kSummaryMask = kOpen | kHasParameter | kDistant | kLoose;

// The bits of the loose indices from `index` up.
constexpr Summary LooseFrom(uint32_t index) {
  return (kLoose << (index < kLooseBits ? index : kLooseBits - 1)) & kLoose;
}
constexpr Summary LooseBit(uint32_t index) { return LooseFrom(index) & (0 - LooseFrom(index)); }
// The summary of a lambda, from that of its body.
constexpr Summary UnderLambda(Summary body) {
  return (body & ~kLoose) | (((body & kLoose) >> 1) & kLoose) | (body & LooseBit(kLooseBits - 1));
}

inline constexpr size_t kMaxArity = 0xffff;

class Term {
 public:
  // The low three bits of a word.
  enum Tag : uint64_t {
    kVariableTag = 0,  // Points to a cell, which holds the value or an Unbound word.
    kNodeTag = 1,      // Points to a header, which the arguments follow.
    kFlexTag = 2,      // A thunk, or a kApply node whose head is not rigid: see HeadNormal.
    kIntegerTag = 3,
    kSlotTag = 4,
    kInternedTag = 5,
    kHeaderTag = 6,
    kAtomTag = 7,
  };
  static constexpr int kFunctorShift = 20;
  static constexpr int64_t kSmallIntegerLimit = int64_t{1} << 60;

  // The null term, which stands for "none".
  constexpr Term() = default;
  static constexpr Term FromBits(uint64_t bits) { return Term(bits); }
  static Term FromPointer(const Term* pointer, Tag tag) {
    return Term(reinterpret_cast<uint64_t>(pointer) + tag);
  }

  static constexpr Term Constant(Symbol symbol) { return Atom(kConstant, 0, symbol); }
  static constexpr Term Bound(uint32_t index) { return Atom(kBound, index, Symbol::kNone); }
  // `family` is the type family of the parameter, or kNone.
  static constexpr Term Parameter(Level level, Symbol family = Symbol::kNone) {
    return Atom(kParameter, level, family);
  }
  static constexpr Term Slot(uint32_t number) { return Term(uint64_t{number} << 3 | kSlotTag); }
  // Requires -kSmallIntegerLimit <= value < kSmallIntegerLimit; term/literals.h takes any.
  static constexpr Term SmallInteger(int64_t value) {
    HOLT_ASSERT(value >= -kSmallIntegerLimit && value < kSmallIntegerLimit);
    return Term(static_cast<uint64_t>(value) << 3 | kIntegerTag);
  }
  // What the cell of an unbound variable holds. Also describes the variable that a slot stands for.
  static constexpr Term Unbound(Level level, Symbol family = Symbol::kNone) {
    return Atom(kUnbound, level, family);
  }
  // The height of the choice stack that a cut returns to.
  static constexpr Term Barrier(uint32_t height) { return Atom(kBarrier, height, Symbol::kNone); }
  static constexpr Term Header(Symbol symbol, size_t arity, Summary summary = 0) {
    HOLT_ASSERT(arity <= kMaxArity);
    return Term(uint64_t{static_cast<uint32_t>(symbol)} << kSymbolShift | arity << kFunctorShift |
                summary | kHeaderTag);
  }

  constexpr uint64_t bits() const { return bits_; }
  constexpr Tag tag() const { return static_cast<Tag>(bits_ & 7); }
  constexpr bool is_null() const { return bits_ == 0; }
  constexpr bool is_variable() const { return tag() == kVariableTag; }
  // A constant with arguments, a lambda, or a kApply whose head is rigid or a slot.
  constexpr bool is_node() const { return (bits_ & 3) == kNodeTag; }
  constexpr bool is_interned() const { return tag() == kInternedTag; }
  constexpr bool is_flex() const { return tag() == kFlexTag; }
  // See term/thunk.h. No head-normal term is one.
  bool is_thunk() const { return is_flex() && symbol() != Symbol::kApply; }
  // Of a head-normal term: whether its head is an unbound variable.
  constexpr bool is_flexible() const { return is_variable() || is_flex(); }
  constexpr bool has_arguments() const { return is_node() || is_flex(); }
  constexpr bool is_small_integer() const { return tag() == kIntegerTag; }
  constexpr bool is_slot() const { return tag() == kSlotTag; }
  constexpr bool is_constant() const { return Is(kConstant); }
  constexpr bool is_parameter() const { return Is(kParameter); }
  constexpr bool is_bound() const { return Is(kBound); }
  constexpr bool is_unbound() const { return Is(kUnbound); }
  constexpr bool is_barrier() const { return Is(kBarrier); }
  bool is_lambda() const { return Is(Symbol::kLambda, 1); }
  // Whether this is `symbol` applied to `arity` arguments, one at least.
  bool Is(Symbol symbol, size_t arity) const {
    return is_node() && functor() == Header(symbol, arity).bits_ >> kFunctorShift;
  }

  // The head of a constant or a node; kNone for anything else.
  Symbol symbol() const {
    if (has_arguments()) return static_cast<Symbol>(pointer()->bits_ >> kSymbolShift);
    return is_constant() ? atom_symbol() : Symbol::kNone;
  }
  size_t arity() const { return has_arguments() ? pointer()->header_arity() : 0; }
  std::span<const Term> arguments() const {
    return has_arguments() ? std::span<const Term>(pointer() + 1, pointer()->header_arity())
                           : std::span<const Term>();
  }
  Term argument(size_t position) const {
    HOLT_ASSERT(position < arity());
    return pointer()[position + 1];
  }
  Term body() const {
    HOLT_ASSERT(is_lambda());
    return argument(0);
  }
  // `head()` applied to `spine()` is the term. A term without arguments, or a lambda, is its own
  // head.
  Term head() const {
    if (!has_arguments() || is_lambda()) return *this;
    return symbol() == Symbol::kApply ? argument(0) : Constant(symbol());
  }
  std::span<const Term> spine() const {
    if (is_lambda()) return {};
    return arguments().subspan(symbol() == Symbol::kApply ? 1 : 0);
  }

  constexpr int64_t small_integer() const {
    HOLT_ASSERT(is_small_integer());
    return static_cast<int64_t>(bits_) >> 3;
  }
  constexpr uint32_t slot() const {
    HOLT_ASSERT(is_slot());
    return static_cast<uint32_t>(bits_ >> 3);
  }
  constexpr uint32_t index() const {
    HOLT_ASSERT(is_bound());
    return payload();
  }
  constexpr Level level() const {
    HOLT_ASSERT(is_parameter() || is_unbound());
    return payload();
  }
  constexpr uint32_t height() const {
    HOLT_ASSERT(is_barrier());
    return payload();
  }
  constexpr Symbol family() const {
    HOLT_ASSERT(is_parameter() || is_unbound());
    return atom_symbol();
  }

  // The header of a node, or the cell of a variable.
  Term* pointer() const {
    HOLT_ASSERT(has_arguments() || is_variable());
    return reinterpret_cast<Term*>(bits_ & ~uint64_t{7});
  }
  Term& cell() const {
    HOLT_ASSERT(is_variable() && !is_null());
    return *reinterpret_cast<Term*>(bits_);
  }
  // The symbol and arity of a node, as one number.
  uint64_t functor() const { return pointer()->bits_ >> kFunctorShift; }
  constexpr size_t header_arity() const {
    HOLT_ASSERT(tag() == kHeaderTag);
    return (bits_ >> kFunctorShift) & kMaxArity;
  }
  // The header of a node, without its summary.
  Term bare_header() const { return Term(pointer()->bits_ & ~kSummaryMask); }

  [[gnu::always_inline]] Summary summary() const {
    if (has_arguments()) return pointer()->bits_ & kSummaryMask;
    if (is_variable() || is_slot()) return kOpen;
    if (is_parameter()) return kHasParameter;
    if (!is_bound()) return 0;
    return LooseBit(index()) | (index() < kLooseBits - 1 ? 0 : kDistant);
  }
  // Interned, or an atom, and without slots.
  bool is_interned_ground() const {
    if (is_interned()) return (pointer()->bits_ & kOpen) == 0;
    return (bits_ & 3) == 3;
  }
  // Of an interned term or an atom: the least level that sees all its parameters.
  Level level_needed() const {
    HOLT_ASSERT(is_interned() || !has_arguments());
    if (is_interned()) return static_cast<Level>(pointer()[-1].bits_);
    return is_parameter() ? level() + 1 : 0;
  }
  // Of an interned term or an atom: the number of lambdas that would close it.
  uint32_t binders_needed() const {
    HOLT_ASSERT(is_interned() || !has_arguments());
    if (is_interned()) return static_cast<uint32_t>(pointer()[-1].bits_ >> 32);
    return is_bound() ? index() + 1 : 0;
  }

  // Set in the Unbound word of a variable that a postponed equation or a constraint waits for.
  static constexpr uint64_t kWatched = 1 << 7;

  friend constexpr bool operator==(Term, Term) = default;
  template <typename Hasher>
  friend Hasher AbslHashValue(Hasher hasher, Term term) {
    return Hasher::combine(std::move(hasher), term.bits_);
  }

 private:
  // Bits 3 to 6 of an atom. Bits 8 to 35 hold a number, and the rest a symbol.
  enum AtomKind : uint64_t { kConstant, kParameter, kBound, kUnbound, kBarrier };
  static constexpr int kSymbolShift = 36;

  constexpr explicit Term(uint64_t bits) : bits_(bits) {}
  static constexpr Term Atom(AtomKind kind, uint32_t payload, Symbol symbol) {
    return Term(uint64_t{static_cast<uint32_t>(symbol)} << kSymbolShift | uint64_t{payload} << 8 |
                kind << 3 | kAtomTag);
  }
  constexpr bool Is(AtomKind kind) const { return (bits_ & 0x7f) == (kind << 3 | kAtomTag); }
  constexpr Symbol atom_symbol() const { return static_cast<Symbol>(bits_ >> kSymbolShift); }
  constexpr uint32_t payload() const { return static_cast<uint32_t>(bits_ >> 8) & 0xfffffff; }

  uint64_t bits_ = 0;
};

using Terms = std::span<const Term>;

inline constexpr Term kEmptyList = Term::Constant(Symbol::kNil);

// Follows bindings to a term that is not a bound variable.
inline Term Dereference(Term term) {
  while (term.is_variable() && !term.cell().is_unbound()) term = term.cell();
  return term;
}

}  // namespace holt
