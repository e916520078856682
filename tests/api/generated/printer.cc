#include "tests/api/generated/printer.h"

#include <vector>

namespace holt::generated {
namespace {

using enum Operator;

std::string TypeText(const Type& type) {
  if (!type.is_arrow()) {
    return type.base() == Base::kTerm ? "tm" : type.base() == Base::kOther ? "other" : "prop";
  }
  const std::string from = TypeText(type.from());
  return (type.from().is_arrow() ? "(" + from + ")" : from) + " -> " + TypeText(type.to());
}

// What the two languages share: heads, applications and the names of bound variables.
class Printer {
 public:
  explicit Printer(const Program& program) : program_(program) {}
  virtual ~Printer() = default;

  virtual std::string Text(const Term& term) = 0;

 protected:
  std::string Operand(const Term& term) {
    return term.arguments().empty() ? Text(term) : "(" + Text(term) + ")";
  }

  std::string Application(const Term& term) {
    std::string text = HeadText(term);
    for (const Term& argument : term.arguments()) text += " " + Operand(argument);
    return text;
  }

  // Names the variable of one more binder.
  std::string Enter(const char* prefix) {
    return bound_.emplace_back(prefix + std::to_string(bound_.size()));
  }

  const Program& program_;
  std::vector<std::string> bound_;

 private:
  std::string HeadText(const Term& term) const {
    const std::string number = std::to_string(term.head().number);
    if (term.Is(Kind::kOperator)) return std::string(RowOf(term.op()).text);
    if (term.Is(Kind::kPredicate)) return program_[term.predicate()].name;
    if (term.Is(Kind::kBound)) return bound_[bound_.size() - 1 - term.head().number];
    if (term.Is(Kind::kNumber)) return "(n " + number + ")";
    return (term.Is(Kind::kVariable) ? "V" : "k") + number;
  }
};

class LambdaPrologPrinter : public Printer {
 public:
  using Printer::Printer;

  // With the leading binders of this kind as free variables.
  std::string Open(Kind kind, Term term) {
    for (bound_.clear(); term.Is(kind); term = Term(term.body())) Enter("X");
    return Text(term);
  }

  std::string Text(const Term& term) override {
    if (term.is_binder()) return BinderText(term);
    if (term.Is(kRule) && term[1].Is(kTrue)) return Text(term[0]);
    if (term.Is(kRule)) return Text(term[0]) + " :- " + Conjuncts(term[1]);
    if (term.Is(kAnd)) return Conjuncts(term);
    const std::string_view form = term.Is(Kind::kOperator) ? RowOf(term.op()).text : "";
    if (form.find('$') == std::string_view::npos) return Application(term);
    std::string text;
    for (size_t i = 0; i < form.size(); ++i) {
      text += form[i] == '$' ? Operand(term[form[++i] - '0']) : std::string(1, form[i]);
    }
    return text;
  }

 private:
  std::string Conjuncts(const Term& goal) {
    if (goal.Is(kAnd)) return Conjunct(goal[0]) + ", " + Conjuncts(goal[1]);
    return Conjunct(goal);
  }

  std::string Conjunct(const Term& goal) {
    return goal.Is(Kind::kPredicate) || goal.Is(kEqual) ? Text(goal) : Operand(goal);
  }

  std::string BinderText(const Term& term) {
    const bool is_logical = term.Is(Kind::kSigma) || TypeOf(term) == Base::kClause;
    std::string text = term.Is(Kind::kPi) ? "pi " : term.Is(Kind::kSigma) ? "sigma " : "";
    text += Enter(is_logical ? "X" : "x") + "\\ ";
    text += Text(term.body());
    bound_.pop_back();
    return text;
  }
};

// LF has no conjunction, so a binder or an assumption is repeated for each goal under it.
class LfPrinter : public Printer {
 public:
  using Printer::Printer;

  std::string Text(const Term& term) override {
    if (!term.Is(Kind::kLambda)) return Application(term);
    std::string text = "[" + Declare("x", term) + "] ";
    text += Text(term.body());
    bound_.pop_back();
    return text;
  }

  // A quantifier that is not used would be a premise.
  std::string Clause(const Term& clause) {
    const size_t outer = bound_.size();
    std::string text;
    Term rule = DropUnused(Kind::kPi, clause);
    for (; rule.Is(Kind::kPi); rule = Term(rule.body())) text += "{" + Declare("X", rule) + "} ";
    text += Text(rule[0]);
    if (!rule[1].Is(kTrue)) text += Premises(rule[1], "");
    bound_.resize(outer);
    return text;
  }

  Source Query() {
    Source source{"query : ", "query"};
    std::string quantifiers;
    Term goal = program_.query;
    for (; goal.Is(Kind::kLambda); goal = Term(goal.body())) {
      source.text += "(" + TypeText(goal.head().type) + ") -> ";
      quantifiers += "{" + Declare("X", goal) + "} ";
      source.query += " " + bound_.back();
    }
    source.text += "type.\n" + Alternatives(goal, quantifiers + source.query);
    return source;
  }

 private:
  std::string Alternatives(const Term& goal, const std::string& head) {
    if (!goal.Is(kOr)) {
      return "query/" + std::to_string(alternatives_++) + " : " + head + Premises(goal, "") + ".\n";
    }
    const std::string first = Alternatives(goal[0], head);
    return first + Alternatives(goal[1], head);
  }

  std::string Declare(const char* prefix, const Term& binder) {
    return Enter(prefix) + ":" + TypeText(binder.head().type);
  }

  // The clause that is tried first is assumed last.
  std::string Assumptions(const Term& clauses) {
    if (!clauses.Is(kClauseList) && !clauses.Is(kClausePair)) {
      return "(" + Clause(clauses) + ") -> ";
    }
    const std::string later = Assumptions(clauses[1]);
    return later + Assumptions(clauses[0]);
  }

  std::string Premises(const Term& goal, const std::string& prefix) {
    if (goal.Is(kAnd)) {
      const std::string first = Premises(goal[0], prefix);
      return first + Premises(goal[1], prefix);
    }
    if (goal.Is(kImplies)) return Premises(goal[1], prefix + Assumptions(goal[0]));
    if (goal.Is(Kind::kPi)) {
      std::string binder = "{" + Declare("x", goal) + "} ";
      if (goal.head().type == Base::kOther) binder += "seen " + bound_.back() + " -> ";
      std::string text = Premises(goal.body(), prefix + binder);
      bound_.pop_back();
      return text;
    }
    if (!goal.Is(kEqual)) return " <- (" + prefix + Text(goal) + ")";
    const Type type = TypeOf(goal[0]);
    const size_t order = type.from().is_arrow() ? 3 : type.arguments().size();
    const std::string left = Operand(goal[0]);
    return " <- (" + prefix + "eq" + std::to_string(order) + " " + left + " " + Operand(goal[1]) +
           ")";
  }

  int alternatives_ = 0;
};

constexpr const char* kLambdaPrologData = R"(kind tm type. type a, b, c tm. type n int -> tm.
type f tm -> tm. type g tm -> tm -> tm. type lam (tm -> tm) -> tm.
)";

constexpr const char* kLfData = R"(tm : type. a : tm. b : tm. c : tm.
f : tm -> tm. g : tm -> tm -> tm. lam : (tm -> tm) -> tm.
other : type. seen : other -> type. true : type. true/ : true. fail : type.
)";

// Declares the equalities that `text` uses, at the types that LfPrinter::Premises numbers.
std::string LfEqualities(const std::string& text) {
  std::string declarations;
  int order = 0;
  for (const char* type : {"tm", "(tm -> tm)", "(tm -> tm -> tm)", "((tm -> tm) -> tm)"}) {
    const std::string name = "eq" + std::to_string(order++);
    if (text.find(name) == std::string::npos) continue;
    declarations += name + " : " + type + " -> " + type + " -> type. ";
    declarations += name + "/ : ";
    declarations += name + " X X.\n";
  }
  return declarations;
}

}  // namespace

Source AsLambdaProlog(const Program& program) {
  std::string text = kLambdaPrologData;
  for (const Predicate& predicate : program.predicates) {
    text += (predicate.tabled ? ":tabled pred " : "pred ") + predicate.name;
    const char* separator = " ";
    for (const auto& [type, input] : predicate.arguments) {
      text += std::exchange(separator, ", ");
      text += input ? "i:" : "o:";
      text += type.is_arrow() ? "(" + TypeText(type) + ")" : TypeText(type);
    }
    text += ".\n";
  }
  LambdaPrologPrinter printer(program);
  for (const Term& clause : program.clauses) text += printer.Open(Kind::kPi, clause) + ".\n";
  return {text, printer.Open(Kind::kLambda, program.query)};
}

Source AsLf(const Program& program) {
  std::string text;
  for (const Predicate& predicate : program.predicates) {
    text += predicate.name + " : ";
    for (const auto& argument : predicate.arguments) {
      text += "(" + TypeText(argument.type) + ") -> ";
    }
    text += predicate.tabled ? "type. %tabled " + predicate.name + ".\n" : "type.\n";
  }
  LfPrinter printer(program);
  for (size_t i = 0; i < program.clauses.size(); ++i) {
    text += "r" + std::to_string(i) + " : " + printer.Clause(program.clauses[i]) + ".\n";
  }
  const Source query = printer.Query();
  text += query.text;
  return {kLfData + LfEqualities(text) + text, query.query};
}

std::string Show(const Term& term) {
  const Program no_predicates;
  return LambdaPrologPrinter(no_predicates).Text(term);
}

}  // namespace holt::generated
