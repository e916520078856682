// Reads terms and types by precedence climbing. lprolog/syntax/declarations.h reads whole files
// with it.
#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/frontend.h"
#include "lprolog/syntax/lexer.h"
#include "lprolog/syntax/pool.h"
#include "lprolog/syntax/syntax.h"

namespace holt {
class SourceIndex;
}  // namespace holt

namespace holt::lprolog {

struct Vocabulary;

// What every phase of the front end works with.
struct Workspace {
  Pool& pool;
  Limits& limits;
  Reporter& reporter;
  Dialect dialect;
  FileAccess files;
  SourceIndex* index = nullptr;  // Takes the names of each load that succeeds.
};

// Every method throws Error(kSyntax).
class Parser {
 public:
  // With a `vocabulary` the text is Teyjus's, and its terms get full names.
  Parser(const SourceFile& file, Span span, Workspace& workspace,
         const Vocabulary* vocabulary = nullptr);

  const Lexer& lexer() const { return lexer_; }
  const Token& token() const { return token_; }
  Token Peek() const { return Lexer(lexer_).Next(); }
  Token Advance();
  bool Accept(std::string_view spelling);
  Token Expect(std::string_view spelling);
  [[noreturn]] void Expected(std::string_view what) const;

  const Expression* Term() { return Operators(kNeckLevel, true); }
  const TypeExpression* Type();
  // The arguments that follow `pred NAME` or `func NAME`.
  const TypeExpression* PredicateType(bool functional);
  // A name, or an operator in parentheses.
  Token ConstantName();
  std::string_view String();

 private:
  Token Scan();
  bool IsBound(std::string_view name) const;
  Expression* Name(const Token& token);
  const TypeExpression* Annotation();
  bool AtPrefixOperator() const;
  Expression* Prefixed(bool commas);
  bool Clashes(Operator op, std::optional<Operator> before, int level) const;
  // `commas` is false in the elements of a list.
  Expression* Operators(int level, bool commas);
  std::optional<Operator> NextOperator(bool commas) const;
  Expression* Application(bool commas = true);
  bool AtAtom() const;
  Expression* Atom();
  Expression* NameOrLambda();
  Expression* Number();
  Expression* Enclosed(bool commas);
  Expression* Parenthesized();
  Expression* List();
  Expression* Spill();
  Location Close(std::string_view bracket, const Token& open);
  Expression* Quantify(const Expression* quantifier, std::span<const Expression* const> arguments);

  Expression* Leaf(Expression::Kind kind, const Token& token);
  Expression* Branch(Expression::Kind kind, Location at,
                     std::span<const Expression* const> children);
  Expression* Apply(Location at, std::initializer_list<const Expression*> children) {
    return Branch(Expression::Kind::kApply, at, children);
  }

  bool AtMode() const;
  bool AtTypeName() const;
  bool AtTypeAtom() const;
  const TypeExpression* TypeApplication();
  const TypeExpression* TypeAtom();
  const TypeExpression* Arrow(Mode mode, bool variadic, const TypeExpression* from,
                              const TypeExpression* to);

  Workspace& workspace_;
  const Vocabulary* vocabulary_;
  std::vector<std::string_view> binders_;  // Around the next token, if there is a vocabulary.
  Lexer lexer_;
  Token token_;
  std::vector<const Expression*> operands_;  // Of all the applications and lists now open.
};

}  // namespace holt::lprolog
