// Cuts the input into the tokens that a grammar mentions.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/program.h"
#include "support/source.h"
#include "term/term.h"

namespace holt::grammar {

// The literals of a grammar are numbered from kFirstLiteral.
enum class TokenKind : uint32_t { kEnd, kInvalid, kInteger, kIdentifier, kString, kFirstLiteral };

// The built-in class of tokens with this name.
std::optional<TokenKind> TokenClass(std::string_view name);

struct Token {
  // Whether a rule that asks for `wanted` takes this token. A literal such as "0" is an integer
  // too, but a literal such as "if" is not an identifier.
  bool Is(TokenKind wanted) const { return wanted == kind || wanted == also; }

  TokenKind kind = TokenKind::kEnd;
  TokenKind also = TokenKind::kEnd;
  Span span;
  Term value;  // Of an integer, an identifier or a string.
};

class Lexicon {
 public:
  // `text` is not empty, and outlives the lexicon.
  TokenKind AddLiteral(std::string_view text);
  // A class that no rule uses is not looked for, so that "aab" can be three literals.
  void UseClass(TokenKind kind) { used_[static_cast<size_t>(kind)] = true; }

  std::optional<TokenKind> FindLiteral(std::string_view text) const;
  // As an error message names it.
  std::string Describe(TokenKind kind) const;

  // Takes the longest token at each place. The last is kEnd, or kInvalid where none fits. Throws
  // Error(kSyntax) for an integer that is too large and a string that is malformed.
  std::vector<Token> Scan(const SourceFile& input, Program& program) const;

 private:
  bool uses(TokenKind kind) const { return used_[static_cast<size_t>(kind)]; }
  Token LongestLiteral(std::string_view text, uint32_t start) const;
  Token ClassToken(const SourceFile& input, uint32_t start) const;
  uint32_t WordEnd(std::string_view text, uint32_t start) const;

  std::vector<std::string_view> literals_;
  absl::flat_hash_map<std::string_view, TokenKind> kinds_;
  // The lengths of the literals that start with each byte, longest first.
  std::array<std::vector<uint32_t>, 256> lengths_;
  std::array<bool, static_cast<size_t>(TokenKind::kFirstLiteral)> used_ = {};
};

}  // namespace holt::grammar
