#include "lprolog/syntax/data.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "lprolog/teyjus/formulas.h"
#include "lprolog/teyjus/vocabulary.h"
#include "support/check.h"
#include "support/stack.h"

namespace holt::lprolog {
namespace {

using Kind = Expression::Kind;

class DataReader {
 public:
  // With a `span`, every part is placed there and not at its own.
  DataReader(const Data& data, const SourceFile* file, std::optional<Span> span,
             Workspace& workspace, const Vocabulary* vocabulary)
      : next_(data.begin()),
        file_(file),
        span_(span),
        workspace_(workspace),
        vocabulary_(vocabulary) {}

  // Reads the next term, which is under `depth` lambdas.
  const Expression* Term(uint32_t depth = 0) {
    if (StackIsLow()) return OnFreshStack([&] { return Term(depth); });
    workspace_.limits.Poll();
    const Datum& datum = *next_++;
    Expression* head = Head(datum, depth);
    if (datum.arity == 0) return head;
    const bool binds = datum.kind == Datum::Kind::kLambda;
    const auto children = workspace_.pool.Array<const Expression*>(binds ? 1 : datum.arity + 1);
    children[0] = head;
    for (const Expression*& child : children.last(datum.arity)) child = Term(depth + binds);
    Expression* term =
        binds ? head : workspace_.pool.New(Expression{.kind = Kind::kApply, .at = head->at});
    term->children = children;
    term->parenthesized = true;
    return term;
  }

 private:
  Expression* Head(const Datum& datum, uint32_t depth) {
    const Location at = {file_, span_.value_or(datum.span)};
    const auto leaf = [&](Kind kind, std::string_view text, bool resolved = false) {
      Pool& pool = workspace_.pool;
      return pool.New(
          Expression{.kind = kind, .resolved = resolved, .at = at, .text = pool.Text(text)});
    };
    // No text can name it.
    const auto binder = [](uint32_t level) { return "%" + std::to_string(level); };
    switch (datum.kind) {
      case Datum::Kind::kConstant:
        return leaf(
            Kind::kName,
            vocabulary_ == nullptr ? datum.text : vocabulary_->Constant(datum.text, at).full, true);
      case Datum::Kind::kNil:
        return leaf(Kind::kName, "[]", true);
      case Datum::Kind::kCons:
        return leaf(Kind::kName, "::", true);
      case Datum::Kind::kVariable:
        return datum.text == "_" ? leaf(Kind::kWildcard, "_", true)
                                 : leaf(Kind::kVariable, datum.text);
      case Datum::Kind::kBound:
        return leaf(Kind::kName, binder(depth - 1 - datum.index));
      case Datum::Kind::kLambda:
        return leaf(Kind::kLambda, binder(depth));
      case Datum::Kind::kInteger:
        return leaf(Kind::kInteger, datum.text);
      case Datum::Kind::kString:
        return leaf(Kind::kString, datum.text);
      case Datum::Kind::kFloat: {
        Expression* number = leaf(Kind::kFloat, "");
        number->real = datum.real;
        return number;
      }
    }
    HOLT_UNREACHABLE();
  }

  Data::const_iterator next_;
  const SourceFile* file_;
  std::optional<Span> span_;
  Workspace& workspace_;
  const Vocabulary* vocabulary_;
};

class ValuePlacer {
 public:
  ValuePlacer(std::span<const GivenValue> values, Workspace& workspace,
              const Vocabulary* vocabulary)
      : values_(values), used_(values.size()), workspace_(workspace), vocabulary_(vocabulary) {}

  const Expression* Place(const Expression& term) {
    if (StackIsLow()) return OnFreshStack([&] { return Place(term); });
    workspace_.limits.Poll();
    if (term.kind == Kind::kVariable) return ValueOf(term);
    if (term.children.empty()) return &term;
    std::vector<const Expression*> children;
    if (term.kind == Kind::kLambda) binders_.push_back(term.text);
    for (const Expression* child : term.children) {
      const Expression* placed = Place(*child);
      if (children.empty() && term.kind == Kind::kApply && placed->kind == Kind::kApply) {
        children.assign(placed->children.begin(), placed->children.end());
      } else {
        children.push_back(placed);
      }
    }
    if (term.kind == Kind::kLambda) binders_.pop_back();
    Expression* copy = workspace_.pool.New(term);
    copy->children = workspace_.pool.Copy<const Expression*>(children);
    return copy;
  }

  void RequireAllUsed() const {
    for (size_t i = 0; i < values_.size(); ++i) {
      if (!used_[i]) RefuseUnused(values_[i]);
    }
  }

 private:
  bool IsBound(std::string_view name) const { return std::ranges::count(binders_, name) > 0; }

  const Expression* ValueOf(const Expression& variable) {
    const auto given = std::ranges::find(values_, variable.text, &GivenValue::variable);
    if (given == values_.end() || IsBound(variable.text)) return &variable;
    used_[given - values_.begin()] = true;
    for (const Datum& datum : given->value) {
      if (datum.kind != Datum::Kind::kVariable || datum.text == "_") continue;
      if (!IsBound(datum.text)) continue;
      Reject(ErrorCode::kSyntax, variable.at,
             "the value has the free variable " + Quoted(datum.text) + ", which is bound here");
    }
    const Location at = variable.at;
    return DataReader(given->value, at.file, at.span, workspace_, vocabulary_).Term();
  }

  std::span<const GivenValue> values_;
  std::vector<bool> used_;
  Workspace& workspace_;
  const Vocabulary* vocabulary_;
  std::vector<std::string_view> binders_;
};

}  // namespace

const Expression* WithValues(const Expression& goal, std::span<const GivenValue> values,
                             Workspace& workspace, const Vocabulary* vocabulary) {
  if (values.empty()) return &goal;
  ValuePlacer placer(values, workspace, vocabulary);
  const Expression* placed = placer.Place(goal);
  placer.RequireAllUsed();
  return placed;
}

Declaration ClauseOf(const GivenFact& fact, const SourceFile& shown, Workspace& workspace,
                     const Vocabulary* vocabulary) {
  const Expression* term =
      DataReader(fact.formula, &shown, std::nullopt, workspace, vocabulary).Term();
  Declaration clause = {.at = term->at, .term = term};
  if (vocabulary != nullptr) clause.term = StandardClause(*term, {}, workspace);
  if (!fact.name.empty()) clause.attributes.name = workspace.pool.Text(fact.name);
  return clause;
}

}  // namespace holt::lprolog
