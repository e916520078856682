#include "tests/api/generated/term.h"

#include <algorithm>

namespace holt::generated {
namespace {

// Rebuilds the subterms that `enters`, with each head replaced by what `replace` makes of it, if
// anything. Both are told how many binders are around the subterm.
template <typename Enters, typename Replace>
Term Rewrite(const Term& term, uint32_t depth, const Enters& enters, const Replace& replace) {
  if (!enters(term, depth)) return term;
  std::vector<Term> arguments;
  arguments.reserve(term.arguments().size());
  const std::optional<Term> head = replace(term.head(), depth);
  for (const Term& argument : term.arguments()) {
    arguments.push_back(Rewrite(argument, depth + (term.is_binder() ? 1 : 0), enters, replace));
  }
  return head ? Apply(*head, arguments) : Term(term.head(), std::move(arguments));
}

// `replace` is given each loose index, as counted from outside `term`.
template <typename Replace>
Term RewriteLoose(const Term& term, const Replace& replace) {
  return Rewrite(
      term, 0, [](const Term& part, uint32_t depth) { return part.loose_bound() > depth; },
      [&](const Head& head, uint32_t depth) -> std::optional<Term> {
        if (head.kind != Kind::kBound || head.number < depth) return std::nullopt;
        return replace(head.number - depth, depth, head.type);
      });
}

bool Uses(const Term& term, uint32_t index) {
  if (term.loose_bound() <= index) return false;
  if (term.Is(Kind::kBound) && term.head().number == index) return true;
  return std::ranges::any_of(term.arguments(), [&](const Term& argument) {
    return Uses(argument, index + (term.is_binder() ? 1 : 0));
  });
}

void AppendKey(const Term& term, std::string& key) {
  key += static_cast<char>('A' + static_cast<int>(term.head().kind));
  key += std::to_string(term.head().number);
  for (const Term& argument : term.arguments()) AppendKey(argument, key);
  key += '.';
}

}  // namespace

Type::Type(const Type& from, const Type& to)
    : base_(to.base_), arrow_(std::make_shared<std::pair<Type, Type>>(from, to)) {}

std::vector<Type> Type::arguments() const {
  std::vector<Type> arguments;
  for (Type rest = *this; rest.is_arrow(); rest = rest.to()) arguments.push_back(rest.from());
  return arguments;
}

bool Type::operator==(const Type& other) const {
  if (base_ != other.base_ || is_arrow() != other.is_arrow()) return false;
  return !is_arrow() || *arrow_ == *other.arrow_;
}

Term::Term(Head head, std::vector<Term> arguments) {
  Node node{std::move(head), std::move(arguments)};
  node.has_variables = node.head.kind == Kind::kVariable;
  if (node.head.kind == Kind::kBound) node.loose_bound = node.head.number + 1;
  if (node.head.kind == Kind::kName) node.name_bound = node.head.number + 1;
  for (const Term& argument : node.arguments) {
    node.has_variables |= argument.has_variables();
    node.loose_bound = std::max(node.loose_bound, argument.loose_bound());
    node.name_bound = std::max(node.name_bound, argument.name_bound());
  }
  if (node.head.kind >= Kind::kLambda && node.loose_bound > 0) --node.loose_bound;
  node_ = std::make_shared<Node>(std::move(node));
}

bool Term::operator==(const Term& other) const {
  return node_ == other.node_ || (head() == other.head() && arguments() == other.arguments());
}

Term Leaf(Kind kind, size_t number, Type type) {
  return Term({kind, static_cast<uint32_t>(number), std::move(type)});
}

Term Binder(Kind kind, Type type, Term body) {
  return Term({kind, 0, std::move(type)}, {std::move(body)});
}

Type TypeOf(const Term& term) {
  if (term.Is(Kind::kLambda)) return {term.head().type, TypeOf(term.body())};
  if (term.is_binder()) return TypeOf(term.body());
  Type type = term.head().type;
  for (size_t i = 0; i < term.arguments().size(); ++i) type = type.to();
  return type;
}

Term Shift(const Term& term, uint32_t by) {
  if (by == 0) return term;
  return RewriteLoose(term, [&](uint32_t index, uint32_t depth, const Type& type) {
    return Leaf(Kind::kBound, index + depth + by, type);
  });
}

Term Apply(Term function, std::span<const Term> arguments) {
  if (arguments.empty()) return function;
  size_t taken = 0;
  for (; taken < arguments.size() && function.Is(Kind::kLambda); ++taken) {
    function = Term(function.body());
  }
  if (taken > 0) {
    return Apply(Instantiate(function, arguments.first(taken)), arguments.subspan(taken));
  }
  std::vector<Term> all = function.arguments();
  all.insert(all.end(), arguments.begin(), arguments.end());
  return Term(function.head(), std::move(all));
}

Term Instantiate(const Term& body, std::span<const Term> values) {
  return RewriteLoose(body, [&](uint32_t index, uint32_t depth, const Type& type) {
    return index < values.size() ? Shift(values[values.size() - 1 - index], depth)
                                 : Leaf(Kind::kBound, index + depth - values.size(), type);
  });
}

Term ReplaceVariables(const Term& term,
                      const std::function<std::optional<Term>(const Head&)>& value) {
  return Rewrite(
      term, 0, [](const Term& part, uint32_t) { return part.has_variables(); },
      [&](const Head& head, uint32_t) {
        return head.kind == Kind::kVariable ? value(head) : std::nullopt;
      });
}

Term Abstract(std::span<const Term> names, const Term& body) {
  if (names.empty()) return body;
  Term function = Rewrite(
      body, 0, [](const Term& part, uint32_t) { return part.name_bound() > 0; },
      [&](const Head& head, uint32_t depth) -> std::optional<Term> {
        for (size_t i = 0; i < names.size(); ++i) {
          if (names[i].head() != head) continue;
          return Leaf(Kind::kBound, depth + names.size() - 1 - i, head.type);
        }
        return std::nullopt;
      });
  for (size_t i = names.size(); i-- > 0;) {
    function = Binder(Kind::kLambda, names[i].head().type, function);
  }
  return function;
}

std::optional<Term> Unbind(const Term& body) {
  if (Uses(body, 0)) return std::nullopt;
  return Instantiate(body, {&body, 1});
}

Term DropUnused(Kind kind, const Term& term) {
  if (!term.Is(kind)) return term;
  const Term body = DropUnused(kind, term.body());
  return Unbind(body).value_or(Term(term.head(), {body}));
}

Term EtaShort(const Term& term) {
  if (!AnySubterm(term, [](const Term& part) { return part.Is(Kind::kLambda); })) return term;
  std::vector<Term> arguments;
  arguments.reserve(term.arguments().size());
  for (const Term& argument : term.arguments()) arguments.push_back(EtaShort(argument));
  if (term.Is(Kind::kLambda) && !arguments[0].is_binder() && TypeOf(term).base() != Base::kGoal) {
    std::vector<Term> spine = arguments[0].arguments();
    if (!spine.empty() && spine.back() == Leaf(Kind::kBound, 0, {})) {
      spine.pop_back();
      if (std::optional<Term> shorter = Unbind(Term(arguments[0].head(), spine))) return *shorter;
    }
  }
  return Term(term.head(), std::move(arguments));
}

bool AnySubterm(const Term& term, const std::function<bool(const Term&)>& wanted) {
  return wanted(term) || std::ranges::any_of(term.arguments(), [&](const Term& argument) {
           return AnySubterm(argument, wanted);
         });
}

Term Canonical(const Term& term, std::vector<Term>& variables) {
  return ReplaceVariables(term, [&](const Head& head) {
    const size_t position = std::ranges::find(variables, head, &Term::head) - variables.begin();
    if (position == variables.size()) variables.emplace_back(head);
    return Leaf(Kind::kVariable, position, head.type);
  });
}

std::string Key(const Term& term) {
  std::string key;
  AppendKey(term, key);
  return key;
}

}  // namespace holt::generated
