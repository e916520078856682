#include "lprolog/syntax/operators.h"

namespace holt::lprolog {
namespace {

using enum Operator::Fixity;

constexpr Operator kComparison = {kComparisonLevel, kNone};
constexpr Operator kSum = {11, kLeft};
constexpr Operator kProduct = {12, kLeft};
constexpr Operator kNegation = {19, kPrefix};

// `is`, `div`, `mod`, and the operators for one type, such as `i+` and `s<`.
std::optional<Operator> WordOperator(std::string_view name) {
  if (name.size() > 3) return std::nullopt;
  if (name == "is") return kComparison;
  if (name == "div" || name == "mod") return kProduct;
  const bool numeric = name[0] == 'i' || name[0] == 'r';
  if (!numeric && name[0] != 's') return std::nullopt;
  const std::string_view sign = name.substr(1);
  if (sign == "<" || sign == ">" || sign == "=<" || sign == ">=") return kComparison;
  if (!numeric) return std::nullopt;
  if (sign == "+" || sign == "-") return kSum;
  if (sign == "*") return kProduct;
  if (sign == "~") return kNegation;
  return std::nullopt;
}

Operator EqualsOperator(std::string_view name) {
  if (name == "==>" || name == "=!=>") return {kHypothesisLevel, kRight};
  if (name == "=>") return {7, kRight};
  return name.size() > 2 ? Operator{15, kRight} : kComparison;
}

}  // namespace

std::optional<Operator> OperatorOf(std::string_view name) {
  if (name.empty()) return std::nullopt;
  switch (name[0]) {
    case ':':
      return name == ":-" ? Operator{kNeckLevel, kNone} : Operator{9, kRight};
    case ';':
      return Operator{3, kRight};
    case ',':
      return Operator{kCommaLevel, kRight};
    case '&':
      return Operator{name == "&" ? kCommaLevel : 17, kRight};
    case '=':
      return EqualsOperator(name);
    case '<':
    case '>':
      return kComparison;
    case '\'':
      return Operator{10, kNone};
    case '+':
    case '^':
      return kSum;
    case '-':
      if (name == "-") return kSum;
      return Operator{name == "->" ? 6 : 13, kRight};
    case '*':
    case '/':
      return kProduct;
    case '`':
      return Operator{14, kNone};
    case '|':
      return Operator{16, kRight};
    case '#':
      return Operator{18, kLeft};
    case '~':
      return kNegation;
    case '?':
      return name == "?-" ? Operator{kNeckLevel, kNone} : Operator{20, kPostfix};
    default:
      return WordOperator(name);
  }
}

}  // namespace holt::lprolog
