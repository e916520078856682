#include "grammar/failure.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "support/escape.h"

namespace holt::grammar {
namespace {

// "a, b or c".
std::string ListOf(const std::vector<std::string>& names) {
  constexpr size_t kMostNames = 24;
  const size_t shown = std::min(names.size(), kMostNames);
  std::string list;
  for (size_t i = 0; i < shown; ++i) {
    list += (i == 0 ? "" : i + 1 == names.size() ? " or " : ", ") + names[i];
  }
  if (shown < names.size()) list += " or " + std::to_string(names.size() - shown) + " more";
  return list;
}

}  // namespace

Diagnostic Describe(const Failure& failure, const Input& input, const Lexicon& lexicon) {
  std::vector<std::string> expected;
  for (const TokenKind kind : failure.expected) expected.push_back(lexicon.Describe(kind));
  if (failure.expected.contains(TokenKind::kEnd)) {
    std::rotate(expected.begin(), expected.begin() + 1, expected.end());
  }

  const Token& token = input.tokens()[failure.position];
  const std::string_view text = input.Text(token.span);
  const std::string found = token.kind == TokenKind::kEnd || text == "\n"
                                ? lexicon.Describe(token.kind)
                                : "'" + Abbreviate(text, 40) + "'";
  std::string message = "expected " + ListOf(expected) + ", but found " + found;
  if (failure.taken || expected.empty()) {
    message = "a condition of the grammar fails at " + found;
    if (!expected.empty()) message += "; other rules expected " + ListOf(expected);
  }
  return {ErrorCode::kSyntax, input.source().PlaceOf(token.span), std::move(message)};
}

}  // namespace holt::grammar
