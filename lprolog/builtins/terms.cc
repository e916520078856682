// Built-ins that compare terms and look inside them.
#include <algorithm>
#include <array>
#include <compare>
#include <optional>
#include <tuple>

#include "absl/container/flat_hash_set.h"
#include "lprolog/builtins/runtime.h"
#include "term/integers.h"
#include "term/literals.h"

namespace holt::lprolog {
namespace {

Term HeadOf(Term term) { return Dereference(term.head()); }
Level LevelOf(Term variable) { return variable.cell().level(); }
bool IsLiteral(const BuiltinCall& call, Term term) {
  return IsInteger(term) || AsFloat(term) ||
         Runtime::Of(call).program().symbols().is_string(term.symbol());
}

std::vector<Term> NamesBelow(Level level) {
  std::vector<Term> names;
  for (Level name = 0; name < level; ++name) names.push_back(Term::Parameter(name));
  return names;
}

bool Unify(const BuiltinCall& call) { return Give(call, 0, call.arguments[1]); }
bool Match(const BuiltinCall& call) {
  return call.unifier.Match(call.arguments[1], call.arguments[0]);
}
bool SameTerm(const BuiltinCall& call) {
  return call.unifier.Equal(call.arguments[0], call.arguments[1]);
}
bool Unlowered(const BuiltinCall&) { Fail("'=!=>' must be written with both its operands"); }

bool SameVariable(const BuiltinCall& call) {
  const Term first = Argument(call, 0);
  const Term right = Argument(call, 1);
  const Term left = Normal(call, first);  // Normalising the other may have raised it.
  return left.is_flexible() && right.is_flexible() && HeadOf(left) == HeadOf(right);
}

// The optional second and third arguments of `var`, `name` and `constant`.
bool GiveParts(const BuiltinCall& call, Term term) {
  const size_t count = call.arguments.size();
  const Term spine = call.unifier.heap().List(count > 2 ? term.spine() : Terms());
  return (count < 2 || Give(call, 1, HeadOf(term))) && (count < 3 || Give(call, 2, spine));
}

Term Subject(const BuiltinCall& call) {
  if (call.arguments.empty() || call.arguments.size() > 3) FailArity(3, call.arguments.size());
  return Argument(call, 0);
}

// The names that a variable can see count among its arguments.
bool Var(const BuiltinCall& call) {
  const Term term = Subject(call);
  if (!term.is_flexible()) return false;
  if (call.arguments.size() == 1) return true;
  const Term raised = call.unifier.Raise(term);
  return call.unifier.Settle() && GiveParts(call, Normal(call, raised));
}

template <bool kName>
bool Rigid(const BuiltinCall& call) {
  const auto has_the_head = [&](Term term) {
    if (kName) return HeadOf(term).is_parameter();
    const bool list = term.symbol() == Symbol::kNil || term.symbol() == Symbol::kCons;
    return HeadOf(term).is_constant() && !IsLiteral(call, term) && !list;
  };
  const Term term = Subject(call);
  if (!term.is_flexible()) return has_the_head(term) && GiveParts(call, term);
  if (call.arguments.size() < 3 || !has_the_head(Argument(call, 1))) return false;
  const std::vector<Term> spine = ElementsOf(call, Argument(call, 2));
  return Give(call, 0, call.unifier.heap().Apply(Argument(call, 1), spine));
}

bool Names(const BuiltinCall& call) {
  return Give(call, 0, call.unifier.heap().List(NamesBelow(call.level)));
}

bool DistinctNames(const BuiltinCall& call) {
  absl::flat_hash_set<Term> seen;
  const std::vector<Term> names = ElementsOf(call, Argument(call, 0));
  return std::all_of(names.begin(), names.end(),
                     [&](Term name) { return name.is_parameter() && seen.insert(name).second; });
}

bool Prune(const BuiltinCall& call) {
  Heap& heap = call.unifier.heap();
  const std::vector<Term> names = ElementsOf(call, Argument(call, 1));
  return Give(call, 0, heap.Apply(heap.NewVariable(Term::Unbound(0)), names));
}

bool ClosedTerm(const BuiltinCall& call) {
  return Give(call, 0, call.unifier.heap().NewVariable(Term::Unbound(0)));
}

// Whether `wanted` holds of some head-normal subterm, among those whose summary meets `within`.
template <typename Wanted>
bool AnySubterm(const BuiltinCall& call, Term root, Summary within, Wanted wanted) {
  Limits& limits = Runtime::Of(call).program().limits();
  absl::flat_hash_set<Term> seen;
  // Sharing is tracked only once a term proves large.
  size_t untracked = 1000;
  for (std::vector<Term> rest = {root}; !rest.empty();) {
    limits.Poll();
    const Term term = call.unifier.heap().HeadNormal(rest.back());
    rest.pop_back();
    if (wanted(term)) return true;
    if (!term.has_arguments() || (within != 0 && (term.summary() & within) == 0)) continue;
    if (untracked > 0) {
      --untracked;
    } else if (!seen.insert(term).second) {
      continue;
    }
    rest.insert(rest.end(), term.arguments().begin(), term.arguments().end());
  }
  return false;
}

bool GroundTerm(const BuiltinCall& call) {
  return !AnySubterm(call, call.arguments[0], kOpen, [](Term part) { return part.is_flexible(); });
}

bool Occurs(const BuiltinCall& call) {
  Discharge(call);
  const Term term = Argument(call, 0);
  const Term atom = HeadOf(term);
  if (term.is_small_integer() || (term.has_arguments() && !term.is_flex())) {
    FailExpecting(call, "a name, a constant or a variable", term);
  }
  return AnySubterm(
      call, call.arguments[1], atom.is_constant() ? 0 : kOpen | kHasParameter, [&](Term part) {
        const bool sees = part.is_variable() && atom.is_parameter() && atom.level() < LevelOf(part);
        return sees || HeadOf(part) == atom;
      });
}

bool IsCdata(const BuiltinCall& call) {
  const Term term = Argument(call, 0);
  if (!IsLiteral(call, term)) return false;
  return Give(call, 1,
              MakeString(call, IsInteger(term) ? "int"
                               : AsFloat(term) ? "float"
                                               : "string"));
}

// A total order on the heads of rigid terms: numbers, strings, constants, names, then the rest.
std::strong_ordering CompareHeads(const BuiltinCall& call, Term left, Term right) {
  if (IsInteger(left) && IsInteger(right)) return CompareIntegers(left, right);
  const SymbolTable& symbols = Runtime::Of(call).program().symbols();
  const auto key = [&](Term term) {
    if (term.is_flexible()) FailExpecting(call, "a ground term to compare", term);
    if (IsInteger(term)) return std::tuple(0, std::string_view(), int64_t{0});
    if (const auto real = AsFloat(term)) {
      const auto bits = std::bit_cast<int64_t>(Canonical(*real));
      return std::tuple(1, std::string_view(), bits < 0 ? bits ^ INT64_MAX : bits);
    }
    const Symbol symbol = term.symbol();
    if (symbol == Symbol::kNone) {
      if (term.is_parameter()) return std::tuple(4, std::string_view(), int64_t{term.level()});
      return std::tuple(5, std::string_view(), int64_t{term.is_bound() ? term.index() : 0});
    }
    // The empty list goes before any other.
    const std::string_view name = symbol == Symbol::kNil ? "" : symbols.name(symbol);
    return std::tuple(symbols.is_string(symbol) ? 2 : 3, name, static_cast<int64_t>(symbol));
  };
  const std::strong_ordering order = key(left) <=> key(right);
  return std::is_neq(order) ? order : left.arity() <=> right.arity();
}

std::strong_ordering CompareTerms(const BuiltinCall& call, Term first, Term second) {
  if (first.is_small_integer() && second.is_small_integer()) {
    return first.small_integer() <=> second.small_integer();
  }
  for (std::vector<std::pair<Term, Term>> rest = {{first, second}}; !rest.empty();) {
    Runtime::Of(call).program().limits().Poll();
    const Term left = Normal(call, rest.back().first);
    const Term right = Normal(call, rest.back().second);
    rest.pop_back();
    if (left == right) continue;
    if (const auto order = CompareHeads(call, left, right); std::is_neq(order)) return order;
    if (IsBoxedNumber(left)) continue;
    for (size_t i = left.arity(); i-- > 0;) rest.emplace_back(left.argument(i), right.argument(i));
  }
  return std::strong_ordering::equal;
}

bool CmpTerm(const BuiltinCall& call) {
  const std::strong_ordering order = CompareTerms(call, Argument(call, 0), Argument(call, 1));
  const Known result = std::is_lt(order)   ? Known::kLess
                       : std::is_gt(order) ? Known::kGreater
                                           : Known::kEqual;
  return Give(call, 2, Runtime::Of(call).Constant(result));
}

bool Precedes(const BuiltinCall& call) {
  return std::is_lt(CompareTerms(call, Argument(call, 0), Argument(call, 1)));
}

using enum Observes;

constexpr auto kEntries = std::to_array<BuiltinEntry>({
    {"=", {WithArity<2, Unify>, kNothing}},
    {"==", {WithArity<2, SameTerm>, kInstantiation}},
    {"=!=>", {Unlowered, kNothing}},
    {"same_term", {WithArity<2, SameTerm>, kInstantiation}},
    {"same_var", {WithArity<2, SameVariable>, kInstantiation}},
    {"pattern_match", {WithArity<2, Match>, kInstantiation}},
    {"var", {.function = Var, .observes = kInstantiation, .observes_with_more_arguments = kScope}},
    {"name", {Rigid<true>, kInstantiation}},
    {"constant", {Rigid<false>, kInstantiation}},
    {"names", {WithArity<1, Names>, kInstantiation | kScope}},
    {"distinct_names", {WithArity<1, DistinctNames>, kInstantiation}},
    {"prune", {WithArity<2, Prune>, kInstantiation | kScope}},
    {"closed_term", {WithArity<1, ClosedTerm>, kInstantiation | kScope}},
    {"ground_term", {WithArity<1, GroundTerm>, kInstantiation}},
    {"occurs", {WithArity<2, Occurs>, kInstantiation}},
    {"is_cdata", {WithArity<2, IsCdata>, kInstantiation}},
    {"cmp_term", {WithArity<3, CmpTerm>, kInstantiation}},
    {"std.private.precedes", {WithArity<2, Precedes>, kInstantiation}},
});

}  // namespace

std::span<const BuiltinEntry> TermBuiltins() { return kEntries; }

}  // namespace holt::lprolog
