// What the library's `external` declarations mean, and the state that those built-ins share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/builtin.h"
#include "engine/program.h"
#include "frontend/frontend.h"
#include "lprolog/builtins/regex.h"
#include "lprolog/builtins/streams.h"
#include "lprolog/syntax/parser.h"
#include "lprolog/teyjus/notation.h"
#include "support/check.h"
#include "term/freeze.h"

namespace holt::lprolog {

// The constants that built-ins must recognise. Their symbols are consecutive, so that evaluation
// is one switch.
enum class Known : uint32_t {
  // Functions of two arguments.
  kAdd,
  kSubtract,
  kMultiply,
  kIntegerAdd,
  kIntegerSubtract,
  kIntegerMultiply,
  kDiv,
  kMod,
  kMin,
  kMax,
  kRealAdd,
  kRealSubtract,
  kRealMultiply,
  kDivide,
  kConcatenate,
  // Of one.
  kNegate,
  kIntegerNegate,
  kRealNegate,
  kAbs,
  kIntegerAbs,
  kRealAbs,
  kSqrt,
  kSin,
  kCos,
  kArctan,
  kLn,
  kIntToReal,
  kFloor,
  kCeil,
  kTruncate,
  kSize,
  kChr,
  kRhc,
  kStringToInt,
  kIntToString,
  kRealToString,
  // Of three.
  kSubstring,
  // Data.
  kLess,
  kEqual,
  kGreater,
  kTip,
  kBranch,
  kCount,
};

// To add a built-in, give it an entry in the file of its group and an `external` declaration in
// lprolog/library/core.elpi.
struct BuiltinEntry {
  std::string_view name;
  BuiltinDefinition definition;
};

std::span<const BuiltinEntry> ArithmeticBuiltins();
std::span<const BuiltinEntry> TermBuiltins();
std::span<const BuiltinEntry> TextBuiltins();
std::span<const BuiltinEntry> StateBuiltins();
std::span<const BuiltinEntry> TreeBuiltins();
std::span<const BuiltinEntry> StreamBuiltins();
// In Teyjus's dialect these come before the others.
std::span<const BuiltinEntry> TeyjusBuiltins();

class Runtime {
 public:
  Runtime(Program& program, const Workspace& workspace);
  static Runtime& Of(const BuiltinCall& call) { return *static_cast<Runtime*>(call.data); }

  // The symbol for an external declaration. Call once for each name.
  Symbol Define(std::string_view name);

  Program& program() const { return program_; }
  Reporter& reporter() const { return workspace_.reporter; }
  const Dialect& dialect() const { return workspace_.dialect; }
  const FileAccess& file_access() const { return workspace_.files; }
  Notation& notation() { return notation_; }
  // kCount or more for any other symbol.
  Known KnownAs(Symbol symbol) const {
    return static_cast<Known>(static_cast<uint32_t>(symbol) - first_known_);
  }
  Term Constant(Known known) const {
    return Term::Constant(static_cast<Symbol>(first_known_ + static_cast<uint32_t>(known)));
  }

  // What survives backtracking.
  struct State {
    uint64_t random = 0;
    int64_t last_integer = 0;
    // The stored terms in each safe, with their numbers of slots. Only the running query has the
    // keys to its own safes; the terms in the others are gone.
    std::vector<std::vector<std::pair<Term, size_t>>> safes;
  };
  State& state() { return state_; }

  Streams& streams() { return streams_; }
  // Applied to the number of an opened stream.
  Symbol stream_symbol() const { return stream_symbol_; }

  // Stored terms that share their slots.
  struct TypedTerm {
    Term term;
    Term type;
    size_t slots = 0;
  };
  // Reads a term as a query would have it. Throws Error.
  using TermReader = std::function<TypedTerm(std::string text)>;
  TermReader& term_reader() { return term_reader_; }

  // The expression that this string spells, valid until the next call. Recent ones are kept.
  const Regex& Compiled(Symbol pattern);

 private:
  Program& program_;
  const Workspace& workspace_;
  Symbol stream_symbol_;
  uint32_t first_known_;
  Notation notation_;
  Streams streams_;
  TermReader term_reader_;
  State state_;
  absl::flat_hash_map<Symbol, std::unique_ptr<Regex>> regexes_;
};

// SplitMix64 (Steele, Lea and Flood): the random number for a state, which advances by this step.
inline constexpr uint64_t kSplitMixStep = 0x9e3779b97f4a7c15U;
constexpr uint64_t SplitMix(uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31);
}

// The helpers below throw Error(kRuntime) where a call is wrong.

[[noreturn]] void Fail(std::string message);
// "expected WHAT, found TERM".
[[noreturn]] void FailExpecting(const BuiltinCall& call, std::string_view what, Term found);
[[noreturn]] void FailArity(size_t expected, size_t found);

// Types keep the number of arguments right, except in `:untyped` clauses and through `any`.
template <size_t kArity, Builtin kFunction>
bool WithArity(const BuiltinCall& call) {
  if (call.arguments.size() != kArity) [[unlikely]] {
    FailArity(kArity, call.arguments.size());
  }
  return kFunction(call);
}

// For a built-in that keeps state, which tells in which order, and how often, the goals before it
// succeeded.
template <size_t kArity, Builtin kFunction>
constexpr BuiltinDefinition WithState() {
  return {WithArity<kArity, kFunction>,
          Observes::kOrder | Observes::kRepeats | Observes::kInstantiation, Effect::kExternal};
}

inline Limits& LimitsOf(const BuiltinCall& call) { return Runtime::Of(call).program().limits(); }

// Head-normal and eta-short, which is how a term must be for its shape to be looked at.
inline Term Normal(const BuiltinCall& call, Term term) {
  Heap& heap = call.unifier.heap();
  term = heap.HeadNormal(term);
  return term.is_lambda() ? EtaShort(heap, Runtime::Of(call).program().terms(), term) : term;
}
// Use this, not call.arguments, to look at an argument.
inline Term Argument(const BuiltinCall& call, size_t position) {
  HOLT_ASSERT(position < call.arguments.size());
  return Normal(call, call.arguments[position]);
}
// After this, looking into one argument changes no variable of another; see term/lazy_binders.h.
void Discharge(const BuiltinCall& call);
inline bool Give(const BuiltinCall& call, size_t position, Term value) {
  HOLT_ASSERT(position < call.arguments.size());
  return call.unifier.Unify(call.arguments[position], value);
}

// These take a head-normal term.
int64_t IntegerOf(const BuiltinCall& call, Term term);
std::string_view StringOf(const BuiltinCall& call, Term term);
// The elements are head-normal.
std::vector<Term> ElementsOf(const BuiltinCall& call, Term list);

inline std::string_view StringArgument(const BuiltinCall& call, size_t position) {
  return StringOf(call, Argument(call, position));
}

Term MakeString(const BuiltinCall& call, std::string_view text);
// As `print` writes them.
std::string Written(const BuiltinCall& call, Terms terms);

}  // namespace holt::lprolog
