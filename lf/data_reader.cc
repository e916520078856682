#include "lf/data_reader.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "lf/reconstruct/constants.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

Name NameFor(std::string_view text, NameTable& names) {
  const Name known = names.Find(text);
  return known != Name::kNone ? known : names.InternCopy(std::string(text));
}

class DataReader {
 public:
  // With a `span`, every part is placed there and not at its own.
  DataReader(const Data& data, std::optional<Span> span, Parser& parser, Signature& signature)
      : next_(data.begin()), span_(span), parser_(parser), signature_(signature) {}

  const Syntax* Term() {
    if (StackIsLow()) return OnFreshStack([&] { return Term(); });
    signature_.store().limits().Poll();
    const Datum& datum = *next_++;
    const Span span = span_.value_or(datum.span);
    if (datum.kind == Datum::Kind::kLambda) {
      const uint32_t name = Number(NameFor("x", signature_.names()));
      return parser_.Make(Syntax::kLambda, span, name, parser_.Make(Syntax::kHole, span, name),
                          Term());
    }
    const Syntax* term = Head(datum, span);
    for (uint32_t i = 0; i < datum.arity; ++i) {
      term = parser_.Make(Syntax::kApply, span, 0, term, Term());
    }
    return term;
  }

 private:
  const Syntax* Head(const Datum& datum, Span span) {
    switch (datum.kind) {
      case Datum::Kind::kConstant:
        return parser_.Make(Syntax::kConstant, span, Number(Constant(datum.text, span)));
      case Datum::Kind::kBound:
        return parser_.Make(Syntax::kBound, span, datum.index);
      case Datum::Kind::kVariable:
        if (datum.text == "_") return parser_.Make(Syntax::kHole, span);
        return parser_.Make(Syntax::kFree, span, Number(NameFor(datum.text, signature_.names())));
      default:
        parser_.Fail(span, "LF has no numbers, strings or lists of its own; use declared constants",
                     ErrorCode::kType);
    }
  }

  Symbol Constant(std::string_view name, Span span) const {
    const Symbol symbol = signature_.Find(name);
    if (symbol == Symbol::kNone || signature_[symbol].role == Constant::Role::kBlock) {
      parser_.Fail(span, Quote(name) + " is not a declared constant", ErrorCode::kType);
    }
    return symbol;
  }

  Data::const_iterator next_;
  std::optional<Span> span_;
  Parser& parser_;
  Signature& signature_;
};

class ValuePlacer {
 public:
  ValuePlacer(std::span<const GivenValue> values, Parser& parser, Signature& signature)
      : values_(values), used_(values.size()), parser_(parser), signature_(signature) {}

  const Syntax* Place(const Syntax* term) {
    if (StackIsLow()) return OnFreshStack([&] { return Place(term); });
    signature_.store().limits().Poll();
    switch (term->kind) {
      case Syntax::kType:
      case Syntax::kHole:
      case Syntax::kConstant:
      case Syntax::kBound:
        return term;
      case Syntax::kFree:
        return ValueOf(term);
      default:
        return parser_.Make(term->kind, term->span, term->id, Place(term->left),
                            Place(term->right));
    }
  }

  void RequireAllUsed() const {
    for (size_t i = 0; i < values_.size(); ++i) {
      if (!used_[i]) RefuseUnused(values_[i]);
    }
  }

 private:
  // Each use gets a copy, since reconstruction fills in the holes.
  const Syntax* ValueOf(const Syntax* variable) {
    const auto given = std::ranges::find(values_, signature_.names().text(variable->name()),
                                         &GivenValue::variable);
    if (given == values_.end()) return variable;
    used_[given - values_.begin()] = true;
    return DataReader(given->value, variable->span, parser_, signature_).Term();
  }

  std::span<const GivenValue> values_;
  std::vector<bool> used_;
  Parser& parser_;
  Signature& signature_;
};

// As in `edge/12`. It depends only on the signature, so a certificate holds for the same facts.
Name UnusedName(Signature& signature, Symbol family) {
  const std::string stem = std::string(signature.NameOf(family)) + "/";
  size_t number = signature.clauses(family).size() + 1;
  while (signature.Find(stem + std::to_string(number)) != Symbol::kNone) ++number;
  return NameFor(stem + std::to_string(number), signature.names());
}

}  // namespace

const Syntax* WithValues(const Syntax* goal, std::span<const GivenValue> values, Parser& parser,
                         Signature& signature) {
  if (values.empty()) return goal;
  ValuePlacer placer(values, parser, signature);
  goal = placer.Place(goal);
  placer.RequireAllUsed();
  return goal;
}

void DeclareFacts(Workspace& workspace, const SourceFile& shown, std::span<const GivenFact> facts) {
  Signature& signature = workspace.signature;
  Reconstructor& reconstructor = workspace.reconstructor;
  Parser parser(shown, signature);  // It makes nodes and errors, and reads no token.
  for (const GivenFact& fact : facts) {
    workspace.store.ClearScratch();
    const Syntax* type = DataReader(fact.formula, std::nullopt, parser, signature).Term();
    reconstructor.Begin(shown, FreeNames::kUniversal);
    reconstructor.approximation().Type(type);
    const Typed typed = {nullptr, reconstructor.Reconstruct(type).expr};
    Constant constant = MakeConstant(signature, Name::kNone, {&shown, type->span}, typed,
                                     [&] { return reconstructor.MakePrinter(); });
    constant.name = fact.name.empty() ? UnusedName(signature, Signature::TargetOf(constant.type))
                                      : NameFor(fact.name, signature.names());
    Declare(workspace, constant, /*is_clause=*/true);
  }
}

}  // namespace holt::lf
