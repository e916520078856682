// `is` and the comparisons. A value is a head-normal term: an integer, a float, a string, or a
// constant or a name that stands for itself, applied to values. A float is made canonical only when
// it leaves the evaluator, so a zero keeps its sign throughout one expression.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <compare>
#include <functional>
#include <iterator>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "lprolog/builtins/runtime.h"
#include "lprolog/syntax/syntax.h"
#include "support/stack.h"
#include "term/integers.h"
#include "term/literals.h"

namespace holt::lprolog {
namespace {

using enum Known;

// Sets `result` and returns true, unless that takes more than 64 bits.
[[gnu::always_inline]] inline bool Narrow(Known operation, int64_t left, int64_t right,
                                          int64_t& result) {
  switch (operation) {
    case kAdd:
    case kIntegerAdd:
      return !__builtin_add_overflow(left, right, &result);
    case kSubtract:
    case kIntegerSubtract:
      return !__builtin_sub_overflow(left, right, &result);
    case kMultiply:
    case kIntegerMultiply:
      return !__builtin_mul_overflow(left, right, &result);
    case kMin:
      result = std::min(left, right);
      return true;
    case kMax:
      result = std::max(left, right);
      return true;
    default:
      if (right == 0) Fail("division by zero");
      if (right == -1 && left == INT64_MIN) return false;
      result = operation == kDiv ? left / right : left % right;
      return true;
  }
}

// Of two integers of any size.
Term Integers(Heap& heap, Known operation, Term left, Term right) {
  const std::optional<int64_t> first = AsInteger(left);
  const std::optional<int64_t> second = AsInteger(right);
  if (int64_t result = 0; first && second && Narrow(operation, *first, *second, result)) {
    return MakeInteger(heap, result);
  }
  switch (operation) {
    case kAdd:
    case kIntegerAdd:
      return Calculate(heap, IntegerOperation::kAdd, left, right);
    case kSubtract:
    case kIntegerSubtract:
      return Calculate(heap, IntegerOperation::kSubtract, left, right);
    case kMultiply:
    case kIntegerMultiply:
      return Calculate(heap, IntegerOperation::kMultiply, left, right);
    case kMin:
    case kMax:
      return std::is_lt(CompareIntegers(left, right)) == (operation == kMin) ? left : right;
    default:
      if (second == 0) Fail("division by zero");
      return Calculate(
          heap, operation == kDiv ? IntegerOperation::kQuotient : IntegerOperation::kRemainder,
          left, right);
  }
}

double Reals(Known operation, double left, double right) {
  switch (operation) {
    case kAdd:
    case kRealAdd:
      return left + right;
    case kSubtract:
    case kRealSubtract:
      return left - right;
    case kMultiply:
    case kRealMultiply:
      return left * right;
    case kMin:
      return left <= right ? left : right;  // So `right`, if either is not a number.
    case kMax:
      return left >= right ? left : right;
    default:
      return left / right;
  }
}

Term ToInteger(Heap& heap, double whole) {
  if (std::isnan(whole)) Fail("a float that is not a number has no integer part");
  if (std::isinf(whole)) Fail("an infinite float has no integer part");
  return FloatToInteger(heap, whole);
}

// Twelve significant digits, and always a point.
std::string RealToString(double value) {
  std::array<char, 32> buffer{};
  const auto end =
      std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::general, 12);
  std::string text(buffer.data(), end.ptr);
  return text.find_first_of(".en") == text.npos ? text + "." : text;
}

class Evaluator {
 public:
  explicit Evaluator(const BuiltinCall& call)
      : call_(call), runtime_(Runtime::Of(call)), heap_(call.unifier.heap()) {}

  Term Value(Term term) {
    term = Dereference(term);
    return term.is_small_integer() ? term : Compound(term);
  }

  // The value as a program may see it.
  Term Result(Term term) {
    const Term value = Value(term);
    if (value.is_small_integer()) return value;
    const std::optional<double> real = AsFloat(value);
    if (!real || IsCanonical(*real) || runtime_.dialect().superseded) return value;
    return *real == 0 ? MakeNegativeZero(heap_) : MakeFloat(heap_, Canonical(*real));
  }

  // Of two values.
  std::partial_ordering Compare(Term left, Term right) {
    if (IsAtom(left) && IsAtom(right)) return Age(left) <=> Age(right);
    if (IsInteger(left)) return CompareIntegers(left, Integer(right));
    if (const std::optional<double> real = AsFloat(left)) return *real <=> Real(right);
    return String(left) <=> String(right);
  }

 private:
  Term Compound(Term term) {
    if (StackIsLow()) [[unlikely]] {
      return OnFreshStack([&] { return Compound(term); });
    }
    runtime_.program().limits().Poll();
    term = heap_.HeadNormal(term);
    const Known operation = runtime_.KnownAs(term.symbol());
    if (operation > kConcatenate || term.arity() != 2) return Other(term, operation);
    const Term left = Value(term.argument(0));
    const Term right = Value(term.argument(1));
    int64_t result = 0;
    if (operation > kMax || !left.is_small_integer() || !right.is_small_integer() ||
        !Narrow(operation, left.small_integer(), right.small_integer(), result)) {
      return Binary(operation, left, right);
    }
    return MakeInteger(heap_, result);
  }

  [[gnu::noinline]] Term Other(Term term, Known operation) {
    if (operation >= kNegate && operation < kSubstring && term.arity() == 1) {
      return Unary(operation, Value(term.argument(0)));
    }
    if (operation == kSubstring && term.arity() == 3) return Substring(term);
    if (IsInteger(term) || AsFloat(term) || IsString(term)) return term;
    if (IsAtom(term) && !runtime_.dialect().teyjus) return term;
    if (runtime_.dialect().teyjus || !IsAtom(term.head()) || operation <= kSubstring ||
        term.Is(Symbol::kCons, 2) || term.Is(Symbol::kFlexible, 2)) {
      FailExpecting(call_, "an expression to evaluate", term);
    }
    std::vector<Term> values;
    for (const Term argument : term.spine()) values.push_back(Result(argument));
    return heap_.Apply(term.head(), values);
  }

  [[gnu::noinline]] Term Binary(Known operation, Term left, Term right) {
    if (operation == kConcatenate || (operation == kAdd && IsString(left))) {
      const std::string_view first = String(left);
      const std::string_view second = String(right);
      // Asking the system takes longer than joining short strings, and polling sees what they add
      // up to.
      constexpr size_t kShort = 4096;
      if (const size_t size = first.size() + second.size(); size > kShort)
        runtime_.program().limits().CheckGrowth(2 * size);
      return MakeString(call_, std::string(first).append(second));
    }
    const bool integers_only = operation >= kIntegerAdd && operation <= kMod;
    if (integers_only || (operation <= kMax && IsInteger(left))) {
      return Integers(heap_, operation, Integer(left), Integer(right));
    }
    if (operation == kDivide && runtime_.dialect().teyjus && Real(right) == 0)
      Fail("division by zero");
    return MakeFloat(heap_, Reals(operation, Real(left), Real(right)));
  }

  Term Unary(Known operation, Term value) {
    const auto integer = [&](int64_t result) { return MakeInteger(heap_, result); };
    const auto real = [&](double result) { return MakeFloat(heap_, result); };
    if (operation == kNegate) operation = IsInteger(value) ? kIntegerNegate : kRealNegate;
    if (operation == kAbs) operation = IsInteger(value) ? kIntegerAbs : kRealAbs;
    switch (operation) {
      case kIntegerNegate:
        return Integers(heap_, kSubtract, Term::SmallInteger(0), Integer(value));
      case kIntegerAbs:
        return Clamped(value) < 0 ? Unary(kIntegerNegate, value) : value;
      case kRealNegate:
        return real(-Real(value));
      case kRealAbs:
        return real(std::fabs(Real(value)));
      case kSqrt:
        if (runtime_.dialect().teyjus && Real(value) < 0)
          FailExpecting(call_, "a real that is not negative", value);
        return real(std::sqrt(Real(value)));
      case kSin:
        return real(std::sin(Real(value)));
      case kCos:
        return real(std::cos(Real(value)));
      case kArctan:
        return real(std::atan(Real(value)));
      case kLn:
        if (runtime_.dialect().teyjus && Real(value) <= 0)
          FailExpecting(call_, "a positive real", value);
        return real(std::log(Real(value)));
      case kIntToReal:
        return real(IntegerToFloat(Integer(value), heap_.limits()));
      case kFloor:
        return ToInteger(heap_, std::floor(Real(value)));
      case kCeil:
        return ToInteger(heap_, std::ceil(Real(value)));
      case kTruncate:
        return ToInteger(heap_, std::trunc(Real(value)));
      case kSize:
        return integer(static_cast<int64_t>(String(value).size()));
      case kChr:
        if (Clamped(value) < 0 || Clamped(value) > 255) FailExpecting(call_, "a byte", value);
        return MakeString(call_, std::string(1, static_cast<char>(Clamped(value))));
      case kRhc:
        if (String(value).size() != 1) FailExpecting(call_, "a string of one byte", value);
        return integer(static_cast<unsigned char>(String(value)[0]));
      case kStringToInt:
        if (!runtime_.dialect().teyjus) return StringToInteger(value);
        return integer(String(value).empty() ? 0 : static_cast<unsigned char>(String(value)[0]));
      case kIntToString:
        return MakeString(call_, IntegerToString(Integer(value), heap_.limits()));
      default:
        return MakeString(call_, runtime_.dialect().teyjus ? std::to_string(Real(value))
                                                           : RealToString(Real(value)));
    }
  }

  // A sign, then 0x, 0o, 0b or 0u, then digits, where underscores may follow the first.
  Term StringToInteger(Term value) {
    std::string_view text = String(value);
    std::string digits = text.starts_with('-') ? "-" : "";
    if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
    const size_t prefix = text.size() > 1 && text[0] == '0'
                              ? std::string_view("xobu").find(absl::ascii_tolower(text[1]))
                              : text.npos;
    const int base = prefix == text.npos ? 10 : std::array{16, 8, 2, 10}[prefix];
    if (prefix != text.npos) text.remove_prefix(2);
    std::remove_copy(text.begin(), text.end(), std::back_inserter(digits), '_');
    int64_t ignored = 0;
    const char* const last = digits.data() + digits.size();
    if (text.empty() || !absl::ascii_isxdigit(text[0]) ||
        std::from_chars(digits.data(), last, ignored, base).ptr != last) {
      FailExpecting(call_, "a string that spells an integer", value);
    }
    return ParseInteger(heap_, digits, base);
  }

  Term Substring(Term term) {
    const std::string_view text = String(Value(term.argument(0)));
    const auto start = static_cast<uint64_t>(Clamped(Value(term.argument(1))));
    const auto length = static_cast<uint64_t>(Clamped(Value(term.argument(2))));
    if (start > text.size() || length > text.size() - start) {
      Fail("'substring' reaches outside its string, of " + Counted(text.size(), "byte"));
    }
    return MakeString(call_, text.substr(start, length));
  }

  bool IsString(Term value) const {
    return value.is_constant() && runtime_.program().symbols().is_string(value.symbol());
  }
  bool IsAtom(Term value) const {
    return value.is_parameter() || (value.is_constant() && !IsString(value));
  }
  // Constants come in the order they were declared, and then names in the order they were made.
  static std::pair<bool, uint32_t> Age(Term atom) {
    return {atom.is_parameter(),
            atom.is_parameter() ? atom.level() : static_cast<uint32_t>(atom.symbol())};
  }
  Term Integer(Term value) const {
    if (!IsInteger(value)) FailExpecting(call_, "an integer", value);
    return value;
  }
  // The nearest integer of 64 bits.
  int64_t Clamped(Term value) const {
    if (const std::optional<int64_t> narrow = AsInteger(value)) return *narrow;
    return std::is_lt(CompareIntegers(Integer(value), Term::SmallInteger(0))) ? INT64_MIN
                                                                              : INT64_MAX;
  }
  std::string_view String(Term value) const { return StringOf(call_, value); }
  double Real(Term value) const {
    if (const std::optional<double> real = AsFloat(value)) return *real;
    FailExpecting(call_, "a float", value);
  }

  const BuiltinCall& call_;
  Runtime& runtime_;
  Heap& heap_;
};

template <size_t kResult>
bool Evaluate(const BuiltinCall& call) {
  return Give(call, kResult, Evaluator(call).Result(call.arguments[1 - kResult]));
}

template <typename Relation>
bool Holds(const BuiltinCall& call) {
  Evaluator evaluator(call);
  const Term left = evaluator.Value(call.arguments[0]);
  const Term right = evaluator.Value(call.arguments[1]);
  if (left.is_small_integer() && right.is_small_integer()) {
    return Relation()(left.small_integer(), right.small_integer());
  }
  const std::partial_ordering order = evaluator.Compare(left, right);
  return order != std::partial_ordering::unordered &&
         Relation()(static_cast<int>(std::is_gt(order)), static_cast<int>(std::is_lt(order)));
}

constexpr BuiltinDefinition kBelow = {WithArity<2, Holds<std::less<>>>, Observes::kInstantiation};
constexpr BuiltinDefinition kAbove = {WithArity<2, Holds<std::greater<>>>,
                                      Observes::kInstantiation};
constexpr BuiltinDefinition kAtMost = {WithArity<2, Holds<std::less_equal<>>>,
                                       Observes::kInstantiation};
constexpr BuiltinDefinition kAtLeast = {WithArity<2, Holds<std::greater_equal<>>>,
                                        Observes::kInstantiation};

constexpr auto kEntries = std::to_array<BuiltinEntry>({
    {"is", {WithArity<2, Evaluate<0>>, Observes::kInstantiation}},
    {"calc", {WithArity<2, Evaluate<1>>, Observes::kInstantiation}},
    {"<", kBelow},
    {">", kAbove},
    {"=<", kAtMost},
    {">=", kAtLeast},
    {"<=", kAtMost},
    {"lt_", kBelow},
    {"gt_", kAbove},
    {"le_", kAtMost},
    {"ge_", kAtLeast},
    {"i<", kBelow},
    {"i>", kAbove},
    {"i=<", kAtMost},
    {"i>=", kAtLeast},
    {"r<", kBelow},
    {"r>", kAbove},
    {"r=<", kAtMost},
    {"r>=", kAtLeast},
    {"s<", kBelow},
    {"s>", kAbove},
    {"s=<", kAtMost},
    {"s>=", kAtLeast},
});

}  // namespace

std::span<const BuiltinEntry> ArithmeticBuiltins() { return kEntries; }

}  // namespace holt::lprolog
