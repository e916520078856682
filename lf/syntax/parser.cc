#include "lf/syntax/parser.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "support/stack.h"
#include "support/suggest.h"

namespace holt::lf {
namespace {

constexpr Fixity kJuxtaposition = {Fixity::kLeft, Fixity::kMaxPrecedence + 1};
constexpr Fixity kArrow = {Fixity::kRight, -1};
constexpr Fixity kBackArrow = {Fixity::kLeft, -1};
constexpr Fixity kAscription = {Fixity::kLeft, -2};

}  // namespace

std::string Quote(std::string_view text) { return std::string("'").append(text).append("'"); }

Parser::Parser(const SourceFile& file, Signature& signature, uint32_t offset)
    : file_(file),
      signature_(signature),
      store_(signature.store()),
      lexer_(file, signature.names(), offset),
      taken_end_(offset) {}

Token Parser::PeekSecond() {
  Peek();
  return Lexer(lexer_).Next();
}

bool Parser::Accept(Token::Kind kind) {
  if (!At(kind)) return false;
  Take();
  return true;
}

bool Parser::Accept(std::string_view word) {
  if (TextOf(Peek().span) != word) return false;
  Take();
  return true;
}

Token Parser::Expect(Token::Kind kind, std::string_view wanted) {
  if (!At(kind)) FailExpecting(wanted);
  store_.limits().Poll();
  return Take();
}

void Parser::Expect(std::string_view word) {
  if (!Accept(word)) FailExpecting(Quote(word));
}

uint64_t Parser::ExpectNumber(std::string_view wanted, uint64_t largest) {
  const std::string_view text = TextOf(Peek().span);
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (text.empty() || end != text.data() + text.size()) FailExpecting(wanted);
  if (error != std::errc() || number > largest) {
    Fail(Peek().span, "this number is too large: the most allowed is " + std::to_string(largest));
  }
  Take();
  return number;
}

Symbol Parser::ExpectConstant(std::string_view wanted) {
  const Token token = Expect(Token::kIdentifier, wanted);
  const Symbol symbol = signature_.Find(token.name);
  if (symbol == Symbol::kNone) FailUndeclared(token);
  Log(token, symbol);
  return symbol;
}

Symbol Parser::ExpectFamily() {
  const Span span = Peek().span;
  const Symbol symbol = ExpectConstant("the name of a type family");
  if (!signature_[symbol].is_family) {
    Fail(span, Quote(TextOf(span)) + " is not a type family", ErrorCode::kType);
  }
  return symbol;
}

Name Parser::ExpectNewName() {
  return Accept(Token::kUnderscore) ? Name::kNone
                                    : Expect(Token::kIdentifier, "a name to declare").name;
}

void Parser::Fail(Span span, std::string message, ErrorCode code) const {
  throw Error(code, std::move(message), file_.PlaceOf(span));
}

void Parser::FailExpecting(std::string_view wanted) {
  const std::string expected = "expected " + std::string(wanted) + ", found ";
  if (At(Token::kEnd)) Fail({taken_end_, taken_end_}, expected + "the end of the text");
  Fail(token_.span, expected + Quote(TextOf(token_.span)));
}

void Parser::FailUndeclared(const Token& token) {
  const std::string_view text = TextOf(token.span);
  NearestName nearest(text);
  for (const Symbol symbol : signature_.symbols()) nearest.Offer(signature_.NameOf(symbol));
  for (const Binder& binder : binders_) {
    if (binder.node->name() != Name::kNone) {
      nearest.Offer(signature_.names().text(binder.node->name()));
    }
  }
  nearest.Offer("type");
  Error error(ErrorCode::kType, Quote(text) + " is not declared" + nearest.Hint(),
              file_.PlaceOf(token.span));
  const bool starts_line = token.span.begin > 0 && file_.text()[token.span.begin - 1] == '\n';
  if (starts_line && (At(Token::kColon) || At(Token::kEquals))) {
    error.diagnostic().message =
        Quote(text) + " is not declared; does the declaration before it lack its final '.'?";
  } else if (text.find("->") != std::string_view::npos ||
             text.find("<-") != std::string_view::npos) {
    error.diagnostic().notes.push_back({{}, "an arrow needs a space on each side"});
  }
  throw std::move(error);
}

Syntax* Parser::ParseOperators() {
  if (StackIsLow()) return OnFreshStack([&] { return ParseOperators(); });
  Frame frame{operators_.size()};
  while (true) {
    store_.limits().Poll();
    switch (Peek().kind) {
      case Token::kIdentifier:
        PushIdentifier(frame);
        continue;
      case Token::kUnderscore:
        PushOperand(frame, Make(Syntax::kHole, Take().span));
        continue;
      case Token::kType:
        PushOperand(frame, Make(Syntax::kType, Take().span));
        continue;
      case Token::kOpenParenthesis:
        PushOperand(frame, ParseParenthesised());
        continue;
      case Token::kOpenBrace:
        PushOperand(frame, ParseBinder(Syntax::kPi));
        continue;
      case Token::kOpenBracket:
        PushOperand(frame, ParseBinder(Syntax::kLambda));
        continue;
      case Token::kArrow:
        PushOperator(frame, {kArrow, Token::kArrow, Take().span, nullptr});
        continue;
      case Token::kBackArrow:
        PushOperator(frame, {kBackArrow, Token::kBackArrow, Take().span, nullptr});
        continue;
      case Token::kColon:
        PushOperator(frame, {kAscription, Token::kColon, Take().span, nullptr});
        continue;
      default:
        break;
    }
    break;
  }
  if (!frame.has_operand) FailExpecting("a term");
  while (operators_.size() > frame.first_operator) Reduce();
  Syntax* term = operands_.back();
  operands_.pop_back();
  return term;
}

Syntax* Parser::ParseParenthesised() {
  const Span opening = Take().span;
  Syntax* term = ParseOperators();
  ExpectClosing(Token::kCloseParenthesis, "')'", opening);
  term->span = From(opening);
  return term;
}

void Parser::ExpectClosing(Token::Kind kind, std::string_view wanted, Span opening) {
  if (Accept(kind)) return;
  try {
    FailExpecting(wanted);
  } catch (Error& error) {
    error.diagnostic().notes.push_back({file_.PlaceOf(opening), "to match this"});
    throw;
  }
}

Syntax* Parser::ParseBinder(Syntax::Kind kind) {
  OpenBinder(kind);
  return CloseBinder(ParseOperators());
}

void Parser::OpenBinder(Syntax::Kind kind) {
  const bool is_pi = kind == Syntax::kPi;
  const Span opening = Expect(is_pi ? Token::kOpenBrace : Token::kOpenBracket, "'{'").span;
  const Token variable =
      At(Token::kUnderscore) ? Take() : Expect(Token::kIdentifier, "the name of a variable");
  const Symbol hidden = signature_.Find(variable.name);
  if (hidden != Symbol::kNone && signature_[hidden].fixity.kind != Fixity::kNonfix) {
    Fail(variable.span, "the operator " + Quote(TextOf(variable.span)) + " cannot be bound");
  }
  const auto id = static_cast<uint32_t>(variable.name);
  const Syntax* type = Accept(Token::kColon) ? ParseTerm() : Make(Syntax::kHole, variable.span, id);
  ExpectClosing(is_pi ? Token::kCloseBrace : Token::kCloseBracket, is_pi ? "'}'" : "']'", opening);
  binders_.push_back({Make(kind, opening, id, type), depths_.Get(variable.name)});
  depths_[variable.name] = binders_.size();
  Log(variable, Symbol::kNone, binders_.back().node);
}

Syntax* Parser::CloseBinder(const Syntax* body) {
  HOLT_ASSERT(!binders_.empty());
  const auto [node, shadowed] = binders_.back();
  binders_.pop_back();
  depths_[node->name()] = shadowed;
  node->right = body;
  node->span.end = body->span.end;
  return node;
}

size_t Parser::OpenBinders() {
  size_t count = 0;
  do {
    OpenBinder();
    ++count;
  } while (At(Token::kOpenBrace));
  return count;
}

const Syntax* Parser::CloseBinders(size_t count, const Syntax* body) {
  for (; count > 0; --count) body = CloseBinder(body);
  return body;
}

void Parser::PushIdentifier(Frame& frame) {
  const Token token = Take();
  if (const uint32_t depth = depths_.Get(token.name); depth != 0) {
    Log(token, Symbol::kNone, binders_[depth - 1].node);
    PushOperand(frame, Make(Syntax::kBound, token.span, binders_.size() - depth));
    return;
  }
  const Symbol symbol = signature_.Find(token.name);
  if (symbol == Symbol::kNone && !IsUppercase(TextOf(token.span))) FailUndeclared(token);
  Log(token, symbol);
  if (symbol == Symbol::kNone) {
    PushOperand(frame, Make(Syntax::kFree, token.span, static_cast<uint32_t>(token.name)));
    return;
  }
  const Constant& constant = signature_[symbol];
  if (constant.role == Constant::Role::kBlock) {
    Fail(token.span, Quote(TextOf(token.span)) + " is the label of a block, not a constant",
         ErrorCode::kType);
  }
  Syntax* node = Make(Syntax::kConstant, token.span, static_cast<uint32_t>(symbol));
  if (constant.fixity.kind == Fixity::kNonfix) {
    PushOperand(frame, node);
  } else {
    PushOperator(frame, {constant.fixity, Token::kIdentifier, token.span, node});
  }
}

void Parser::PushOperand(Frame& frame, Syntax* operand) {
  if (frame.has_operand) {
    operands_.back() = Join(Syntax::kApply, operands_.back(), operand);
  } else {
    operands_.push_back(operand);
    frame.has_operand = true;
  }
}

void Parser::PushOperator(Frame& frame, const Operator& incoming) {
  if (incoming.fixity.kind == Fixity::kPrefix) {
    if (frame.has_operand) {
      operators_.push_back({kJuxtaposition, Token::kIdentifier, incoming.span, nullptr});
    }
  } else if (frame.has_operand) {
    ReduceBefore(frame, incoming);
  } else {
    Fail(incoming.span, "the operator " + Quote(TextOf(incoming.span)) + " has no left operand");
  }
  operators_.push_back(incoming);
  frame.has_operand = incoming.fixity.kind == Fixity::kPostfix;
  if (frame.has_operand) Reduce();
}

void Parser::ReduceBefore(const Frame& frame, const Operator& incoming) {
  while (operators_.size() > frame.first_operator) {
    const Operator& earlier = operators_.back();
    if (earlier.fixity.precedence < incoming.fixity.precedence) return;
    if (earlier.fixity.precedence == incoming.fixity.precedence) {
      const Fixity::Kind kind = earlier.fixity.kind;
      if (kind != incoming.fixity.kind || kind == Fixity::kNonassociative) {
        Fail(incoming.span, Quote(TextOf(earlier.span)) + " and " + Quote(TextOf(incoming.span)) +
                                " have the same precedence and do not associate; add parentheses");
      }
      if (kind == Fixity::kRight) return;
    }
    Reduce();
  }
}

void Parser::Reduce() {
  const Operator top = operators_.back();
  operators_.pop_back();
  const Syntax* last = operands_.back();
  if (!top.fixity.is_infix()) {
    operands_.back() = Join(Syntax::kApply, top.constant, last);
    return;
  }
  operands_.pop_back();
  Syntax*& first = operands_.back();
  switch (top.token) {
    case Token::kArrow:
      first = Join(Syntax::kArrow, first, last);
      break;
    case Token::kBackArrow:
      first = Join(Syntax::kArrow, last, first);
      break;
    case Token::kColon:
      first = Join(Syntax::kAscription, first, last);
      break;
    default:
      if (top.constant != nullptr) first = Join(Syntax::kApply, top.constant, first);
      first = Join(Syntax::kApply, first, last);
  }
}

Syntax* Parser::Join(Syntax::Kind kind, const Syntax* left, const Syntax* right) {
  const Span span = {std::min(left->span.begin, right->span.begin),
                     std::max(left->span.end, right->span.end)};
  return Make(kind, span, 0, left, right);
}

}  // namespace holt::lf
