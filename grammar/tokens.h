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
#include "lprolog/syntax/syntax.h"
#include "support/ids.h"
#include "support/source.h"
#include "term/term.h"

namespace holt::grammar {

// A class of tokens, or a literal. Those of the grammar's own are numbered from kFirstOwn.
enum class TokenKind : uint32_t { kEnd, kInvalid, kInteger, kIdentifier, kString, kFirstOwn };

struct Token {
  TokenKind kind = TokenKind::kEnd;
  Span span;
};

class Lexicon {
 public:
  // Takes a `:token` or `:skip` directive. These come first. Throws Error if it is malformed.
  void Declare(const lprolog::Expression& directive);
  // `text` is not empty, and outlives the lexicon.
  TokenKind AddLiteral(std::string_view text);
  // A built-in class that no rule uses is not looked for, so that "aab" can be three literals.
  void UseClass(TokenKind kind) { used_[static_cast<size_t>(kind)] = true; }
  // Comes after those three, and before Also and Scan.
  void Finish();

  size_t kind_count() const { return Number(TokenKind::kFirstOwn) + literals_.size(); }
  std::optional<TokenKind> FindClass(std::string_view name) const;
  std::vector<std::string_view> ClassNames() const;
  std::optional<TokenKind> FindLiteral(std::string_view text) const;
  // The other kind that a token of this one can be read as, or else the same. A literal such as "0"
  // is an integer too, but a literal such as "if" is not an identifier.
  TokenKind Also(TokenKind kind) const { return also_[kind]; }
  // Whether a rule that asks for `wanted` takes a token of the kind `found`.
  bool Takes(TokenKind wanted, TokenKind found) const {
    return wanted == found || wanted == Also(found);
  }
  // As an error message names it.
  std::string Describe(TokenKind kind) const;

  // Takes the longest token at each place. The last is kEnd, or kInvalid where none fits. Throws
  // Error(kSyntax) for a string that is malformed.
  std::vector<Token> Scan(const SourceFile& input, Limits& limits) const;
  // Requires that a class takes the token.
  Term Value(const Token& token, const SourceFile& input, Program& program) const;

 private:
  bool uses(TokenKind kind) const { return used_[static_cast<size_t>(kind)]; }
  Token LongestLiteral(std::string_view text, uint32_t start) const;
  Token ClassToken(const SourceFile& input, uint32_t start) const;
  uint32_t WordEnd(std::string_view text, uint32_t start) const;

  std::vector<std::string_view> literals_;
  IdVector<TokenKind, TokenKind> also_;
  absl::flat_hash_map<std::string_view, TokenKind> kinds_;
  // The lengths of the literals that start with each byte, longest first.
  std::array<std::vector<uint32_t>, 256> lengths_;
  std::array<bool, static_cast<size_t>(TokenKind::kFirstOwn)> used_ = {};
};

}  // namespace holt::grammar
