#include "prove/deduction.h"

#include <boost/range/adaptor/reversed.hpp>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "support/diagnostic.h"
#include "support/stack.h"

namespace holt::prove {
namespace {

// An LF identifier that no other atom and no other constant has.
std::string AtomName(const std::string& name) {
  std::string identifier = "'";
  for (const unsigned char c : name) {
    if (absl::ascii_isalnum(c) || c == '_' || c == '\'' || !absl::ascii_isascii(c)) {
      identifier += static_cast<char>(c);
    } else {
      absl::StrAppend(&identifier, "#", absl::Hex(c, absl::kZeroPad2));
    }
  }
  return identifier;
}

}  // namespace

Deduction::Deduction(const Problem& problem, Logic logic, Limits& limits)
    : checker_(limits), goal_(problem.goal) {
  const Expression o = formula_type_ = Declare("o", Expression::kType);
  false_ = Declare("false", o);
  and_ = Declare("and", Arrow(o, Arrow(o, o)));
  or_ = Declare("or", Arrow(o, Arrow(o, o)));
  implies_ = Declare("imp", Arrow(o, Arrow(o, o)));
  proof_family_ = Declare("pf", Arrow(o, Expression::kType));
  DeclareRules(logic);
  DeclareFormulas(problem.formulas);
}

void Deduction::DeclareRules(Logic logic) {
  // The premises and then the conclusion, under `count` formulas.
  const auto schema = [&](int count, std::initializer_list<Expression> parts) {
    Expression type = Expression::kNone;
    for (const Expression part : boost::adaptors::reverse(parts)) {
      type = type == Expression::kNone ? part : Arrow(part, type);
    }
    for (; count > 0; --count) type = store().Pi(formula_type_, type);
    return type;
  };
  const auto pf = [&](Expression formula) { return ProofOf(formula); };
  const auto both = [&](Expression x, Expression y) { return pf(Apply(and_, {x, y})); };
  const auto either = [&](Expression x, Expression y) { return pf(Apply(or_, {x, y})); };
  const auto implies = [&](Expression x, Expression y) { return pf(Apply(implies_, {x, y})); };
  const auto given = [&](Expression x, Expression y) { return Arrow(pf(x), pf(y)); };
  // The last formula of a schema is c, the one before it b, and the one before that a.
  const Expression a = store().Variable(2);
  const Expression b = store().Variable(1);
  const Expression c = store().Variable(0);

  rules_.and_intro = Declare("and/i", schema(2, {pf(b), pf(c), both(b, c)}));
  rules_.and_left = Declare("and/e1", schema(2, {both(b, c), pf(b)}));
  rules_.and_right = Declare("and/e2", schema(2, {both(b, c), pf(c)}));
  rules_.or_left = Declare("or/i1", schema(2, {pf(b), either(b, c)}));
  rules_.or_right = Declare("or/i2", schema(2, {pf(c), either(b, c)}));
  rules_.or_elim = Declare("or/e", schema(3, {either(a, b), given(a, c), given(b, c), pf(c)}));
  rules_.implies_intro = Declare("imp/i", schema(2, {given(b, c), implies(b, c)}));
  rules_.implies_elim = Declare("imp/e", schema(2, {implies(b, c), pf(b), pf(c)}));
  rules_.false_elim = Declare("false/e", schema(1, {pf(false_), pf(c)}));
  if (logic == Logic::kClassical) {
    rules_.excluded_middle =
        Declare("middle", schema(2, {given(b, c), Arrow(implies(b, false_), pf(c)), pf(c)}));
  }

  Expression cut = store().Apply(store().Variable(1), store().Variable(0));
  for (int binders = 0; binders < 4; ++binders) cut = store().Lambda(cut);
  rules_.cut = Declare("cut", schema(2, {Arrow(given(b, c), pf(c)), given(b, c), pf(c)}), cut);
}

void Deduction::DeclareFormulas(const Formulas& formulas) {
  for (FormulaId id{}; id < formulas.next_id(); id = After(id)) {
    const auto [connective, left, right] = formulas[id];
    if (connective == Connective::kFalse) {
      formulas_.push_back(false_);
    } else if (connective == Connective::kAtom) {
      formulas_.push_back(Declare(AtomName(formulas.name(id)), formula_type_));
    } else {
      const Expression head = connective == Connective::kAnd  ? and_
                              : connective == Connective::kOr ? or_
                                                              : implies_;
      formulas_.push_back(Declare(absl::StrCat("s", Number(id)), formula_type_,
                                  Apply(head, {formulas_[left], formulas_[right]})));
    }
  }
}

Expression Deduction::Declare(std::string name, Expression type, Expression definition) {
  return declared_.emplace_back(checker_.Declare({std::move(name), type, definition}));
}

Expression Deduction::Apply(Expression head, std::initializer_list<Expression> arguments) {
  for (const Expression argument : arguments) head = store().Apply(head, argument);
  return head;
}

Expression Deduction::AddLemma(Expression type, Expression proof) {
  return Define(absl::StrCat("lemma", ++lemma_count_), type, proof);
}

void Deduction::Conclude(Expression proof) { Define("theorem", ProofOf(formula(goal_)), proof); }

// The checker would take a constant without a definition as an axiom.
Expression Deduction::Define(std::string name, Expression type, Expression proof) {
  if (proof == Expression::kNone) throw Error(ErrorCode::kCertificate, name + " has no proof");
  return Declare(std::move(name), type, proof);
}

std::string Deduction::Print() {
  std::string out;
  for (const Expression constant : declared_) {
    const kernel::Checker::Declaration& declaration = checker_.declaration(constant);
    // Twelf takes a function as a plain definition only if it is strict in every argument.
    if (store().form(declaration.definition) == kernel::Form::kLambda) out += "%abbrev ";
    absl::StrAppend(&out, declaration.name, " : ");
    Print(declaration.classifier, 0, false, out);
    if (declaration.definition != Expression::kNone) {
      out += " = ";
      Print(declaration.definition, 0, false, out);
    }
    out += ".\n";
  }
  return out;
}

// Nothing here depends on a proof, so a Pi is an arrow unless it binds a formula that a proof's
// type can mention.
void Deduction::Print(Expression expression, uint32_t depth, bool is_operand, std::string& out) {
  if (StackIsLow()) return OnFreshStack([&] { Print(expression, depth, is_operand, out); });
  store().limits().Poll();
  const kernel::Form form = store().form(expression);
  const bool is_compound =
      form == kernel::Form::kApply || form == kernel::Form::kLambda || form == kernel::Form::kPi;
  if (is_operand && is_compound) out += '(';
  switch (form) {
    case kernel::Form::kSort:
      out += "type";
      break;
    case kernel::Form::kConstant:
      out += checker_.declaration(expression).name;
      break;
    case kernel::Form::kVariable:
      absl::StrAppend(&out, "x", depth - store().number(expression));
      break;
    case kernel::Form::kApply:
      Print(store().function(expression), depth, false, out);
      out += ' ';
      Print(store().argument(expression), depth, true, out);
      break;
    case kernel::Form::kLambda:
      absl::StrAppend(&out, "[x", depth + 1, "] ");
      Print(store().body(expression), depth + 1, false, out);
      break;
    case kernel::Form::kPi: {
      const Expression domain = store().domain(expression);
      if (domain == formula_type_ && store().openness(store().body(expression)) > 0) {
        absl::StrAppend(&out, "{x", depth + 1, ":o} ");
      } else {
        Print(domain, depth, store().form(domain) == kernel::Form::kPi, out);
        out += " -> ";
      }
      Print(store().body(expression), depth + 1, false, out);
      break;
    }
  }
  if (is_operand && is_compound) out += ')';
}

}  // namespace holt::prove
