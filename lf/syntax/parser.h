// A cursor over the tokens of a file, and the operator-precedence parser for terms.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lf/syntax/lexer.h"
#include "lf/syntax/syntax.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// What an identifier was taken to mean.
struct Occurrence {
  Span span;
  Name name;
  Symbol constant = Symbol::kNone;  // kNone for a variable.
  const Syntax* binder = nullptr;   // Of a bound variable.
};

// Throws Error(kSyntax), and kType for an undeclared name. It is of no use after that.
class Parser {
 public:
  Parser(const SourceFile& file, Signature& signature, uint32_t offset = 0);

  const SourceFile& file() const { return file_; }
  // From now on, appends to `log` each name that a term uses or binds, or ExpectConstant takes.
  void set_log(std::vector<Occurrence>* log) { log_ = log; }

  // A token is read only when it is asked for, so a fault in the text after a declaration does
  // not keep that declaration from taking effect.
  const Token& Peek() {
    if (!has_token_) token_ = lexer_.Next();
    has_token_ = true;
    return token_;
  }
  Token PeekSecond();
  std::optional<Diagnostic> UnreadText() const { return lexer_.UnreadText(); }
  Token Take() {
    taken_end_ = Peek().span.end;
    has_token_ = false;
    return token_;
  }
  bool At(Token::Kind kind) { return Peek().kind == kind; }
  bool Accept(Token::Kind kind);
  // Takes an identifier or a directive with this text.
  bool Accept(std::string_view word);
  // `wanted` completes "expected ...".
  Token Expect(Token::Kind kind, std::string_view wanted);
  void Expect(std::string_view word);
  void ExpectDot() { Expect(Token::kDot, "'.'"); }
  uint64_t ExpectNumber(std::string_view wanted, uint64_t largest);
  // Takes the name of a constant or a block.
  Symbol ExpectConstant(std::string_view wanted);
  Symbol ExpectFamily();
  // Takes the name that a declaration introduces; kNone for `_`.
  Name ExpectNewName();

  std::string_view TextOf(Span span) const {
    return file_.text().substr(span.begin, span.end - span.begin);
  }
  // From the start of `first` to the end of the last token taken.
  Span From(Span first) const { return {first.begin, taken_end_}; }
  [[noreturn]] void Fail(Span span, std::string message, ErrorCode code = ErrorCode::kSyntax) const;
  [[noreturn]] void FailExpecting(std::string_view wanted);

  const Syntax* ParseTerm() { return ParseOperators(); }
  // Reads `{x:A}` or `{x}`. The variable is in scope until CloseBinders, which quantifies `body`
  // over the last `count` such variables.
  void OpenBinder() { OpenBinder(Syntax::kPi); }
  const Syntax* CloseBinders(size_t count, const Syntax* body);
  // Opens binders, one at least, while there are any. Returns their number.
  size_t OpenBinders();
  // `term : type`, or just `term` if `type` is null.
  const Syntax* Ascribe(const Syntax* term, const Syntax* type) {
    return type == nullptr ? term : Join(Syntax::kAscription, term, type);
  }
  Syntax* Make(Syntax::Kind kind, Span span, uint32_t id = 0, const Syntax* left = nullptr,
               const Syntax* right = nullptr) {
    return store_.New(Syntax{kind, id, span, {left}, {right}});
  }

 private:
  struct Operator {
    Fixity fixity;
    Token::Kind token;  // kIdentifier with no constant stands for juxtaposition.
    Span span;
    const Syntax* constant;
  };
  struct Binder {
    Syntax* node;
    uint32_t shadowed;  // The entry of its name in depths_ before it.
  };
  // The state of one term. Terms that nest share the stacks.
  struct Frame {
    size_t first_operator;
    bool has_operand = false;
  };

  Syntax* ParseOperators();
  Syntax* ParseParenthesised();
  Syntax* ParseBinder(Syntax::Kind kind);
  void OpenBinder(Syntax::Kind kind);
  Syntax* CloseBinder(const Syntax* body);
  void ExpectClosing(Token::Kind kind, std::string_view wanted, Span opening);
  void PushIdentifier(Frame& frame);
  void PushOperand(Frame& frame, Syntax* operand);
  void PushOperator(Frame& frame, const Operator& incoming);
  void ReduceBefore(const Frame& frame, const Operator& incoming);
  void Reduce();
  Syntax* Join(Syntax::Kind kind, const Syntax* left, const Syntax* right);
  [[noreturn]] void FailUndeclared(const Token& token);
  void Log(const Token& token, Symbol constant, const Syntax* binder = nullptr) {
    if (log_ != nullptr) log_->push_back({token.span, token.name, constant, binder});
  }

  const SourceFile& file_;
  Signature& signature_;
  Store& store_;
  Lexer lexer_;
  Token token_;
  bool has_token_ = false;
  uint32_t taken_end_;
  std::vector<Syntax*> operands_;
  std::vector<Operator> operators_;
  std::vector<Binder> binders_;
  DenseMap<Name, uint32_t> depths_;  // How many binders there are up to a name's own; else 0.
  std::vector<Occurrence>* log_ = nullptr;
};

// In single quotes, for a message.
std::string Quote(std::string_view text);

}  // namespace holt::lf
