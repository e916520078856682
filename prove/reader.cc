#include "prove/reader.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "prove/lexer.h"
#include "support/diagnostic.h"

namespace holt::prove {
namespace {

using enum TokenKind;

enum class Dialect { kTptp, kFree };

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

[[noreturn]] void RefuseFirstOrder(const Lexer& lexer, const std::string& what) {
  throw Error(ErrorCode::kUnsupported, what + " are not supported: the logic is propositional",
              lexer.PlaceOf(lexer.token().span));
}

// TPTP's 'p' is p. Other quoted names keep their quotes, so that they read back.
std::string_view Unquote(std::string_view quoted) {
  const std::string_view inner = quoted.substr(1, quoted.size() - 2);
  const bool is_word = !inner.empty() && absl::ascii_islower(inner.front()) &&
                       std::ranges::all_of(inner, [](unsigned char c) {
                         return absl::ascii_isalnum(c) || c == '_';
                       });
  return is_word ? inner : quoted;
}

// Operator-precedence parsing with explicit stacks, so nesting may be of any depth.
class FormulaReader {
 public:
  FormulaReader(Lexer& lexer, Formulas& formulas, Dialect dialect)
      : lexer_(lexer), formulas_(formulas), dialect_(dialect) {}

  // Stops before the first token that cannot continue the formula.
  FormulaId Read() {
    while (true) {
      for (; kind() == kNot || kind() == kOpen; lexer_.Advance()) Push(0);
      FormulaId operand = ReadLeaf();
      while (Precedence(kind()) == 0) {
        if (kind() == kEquality) RefuseFirstOrder(lexer_, "equations");
        while (!pending_.empty() && pending_.back().kind != kOpen) operand = Reduce(operand);
        if (pending_.empty()) return operand;
        lexer_.Skip(kClose, "a connective or `)`");
        pending_.pop_back();
      }
      while (!pending_.empty() && BindsFirst(pending_.back().kind)) operand = Reduce(operand);
      Push(operand);
      lexer_.Advance();
    }
  }

 private:
  struct Pending {
    TokenKind kind;
    FormulaId left;
  };

  TokenKind kind() const { return lexer_.token().kind; }
  void Push(FormulaId left) { pending_.push_back({kind(), left}); }

  // Whether `earlier` takes the operand between it and the current connective.
  bool BindsFirst(TokenKind earlier) const {
    if (earlier == kOpen || earlier == kNot) return earlier == kNot;
    if (earlier == kind() && (earlier == kAnd || earlier == kOr)) return false;
    if (dialect_ == Dialect::kFree) {
      if (earlier == kind() && earlier == kImplies) return false;
      if (Precedence(earlier) != Precedence(kind())) {
        return Precedence(earlier) > Precedence(kind());
      }
    }
    throw Error(ErrorCode::kSyntax,
                dialect_ == Dialect::kTptp
                    ? "TPTP has no precedence between binary connectives; add parentheses"
                    : "these connectives do not associate; add parentheses",
                lexer_.PlaceOf(lexer_.token().span));
  }

  FormulaId Reduce(FormulaId right) {
    const auto [kind, left] = pending_.back();
    pending_.pop_back();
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
        return formulas_.Equivalent(left, right);
      case kDiffers:
        return formulas_.Not(formulas_.Equivalent(left, right));
      default:
        return formulas_.Not(right);
    }
  }

  FormulaId ReadLeaf() {
    const FormulaId leaf = Leaf();
    lexer_.Advance();
    if (kind() == kOpen && formulas_[leaf].connective == Connective::kAtom) {
      RefuseFirstOrder(lexer_, "atoms with arguments");
    }
    return leaf;
  }

  FormulaId Leaf() {
    const std::string_view text = lexer_.text();
    const bool is_free = dialect_ == Dialect::kFree;
    if (kind() == kQuantifier || (is_free && (text == "forall" || text == "exists"))) {
      RefuseFirstOrder(lexer_, "quantifiers");
    }
    if (kind() == kTrue || (is_free && text == "true")) return formulas_.True();
    if (kind() == kFalse || (is_free && text == "false")) return Formulas::kFalse;
    if (kind() == kQuoted) return formulas_.Atom(Unquote(text));
    if (kind() != kWord || text.front() == '$' || absl::ascii_isdigit(text.front())) {
      lexer_.Expected("a formula");
    }
    if (!is_free && absl::ascii_isupper(text.front())) {
      RefuseFirstOrder(lexer_, "variables, as TPTP takes capitalised words to be,");
    }
    return formulas_.Atom(text);
  }

  Lexer& lexer_;
  Formulas& formulas_;
  Dialect dialect_;
  std::vector<Pending> pending_;
};

// Reads `fof(name, role,` and returns whether the role is that of a conjecture.
bool ReadHeading(Lexer& lexer) {
  constexpr std::string_view kOtherInputs[] = {"include", "tff", "thf", "tcf", "tpi"};
  constexpr std::string_view kAssumedRoles[] = {"axiom",      "hypothesis", "definition",
                                                "assumption", "lemma",      "theorem",
                                                "corollary",  "plain",      "negated_conjecture"};
  if (std::ranges::count(kOtherInputs, lexer.text()) > 0) {
    throw Error(ErrorCode::kUnsupported,
                "`" + std::string(lexer.text()) + "` is not supported; write `fof` formulas here",
                lexer.PlaceOf(lexer.token().span));
  }
  if (lexer.text() != "fof" && lexer.text() != "cnf") lexer.Expected("`fof`");
  lexer.Advance();
  lexer.Skip(kOpen, "`(`");
  lexer.Skip(lexer.token().kind == kQuoted ? kQuoted : kWord, "the formula's name");
  lexer.Skip(kComma, "`,`");
  const bool is_conjecture = lexer.text() == "conjecture";
  if (!is_conjecture && std::ranges::count(kAssumedRoles, lexer.text()) == 0) {
    lexer.Expected("a role such as `axiom` or `conjecture`");
  }
  lexer.Advance();
  lexer.Skip(kComma, "`,`");
  return is_conjecture;
}

void SkipAnnotations(Lexer& lexer) {
  for (size_t depth = 0; depth > 0 || lexer.token().kind != kClose; lexer.Advance()) {
    if (lexer.token().kind == kEnd) lexer.Expected("`)`");
    if (lexer.token().kind == kOpen) ++depth;
    if (lexer.token().kind == kClose) --depth;
  }
}

// `members` is not empty.
FormulaId Conjoin(Formulas& formulas, const std::vector<FormulaId>& members) {
  FormulaId all = members.back();
  for (size_t i = members.size() - 1; i-- > 0;) {
    all = formulas.Binary(Connective::kAnd, members[i], all);
  }
  return all;
}

}  // namespace

Problem ReadTptp(const SourceFile& source, Limits& limits) {
  Problem problem;
  Formulas& formulas = problem.formulas;
  Lexer lexer(source, limits);
  FormulaReader reader(lexer, formulas, Dialect::kTptp);
  std::vector<FormulaId> axioms;
  std::vector<FormulaId> conjectures;
  do {
    std::vector<FormulaId>& group = ReadHeading(lexer) ? conjectures : axioms;
    group.push_back(reader.Read());
    if (lexer.token().kind == kComma) SkipAnnotations(lexer);
    lexer.Skip(kClose, "a connective or `)`");
    lexer.Skip(kPeriod, "`.`");
  } while (lexer.token().kind != kEnd);
  if (!conjectures.empty()) problem.goal = Conjoin(formulas, conjectures);
  if (!axioms.empty()) problem.goal = formulas.Implies(Conjoin(formulas, axioms), problem.goal);
  return problem;
}

Problem ReadFormula(const SourceFile& source, Limits& limits) {
  Problem problem;
  Lexer lexer(source, limits);
  problem.goal = FormulaReader(lexer, problem.formulas, Dialect::kFree).Read();
  if (lexer.token().kind == kPeriod) lexer.Advance();
  lexer.Skip(kEnd, "a connective or the end of the formula");
  return problem;
}

}  // namespace holt::prove
