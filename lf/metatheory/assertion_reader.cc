#include "lf/metatheory/assertion_reader.h"

#include <array>
#include <optional>
#include <string>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "lf/modes/mode_reader.h"
#include "lf/reconstruct/abstraction.h"
#include "support/stack.h"
#include "support/suggest.h"

namespace holt::lf {
namespace {

class AssertionReader {
 public:
  AssertionReader(Workspace& workspace, Parser& parser, bool is_trusted)
      : workspace_(workspace),
        signature_(workspace.signature),
        parser_(parser),
        assertion_{.is_trusted = is_trusted} {}

  bool Read();

 private:
  void ReadBlock();
  void ReadWorlds();
  void ReadUnique() { assertion_.modes = ReadModes(workspace_, parser_, true); }
  void ReadCovers() { assertion_.modes = ReadModes(workspace_, parser_, false); }
  void ReadTermination();
  void ReadReduces();
  void ReadTheorem();
  void ReadProve();
  void ReadCalls();

  void ReadLabels();
  // `some {X:A} block {x:B}`, as the permanent kind `{X:A} {x:B} type`, and the number of the `X`.
  std::pair<const Expr*, size_t> ReadContextBlock(std::string_view keyword);
  // Closes `count` open binders into a permanent kind, which may have no free variables.
  const Expr* CloseKind(size_t count, Span first);
  void ReadOrder(Order& order);
  Name ReadVariable(std::string_view wanted);
  Origin origin() const { return {&parser_.file(), parser_.From(assertion_.origin.span)}; }

  Workspace& workspace_;
  Signature& signature_;
  Parser& parser_;
  Assertion assertion_;
  std::vector<Token> order_variables_;
};

bool AssertionReader::Read() {
  using Kind = Assertion::Kind;
  struct Entry {
    std::string_view directive;
    void (AssertionReader::*read)();
    std::optional<Kind> kind;  // None if it only declares something.
  };
  static constexpr std::array<Entry, 11> kDirectives = {{
      {"%worlds", &AssertionReader::ReadWorlds, Kind::kWorlds},
      {"%total", &AssertionReader::ReadTermination, Kind::kTotal},
      {"%block", &AssertionReader::ReadBlock, std::nullopt},
      {"%terminates", &AssertionReader::ReadTermination, Kind::kTerminates},
      {"%reduces", &AssertionReader::ReadReduces, Kind::kReduces},
      {"%covers", &AssertionReader::ReadCovers, Kind::kCovers},
      {"%unique", &AssertionReader::ReadUnique, Kind::kUnique},
      {"%theorem", &AssertionReader::ReadTheorem, std::nullopt},
      {"%prove", &AssertionReader::ReadProve, Kind::kTheorem},
      {"%establish", &AssertionReader::ReadProve, Kind::kTheorem},
      {"%assert", &AssertionReader::ReadCalls, Kind::kTheorem},
  }};
  assertion_.origin.span = parser_.Peek().span;
  for (const auto& [directive, read, kind] : kDirectives) {
    if (!parser_.Accept(directive)) continue;
    (this->*read)();
    parser_.ExpectDot();
    if (!kind) return true;
    assertion_.kind = *kind;
    assertion_.directive = directive;
    assertion_.origin = origin();
    workspace_.metatheory.Declare(assertion_);
    return true;
  }
  return false;
}

void AssertionReader::ReadBlock() {
  const Name name = parser_.Expect(Token::kIdentifier, "the label of the block").name;
  const auto declare = [&] {
    return signature_.Add({.name = name, .role = Constant::Role::kBlock, .origin = origin()});
  };
  Theory& theory = workspace_.metatheory.theory();
  if (parser_.Accept(Token::kEquals)) {
    ReadLabels();
    if (!parser_.At(Token::kDot)) parser_.FailExpecting("'.'");
    return theory.AddUnion(declare(), assertion_.labels);
  }
  parser_.Expect(Token::kColon, "':' or '='");
  const auto [binders, some_count] = ReadContextBlock("block");
  if (!parser_.At(Token::kDot)) parser_.FailExpecting("'.'");
  workspace_.subordination.AddBinders(binders, origin());
  theory.AddBlock(declare(), binders, some_count);
}

std::pair<const Expr*, size_t> AssertionReader::ReadContextBlock(std::string_view keyword) {
  const Span first = parser_.Peek().span;
  const size_t some_count = parser_.Accept("some") ? parser_.OpenBinders() : 0;
  parser_.Expect(keyword);
  const size_t count = some_count + parser_.OpenBinders();
  return {CloseKind(count, first), some_count};
}

const Expr* AssertionReader::CloseKind(size_t count, Span first) {
  const Origin here = {&parser_.file(), parser_.From(first)};
  const Syntax* syntax = parser_.CloseBinders(count, parser_.Make(Syntax::kType, here.span));
  Reconstructor& reconstructor = workspace_.reconstructor;
  reconstructor.Begin(parser_.file(), FreeNames::kUniversal);
  reconstructor.approximation().Classifier(syntax);
  Abstraction abstraction(signature_, here);
  const Expr* kind = abstraction.Collect(reconstructor.Reconstruct(syntax).expr);
  if (abstraction.variables().empty()) return abstraction.Copy(kind);
  const std::vector<FreeName>& free = reconstructor.approximation().free_names();
  if (!free.empty()) {
    parser_.Fail(free[0].first_use,
                 Quote(parser_.TextOf(free[0].first_use)) + " is free, but here it must be bound",
                 ErrorCode::kType);
  }
  parser_.Fail(here.span,
               "an omitted term is left free, but here it must be bound: " +
                   reconstructor.MakePrinter().Print(kind),
               ErrorCode::kType);
}

void AssertionReader::ReadLabels() {
  parser_.Expect(Token::kOpenParenthesis, "'(' and the labels of blocks");
  while (!parser_.Accept(Token::kCloseParenthesis)) {
    const Span span = parser_.Peek().span;
    const Symbol label = parser_.ExpectConstant("the label of a block, or ')'");
    if (signature_[label].role != Constant::Role::kBlock) {
      parser_.Fail(span, Quote(parser_.TextOf(span)) + " is not the label of a block",
                   ErrorCode::kType);
    }
    assertion_.labels.push_back(label);
    if (!parser_.Accept("|") && !parser_.At(Token::kCloseParenthesis)) {
      parser_.FailExpecting("'|' or ')'");
    }
  }
}

void AssertionReader::ReadWorlds() {
  ReadLabels();
  ReadCalls();
}

void AssertionReader::ReadTermination() {
  ReadOrder(assertion_.order);
  ReadCalls();
}

void AssertionReader::ReadReduces() {
  ReadOrder(assertion_.order);
  if (parser_.Accept("<")) {
    assertion_.relation = Relation::kLess;
  } else if (parser_.Accept("<=")) {
    assertion_.relation = Relation::kLessOrEqual;
  } else {
    parser_.Expect(Token::kEquals, "'<', '<=' or '='");
    assertion_.relation = Relation::kEqual;
  }
  ReadOrder(assertion_.larger_order);
  ReadCalls();
}

void AssertionReader::ReadProve() {
  parser_.ExpectNumber("a bound on the depth of the proof", UINT32_MAX);
  ReadTermination();
}

void AssertionReader::ReadTheorem() {
  Constant family{.name = parser_.Expect(Token::kIdentifier, "the name of the theorem").name,
                  .is_family = true};
  parser_.Expect(Token::kColon, "':'");
  if (parser_.Accept("forallG")) {
    parser_.Expect(Token::kOpenParenthesis, "'('");
    while (!parser_.Accept(Token::kCloseParenthesis)) {
      ReadContextBlock("pi");
      if (!parser_.At(Token::kCloseParenthesis)) parser_.Expect("|");
    }
  }
  const Span first = parser_.Peek().span;
  family.implicit = parser_.Accept("forall*") ? parser_.OpenBinders() : 0;
  const size_t inputs = family.implicit + (parser_.Accept("forall") ? parser_.OpenBinders() : 0);
  const size_t count = inputs + (parser_.Accept("exists") ? parser_.OpenBinders() : 0);
  parser_.Expect("true");
  family.type = CloseKind(count, first);
  if (!parser_.At(Token::kDot)) parser_.FailExpecting("'.'");
  family.origin = origin();
  const Symbol symbol = Declare(workspace_, family, false);
  ModeDeclaration mode{symbol, std::vector<Mode>(inputs, Mode::kInput), family.origin};
  mode.modes.resize(count, Mode::kOutput);
  workspace_.modes.insert_or_assign(symbol, std::move(mode));
}

Name AssertionReader::ReadVariable(std::string_view wanted) {
  if (!IsUppercase(parser_.TextOf(parser_.Peek().span))) parser_.FailExpecting(wanted);
  return parser_.Expect(Token::kIdentifier, wanted).name;
}

void AssertionReader::ReadOrder(Order& order) {
  if (StackIsLow()) return OnFreshStack([&] { ReadOrder(order); });
  const auto read_argument = [&](std::string_view wanted) {
    order_variables_.push_back(parser_.Peek());
    order.push_back({OrderNode::kArgument, order_variables_.back().span, ReadVariable(wanted)});
  };
  const size_t node = order.size();
  const Span first = parser_.Peek().span;
  Token::Kind closing = Token::kCloseParenthesis;
  if (parser_.Accept(Token::kOpenParenthesis)) {
    order.push_back({OrderNode::kMutual, first});
  } else if (parser_.Accept(Token::kOpenBrace)) {
    order.push_back({OrderNode::kLexicographic, first});
    closing = Token::kCloseBrace;
  } else if (parser_.Accept(Token::kOpenBracket)) {
    order.push_back({OrderNode::kSimultaneous, first});
    closing = Token::kCloseBracket;
  } else {
    return read_argument("a termination order, such as 'X' or '{X Y}'");
  }
  for (; !parser_.Accept(closing); ++order[node].children) {
    if (order[node].kind == OrderNode::kMutual) {
      read_argument("an uppercase name or ')'");
    } else {
      ReadOrder(order);
    }
  }
}

void AssertionReader::ReadCalls() {
  absl::flat_hash_set<Name> named;
  while (parser_.Accept(Token::kOpenParenthesis)) {
    const Span name = parser_.Peek().span;
    CallPattern& call = assertion_.calls.emplace_back(CallPattern{parser_.ExpectFamily(), {}});
    while (!parser_.At(Token::kCloseParenthesis)) {
      call.arguments.push_back(parser_.Accept(Token::kUnderscore)
                                   ? Name::kNone
                                   : ReadVariable("an uppercase name, '_' or ')'"));
      if (!order_variables_.empty()) named.insert(call.arguments.back());
    }
    const Constant& family = signature_[call.family];
    if (family.definition != nullptr) {
      parser_.Fail(name, Quote(parser_.TextOf(name)) + " is defined, but here it must be declared",
                   ErrorCode::kType);
    }
    const size_t arity = family.arity() - family.implicit;
    if (call.arguments.size() != arity) {
      parser_.Fail(parser_.From(name),
                   "expected " + std::to_string(arity) + " arguments for " +
                       Quote(parser_.TextOf(name)) + ", found " +
                       std::to_string(call.arguments.size()),
                   ErrorCode::kType);
    }
    call.origin = {&parser_.file(), parser_.From(name)};
    parser_.Take();
  }
  if (!parser_.At(Token::kDot)) parser_.FailExpecting("a call pattern in parentheses, or '.'");
  for (const Token& variable : order_variables_) {
    if (named.contains(variable.name)) continue;
    const std::string_view text = parser_.TextOf(variable.span);
    NearestName nearest(text);
    for (const Name name : named) {
      if (name != Name::kNone) nearest.Offer(signature_.names().text(name));
    }
    parser_.Fail(variable.span, Quote(text) + " is in no call pattern" + nearest.Hint(),
                 ErrorCode::kType);
  }
}

}  // namespace

bool ReadAssertion(Workspace& workspace, Parser& parser, bool is_trusted) {
  return AssertionReader(workspace, parser, is_trusted).Read();
}

}  // namespace holt::lf
