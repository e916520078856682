#include "lprolog/syntax/grammar_directives.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_replace.h"

namespace holt::lprolog {
namespace {

using Kind = Expression::Kind;

const Expression* ReadName(Parser& parser, Pool& pool, std::string_view expected) {
  if (parser.token().kind != Token::Kind::kName) parser.Expected(expected);
  const Token name = parser.Advance();
  return pool.New(Expression{.at = name.at, .text = name.text});
}

Expression* ReadString(Parser& parser, Pool& pool) {
  const Location at = parser.token().at;
  return pool.New(Expression{.kind = Kind::kString, .at = at, .text = parser.String()});
}

const Expression* ReadPattern(Parser& parser, Pool& pool) {
  if (parser.token().kind != Token::Kind::kString) parser.Expected("a pattern in double quotes");
  Expression* pattern = ReadString(parser, pool);
  // Of the escapes of a string, only this one means something else in a pattern: a word boundary.
  pattern->text = pool.Text(absl::StrReplaceAll(std::string(pattern->text), {{"\b", "\\b"}}));
  return pattern;
}

}  // namespace

bool IsGrammarDirective(const Token& word) {
  return std::ranges::find(kGrammarDirectives, word.text) != kGrammarDirectives.end();
}

Declaration ReadGrammarDirective(Parser& parser, Workspace& workspace) {
  Pool& pool = workspace.pool;
  const Location colon = parser.Expect(":").at;
  const Expression* word = ReadName(parser, pool, "a directive");
  if (!workspace.dialect.grammar_rules) {
    Reject(ErrorCode::kSyntax, word->at,
           "':" + std::string(word->text) + "' belongs in a .grammar file, for 'holt parse'");
  }
  std::vector<const Expression*> parts = {word};
  if (word->Is("token", 0)) {
    parts.push_back(ReadName(parser, pool, "a name for the token, starting with a small letter"));
  }
  if (word->Is("token", 0) || word->Is("skip", 0)) {
    parts.push_back(ReadPattern(parser, pool));
    if (parser.Accept("until")) parts.push_back(ReadString(parser, pool));
  } else {
    do {
      const std::string_view expected = parts.size() == 1
                                            ? "a literal in double quotes or a name"
                                            : "a literal in double quotes, a name or a full stop";
      parts.push_back(parser.token().kind == Token::Kind::kString
                          ? ReadString(parser, pool)
                          : ReadName(parser, pool, expected));
    } while (!parser.token().Is("."));
  }
  if (!parser.Accept(".")) parser.Expected("a full stop");
  const Location at = colon.Through(parts.back()->at);
  const Expression* term = pool.New(
      Expression{.kind = Kind::kApply, .at = at, .children = pool.Copy<const Expression*>(parts)});
  return {.kind = Declaration::Kind::kDirective, .at = at, .term = term};
}

}  // namespace holt::lprolog
