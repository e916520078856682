#include "prove/reader.h"

#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "support/check.h"
#include "support/diagnostic.h"

namespace holt::prove {
namespace {

using enum TokenKind;

// 0 for what is not a binary connective.
int Precedence(TokenKind kind) {
  switch (kind) {
    case kAnd:
    case kNand:
      return 4;
    case kOr:
    case kNor:
      return 3;
    case kImplies:
    case kImpliedBy:
      return 2;
    case kEquivalent:
    case kDiffers:
      return 1;
    default:
      return 0;
  }
}

bool IsEquality(TokenKind kind) { return kind == kEqual || kind == kUnequal; }

// Operator-precedence parsing with explicit stacks, so nesting may be of any depth.
class FormulaReader {
 public:
  FormulaReader(Lexer& lexer, Dialect dialect, const Sorts& sorts, Formulas& formulas)
      : lexer_(lexer), dialect_(dialect), sorts_(sorts), formulas_(formulas) {}

  FormulaId Read() {
    while (true) {
      ReadPrefixes();
      FormulaId operand = ReadLeaf();
      while (!ReadJoint(operand)) {
        while (!pending_.empty() && pending_.back().kind != kOpen) operand = Reduce(operand);
        if (pending_.empty()) return operand;
        lexer_.Skip(kClose, "a connective or `)`");
        pending_.pop_back();
      }
    }
  }

 private:
  // What waits for the operand that is being read.
  struct Pending {
    enum class Form : uint8_t {
      kPlain,           // `(`, `~`, or `left &`.
      kFirstArgument,   // `(&) @`
      kSecondArgument,  // `(&) @ left @`
    };
    TokenKind kind;
    Span span;
    FormulaId left{};
    Form form = Form::kPlain;
  };
  using enum Pending::Form;

  TokenKind kind() const { return lexer_.token().kind; }
  // Whether the entry at `depth` below the top of the stack is of this kind.
  bool IsPending(TokenKind wanted, size_t depth = 0) const {
    return depth < pending_.size() && pending_[pending_.size() - 1 - depth].kind == wanted;
  }
  void Push(FormulaId left = {}) {
    pending_.push_back({kind(), lexer_.token().span, left});
    lexer_.Advance();
  }

  [[noreturn]] void RefuseFirstOrder(const std::string& what, Span span) const {
    throw Error(ErrorCode::kUnsupported, what + " are not supported: the logic is propositional",
                lexer_.PlaceOf(span));
  }
  [[noreturn]] void RefuseFirstOrder(const std::string& what) const {
    RefuseFirstOrder(what, lexer_.token().span);
  }

  void ReadPrefixes() {
    const bool is_typed = dialect_ == Dialect::kTyped;
    while (true) {
      if (is_typed && IsPending(kOpen) && (Precedence(kind()) > 0 || IsEquality(kind()))) {
        Push();
        pending_.back().form = kFirstArgument;
        CloseConnective();
        lexer_.Skip(kApply, "`@`");
      } else if (is_typed && lexer_.text() == "~") {
        Push();
        if (kind() == kClose && IsPending(kOpen, 1)) CloseConnective();
        lexer_.Accept("@");
      } else if (kind() == kNot || kind() == kOpen) {
        Push();
      } else {
        return;
      }
    }
  }

  // Reads the `)` around the connective on top of the stack.
  void CloseConnective() {
    HOLT_ASSERT(IsPending(kOpen, 1));
    lexer_.Skip(kClose, "`)`");
    pending_.erase(pending_.end() - 2);
  }

  // Reads what joins `operand` to a next one, if anything does. `operand` grows by all that is
  // pending and binds tighter.
  bool ReadJoint(FormulaId& operand) {
    if (IsEquality(kind())) {
      if (dialect_ != Dialect::kTyped) RefuseFirstOrder("equations");
      if (!pending_.empty() && pending_.back().kind != kOpen && pending_.back().kind != kNot &&
          !IsInfixConnective(pending_.back())) {
        lexer_.Refuse(ErrorCode::kSyntax, "the sides of this equation need parentheses");
      }
      Push(operand);
      return true;
    }
    while (!pending_.empty() && BindsTightly(pending_.back())) operand = Reduce(operand);
    if (!pending_.empty() && pending_.back().form == kFirstArgument) {
      while (kind() == kClose && IsPending(kOpen, 1)) CloseConnective();
      lexer_.Skip(kApply, "`@`");
      pending_.back().left = operand;
      pending_.back().form = kSecondArgument;
      return true;
    }
    if (Precedence(kind()) == 0) return false;
    while (!pending_.empty() && BindsFirst(pending_.back().kind)) operand = Reduce(operand);
    Push(operand);
    return true;
  }

  static bool IsInfixConnective(const Pending& entry) {
    return entry.form == kPlain && Precedence(entry.kind) > 0;
  }
  // Whether `entry` takes the operand that has just been read, whatever follows.
  static bool BindsTightly(const Pending& entry) {
    return entry.kind != kOpen && entry.form != kFirstArgument && !IsInfixConnective(entry);
  }

  // Whether `earlier` takes the operand between it and the current connective.
  bool BindsFirst(TokenKind earlier) const {
    if (earlier == kOpen) return false;
    if (earlier == kind() && (earlier == kAnd || earlier == kOr)) return false;
    if (dialect_ == Dialect::kFree) {
      if (earlier == kind() && earlier == kImplies) return false;
      if (Precedence(earlier) != Precedence(kind())) {
        return Precedence(earlier) > Precedence(kind());
      }
    }
    lexer_.Refuse(ErrorCode::kSyntax,
                  dialect_ != Dialect::kFree
                      ? "TPTP has no precedence between binary connectives; add parentheses"
                      : "these connectives do not associate; add parentheses");
  }

  FormulaId Reduce(FormulaId right) {
    const auto [kind, span, left, form] = pending_.back();
    HOLT_ASSERT(kind != kOpen && form != kFirstArgument);
    pending_.pop_back();
    if (IsEquality(kind)) {
      RequireBoolean(left, span);
      RequireBoolean(right, span);
    }
    switch (kind) {
      case kAnd:
        return formulas_.Binary(Connective::kAnd, left, right);
      case kNand:
        return formulas_.Not(formulas_.Binary(Connective::kAnd, left, right));
      case kOr:
        return formulas_.Binary(Connective::kOr, left, right);
      case kNor:
        return formulas_.Not(formulas_.Binary(Connective::kOr, left, right));
      case kImplies:
        return formulas_.Implies(left, right);
      case kImpliedBy:
        return formulas_.Implies(right, left);
      case kEquivalent:
      case kEqual:
        return formulas_.Equivalent(left, right);
      case kDiffers:
      case kUnequal:
        return formulas_.Not(formulas_.Equivalent(left, right));
      default:
        HOLT_ASSERT(kind == kNot);
        return formulas_.Not(right);
    }
  }

  void RequireBoolean(FormulaId side, Span equation) const {
    if (formulas_[side].connective == Connective::kAtom && !sorts_.contains(formulas_.name(side))) {
      RefuseFirstOrder("equations between individuals", equation);
    }
  }

  FormulaId ReadLeaf() {
    const Span span = lexer_.token().span;
    const FormulaId leaf = Leaf();
    lexer_.Advance();
    if (formulas_[leaf].connective != Connective::kAtom) return leaf;
    if (kind() == kOpen || (kind() == kApply && dialect_ == Dialect::kTyped && !IsArgument())) {
      RefuseFirstOrder("atoms with arguments");
    }
    const auto sort = sorts_.find(formulas_.name(leaf));
    if (sort == sorts_.end() || sort->second == Sort::kBoolean) return leaf;
    // In these places a well-typed formula may have a term.
    if (IsEquality(kind()) || IsPending(kEqual) || IsPending(kUnequal) ||
        (kind() == kClose && IsPending(kOpen))) {
      RefuseFirstOrder("terms of a type other than $o", span);
    }
    throw Error(ErrorCode::kType, "this is used as a formula, but its type is not $o",
                lexer_.PlaceOf(span));
  }

  // Whether the operand that has just been read is the first argument of a connective.
  bool IsArgument() const {
    size_t depth = 0;
    while (IsPending(kNot, depth)) ++depth;
    return depth < pending_.size() && pending_[pending_.size() - 1 - depth].form == kFirstArgument;
  }

  FormulaId Leaf() {
    const std::string_view text = lexer_.text();
    const bool is_free = dialect_ == Dialect::kFree;
    if (kind() == kQuantifier || (is_free && (text == "forall" || text == "exists"))) {
      RefuseFirstOrder(text == "^" ? "abstractions" : "quantifiers");
    }
    if (kind() == kTrue || (is_free && text == "true")) return formulas_.True();
    if (kind() == kFalse || (is_free && text == "false")) return Formulas::kFalse;
    if (kind() == kQuoted) return formulas_.Atom(lexer_.name());
    if (kind() == kEnd) lexer_.Expected("a formula");
    if (!is_free) RefuseOtherTptp(text.front());
    if (kind() != kWord || text.front() == '$' || absl::ascii_isdigit(text.front())) {
      lexer_.Expected("a formula");
    }
    return formulas_.Atom(text);
  }

  // What may start a formula in TPTP, so that it is no syntax error.
  void RefuseOtherTptp(char first) const {
    if (absl::ascii_isupper(first)) {
      RefuseFirstOrder("variables, as TPTP takes capitalised words to be,");
    }
    if (first == '$') RefuseFirstOrder("defined symbols other than $true and $false");
    if (absl::ascii_isdigit(first) || lexer_.text() == "-" || first == '+' || first == '"') {
      RefuseFirstOrder("numbers and distinct objects");
    }
    if (dialect_ != Dialect::kTyped) return;
    if (first == '@') RefuseFirstOrder("quantifiers and choice operators");
    if (first == '[' || first == '{' || lexer_.text() == "<") {
      RefuseFirstOrder("tuples, sequents and modal connectives");
    }
  }

  Lexer& lexer_;
  Dialect dialect_;
  const Sorts& sorts_;
  Formulas& formulas_;
  std::vector<Pending> pending_;
};

}  // namespace

FormulaId ReadSubformula(Lexer& lexer, Dialect dialect, const Sorts& sorts, Formulas& formulas) {
  return FormulaReader(lexer, dialect, sorts, formulas).Read();
}

Problem ReadFormula(const SourceFile& source, Limits& limits) {
  Problem problem;
  Lexer lexer(source, limits);
  problem.goal = ReadSubformula(lexer, Dialect::kFree, {}, problem.formulas);
  if (lexer.token().kind == kPeriod) lexer.Advance();
  lexer.Skip(kEnd, "a connective or the end of the formula");
  return problem;
}

}  // namespace holt::prove
