// Constants. A symbol is only an identity: front ends decide what a name refers to.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>

#include "absl/container/flat_hash_map.h"

namespace holt {

// The reserved symbols spell the clause language that both front ends compile to:
//
//   goal    G ::= atom | kTrue | kFail | kCut | kAnd G G | kOr G G | kNot G | kIf G G G
//               | kImplies D G | kPi (\x. G) | kTypedPi family (\x. G) | kSigma (\x. G)
//               | kFindAll template G list | kTabledNot G | a variable, possibly applied
//   clause  D ::= atom | kNeck atom G | kImplies G D | kPi (\x. D) | kTypedPi family (\x. D)
//
// `kImplies G D` solves the premises of D before G, as LF does. An assumed D may also be kTrue, a
// kAnd or a list of clauses; the first written is tried first. A list is a conjunction as a goal.
// A cut inside kOr, kNot, kIf or kFindAll is local to it. engine/formula.h reads this language.
enum class Symbol : uint32_t {
  kNone,
  kLambda,  // One argument, the body.
  kApply,   // The first argument is a head that is not a constant; the rest are its spine.
  kTrue,
  kFail,
  kCut,
  kAnd,
  kOr,
  kNot,
  kIf,
  kImplies,
  kNeck,
  kPi,
  kTypedPi,  // The first argument is the constant that names the type family of the variable.
  kSigma,
  kFindAll,
  kTabledNot,  // Well-founded negation, of a tabled atom under any kPi and kImplies.
  kNil,
  kCons,
  // Patterns for input arguments of a head. kFlexible matches an unbound variable, applied or not;
  // `kFlexible X` names it, and `kFlexible Head Arguments` splits it.
  kFlexible,
  kAs,  // `kAs Pattern X`.
  // Literals that do not fit in a word. term/literals.h and term/integers.h have the layouts.
  kFloat,
  kWideInteger,
  kRecord,  // A tuple, or a structure of the machine's own.
  // See term/thunk.h.
  kClosure,
  kAbstraction,
  kFirstUser,
};

class SymbolTable {
 public:
  SymbolTable();

  // A new symbol, distinct from any other of that name. Throws Error(kLimit) past 2^28 symbols.
  Symbol Declare(std::string_view name);
  // The one symbol that stands for this string literal.
  Symbol String(std::string_view text);

  // Valid as long as the table.
  std::string_view name(Symbol symbol) const { return At(symbol).name; }
  bool is_string(Symbol symbol) const { return At(symbol).is_string; }
  size_t size() const { return entries_.size(); }
  size_t bytes() const;

 private:
  struct Entry {
    std::string name;
    bool is_string = false;
  };
  const Entry& At(Symbol symbol) const { return entries_[static_cast<size_t>(symbol)]; }

  std::deque<Entry> entries_;
  absl::flat_hash_map<std::string_view, Symbol> strings_;
  size_t text_bytes_ = 0;
};

}  // namespace holt
