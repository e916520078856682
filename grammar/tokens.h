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
#include "grammar/literal_trie.h"
#include "grammar/patterns.h"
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
  // A declared class always is.
  void UseClass(TokenKind kind) {
    if (kind < TokenKind::kFirstOwn) used_[Number(kind)] = true;
  }
  // Comes after those three, and before Also and Scan.
  void Finish();

  size_t kind_count() const { return Number(TokenKind::kFirstOwn) + own_.size(); }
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

  // Takes the longest token at each place. A tie goes to a literal, then to the declared classes in
  // the order of their patterns, then to a built-in class, and last to what is skipped. The last
  // token is kEnd, or kInvalid where none fits. Throws Error(kSyntax) for a malformed built-in
  // string, and where the text after an `until` never comes.
  std::vector<Token> Scan(const SourceFile& input, Limits& limits) const;
  // Requires that a class takes the token.
  Term Value(const Token& token, const SourceFile& input, Program& program) const;

 private:
  class Scanner;
  // A literal, or the name of a declared class.
  struct Own {
    std::string_view text;
    bool is_class = false;
  };
  struct Declared {
    Pattern pattern;
    TokenKind kind;  // kSkipped for `:skip`.
  };
  static constexpr TokenKind kSkipped = TokenKind::kEnd;

  bool uses(TokenKind kind) const { return used_[Number(kind)]; }
  const Own& own(TokenKind kind) const { return own_[Number(kind) - Number(TokenKind::kFirstOwn)]; }
  TokenKind AddOwn(Own own);
  TokenKind BuiltInClassAt(unsigned char byte) const;
  TokenKind AlsoOfLiteral(TokenKind literal) const;

  std::vector<Own> own_;
  absl::flat_hash_map<std::string_view, TokenKind> classes_;  // The declared ones.
  LiteralTrie<TokenKind> literals_;
  std::vector<Declared> declared_;  // In the order written.
  std::array<bool, Number(TokenKind::kFirstOwn)> used_ = {};

  // What Finish works out.
  struct Start {
    TokenKind built_in = TokenKind::kInvalid;  // The class in use that may start with this byte.
    bool is_blank = false;                     // It is skipped by default.
    bool is_only_blank = false;                // And no token starts with it.
    std::vector<uint32_t> declared;  // The patterns that may, as indices of `declared_`, in order.
  };
  std::array<Start, 256> starts_;
  IdVector<TokenKind, TokenKind> also_;
};

}  // namespace holt::grammar
