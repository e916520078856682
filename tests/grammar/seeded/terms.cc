#include "tests/grammar/seeded/terms.h"

#include <algorithm>
#include <utility>

namespace holt::grammar::seeded {
namespace {

// The bytes that are not printable: parameters, indices, variables, and variables renamed apart.
constexpr size_t kFirstParameter = 1;
constexpr size_t kFirstIndex = 16;
constexpr size_t kFirstVariable = 128;
constexpr size_t kMostBinders = 15;
constexpr size_t kMostVariables = 64;

size_t Byte(char symbol) { return static_cast<unsigned char>(symbol); }

char InRange(size_t first, size_t number, size_t most) {
  if (number >= most) throw TooLarge();
  return static_cast<char>(first + number);
}

size_t Arity(char symbol) {
  if (symbol == 'f' || symbol == 'k' || symbol == kLam) return 1;
  if (symbol == 'g' || symbol == 'h') return 2;
  return symbol == 'j' ? 3 : 0;
}

// The term that starts at `at`.
Terms Subterm(const Terms& terms, size_t at) {
  size_t end = at;
  for (size_t wanted = 1; wanted > 0; --wanted) wanted += Arity(terms[end++]);
  return terms.substr(at, end - at);
}

std::vector<Terms> Arguments(const Terms& term) { return Split(term.substr(1)); }

void Replace(Terms& terms, char variable, const Terms& value) {
  for (size_t at = terms.find(variable); at != Terms::npos; at = terms.find(variable, at)) {
    terms.replace(at, 1, value);
  }
}

// `term` with `to(depth)` for each `from(depth)`, where `depth` counts the binders above it.
template <typename From, typename To>
Terms Rename(const Terms& term, size_t depth, From from, To to) {
  Terms renamed(1, term[0] == from(depth) ? to(depth) : term[0]);
  for (const Terms& argument : Arguments(term)) {
    renamed += Rename(argument, term[0] == kLam ? depth + 1 : depth, from, to);
  }
  return renamed;
}

char Index(size_t depth) { return InRange(kFirstIndex, depth, kMostBinders); }

std::string Applied(std::string text, const std::vector<Terms>& arguments, size_t level);

// Each of the `level` binders above has been opened with its parameter.
std::string ShowAt(const Terms& term, size_t level) {
  if (IsVariable(term[0])) return "X" + std::to_string(NumberOf(term[0]));
  if (Byte(term[0]) < kFirstIndex) return "c" + std::to_string(Byte(term[0]) - kFirstParameter);
  if (term[0] != kLam) return Applied({term[0]}, Arguments(term), level);

  const char name = Parameter(level);
  const Terms body = Rename(term.substr(1), 0, Index, [&](size_t) { return name; });
  std::vector<Terms> arguments = Arguments(body);
  const bool contracts = body[0] != kLam && !arguments.empty() && arguments.back() == Terms{name} &&
                         body.find(name) == body.size() - 1;
  if (!contracts) return "lam c" + std::to_string(level) + " \\ " + ShowAt(body, level + 1);
  arguments.pop_back();
  const std::string function = Applied({body[0]}, arguments, level);
  return arguments.empty() ? "lam " + function : "lam (" + function + ")";
}

std::string Applied(std::string text, const std::vector<Terms>& arguments, size_t level) {
  for (const Terms& argument : arguments) {
    const std::string shown = ShowAt(argument, level);
    text += argument.size() > 1 ? " (" + shown + ")" : " " + shown;
  }
  return text;
}

}  // namespace

char Variable(size_t number) { return InRange(kFirstVariable, number, kMostVariables); }
bool IsVariable(char symbol) { return Byte(symbol) >= kFirstVariable; }
size_t NumberOf(char variable) { return Byte(variable) - kFirstVariable; }
char Parameter(size_t level) { return InRange(kFirstParameter, level, kMostBinders); }

std::vector<Terms> Split(const Terms& tuple) {
  std::vector<Terms> terms;
  for (size_t at = 0; at < tuple.size(); at += terms.back().size()) {
    terms.push_back(Subterm(tuple, at));
  }
  return terms;
}

size_t Height(const Terms& term) {
  size_t height = 0;
  std::string wanted;  // By each open node.
  for (const char symbol : term) {
    wanted += static_cast<char>(Arity(symbol));
    height = std::max(height, wanted.size());
    while (!wanted.empty() && wanted.back() == 0) {
      wanted.pop_back();
      if (!wanted.empty()) --wanted.back();
    }
  }
  return height;
}

Terms Instantiate(const Terms& pattern, const Terms& values) {
  const std::vector<Terms> split = Split(values);
  Terms terms;
  for (const char symbol : pattern) {
    IsVariable(symbol) ? terms += split[NumberOf(symbol)] : terms += symbol;
  }
  return terms;
}

Terms Canonical(Terms terms) {
  std::string seen;
  for (char& symbol : terms) {
    if (!IsVariable(symbol)) continue;
    if (seen.find(symbol) == std::string::npos) seen += symbol;
    symbol = Variable(seen.find(symbol));
  }
  return terms;
}

bool Unify(Terms left, Terms right, Terms& values) {
  for (char& symbol : right) {
    if (IsVariable(symbol)) symbol = static_cast<char>(Byte(symbol) + kMostVariables);
  }
  for (size_t at = 0; at < left.size(); ++at) {
    if (left[at] == right[at]) continue;
    if (!IsVariable(left[at])) std::swap(left, right);
    const char variable = left[at];
    const Terms value = Subterm(right, at);
    if (!IsVariable(variable) || value.find(variable) != Terms::npos) return false;
    left.erase(0, at);
    right.erase(0, std::exchange(at, 0));
    for (Terms* terms : {&left, &right, &values}) Replace(*terms, variable, value);
  }
  values = Canonical(values);
  return true;
}

Terms Abstract(const Terms& body, size_t level) {
  const auto parameter = [&](size_t) { return Parameter(level); };
  return kLam + Rename(body, 0, parameter, Index);
}

std::string Show(const Terms& terms, std::string_view label) {
  return label.empty() ? ShowAt(terms, 0) : Applied(std::string(label), Split(terms), 0);
}

}  // namespace holt::grammar::seeded
