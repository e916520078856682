#include "proof/harrop/terms.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/hash/hash.h"
#include "support/check.h"
#include "support/stack.h"

namespace holt::harrop {

struct Store::Walk {
  Filter enters;
  Replacement head;
  uint32_t visited = 0;
  absl::flat_hash_map<std::pair<Term, uint32_t>, Term> results;  // Kept once the term proves large.
};

Term Store::Intern(Node node) {
  const size_t hash = absl::HashOf(node.kind, node.number, node.arguments);
  if (const auto known = by_content_.find({&node, hash}); known != by_content_.end()) {
    return known->term;
  }
  const auto next = static_cast<uint32_t>(node.number + 1);
  if (node.kind == Kind::kBound) node.binders = next;
  if (node.kind == Kind::kParameter) node.parameters = next;
  if (node.kind == Kind::kVariable) node.variables = next;
  node.has_input_pattern = node.symbol() == Symbol::kFlexible || node.symbol() == Symbol::kAs;
  for (const Term argument : node.arguments) {
    node.binders = std::max(node.binders, argument->binders);
    node.parameters = std::max(node.parameters, argument->parameters);
    node.variables = std::max(node.variables, argument->variables);
    node.has_input_pattern |= argument->has_input_pattern;
  }
  if (node.kind == Kind::kLambda && node.binders > 0) --node.binders;
  return by_content_.insert({&nodes_.emplace_back(std::move(node)), hash}).first->term;
}

Term Store::Make(Kind kind, int64_t number, Terms arguments) {
  HOLT_ASSERT(kind != Kind::kLambda);
  return Intern({kind, number, {arguments.begin(), arguments.end()}});
}

Term Store::Lambda(Term body) {
  const TermList& arguments = body->arguments;
  if (body->kind != Kind::kLambda && !arguments.empty() &&
      arguments.back() == Make(Kind::kBound, 0)) {
    const Term function =
        Make(body->kind, body->number, Terms(arguments).first(arguments.size() - 1));
    bool occurs = false;
    const auto enters = [&](Term part, uint32_t depth) { return !occurs && part->binders > depth; };
    Map(function, enters, [&](Term part, uint32_t depth) -> Term {
      occurs |= part->kind == Kind::kBound && part->number == depth;
      return nullptr;
    });
    if (!occurs) return Substitute(function, {}, -1);
  }
  return Intern({Kind::kLambda, 0, {body}});
}

Term Store::Apply(Term function, Terms arguments) {
  while (!arguments.empty() && function->kind == Kind::kLambda) {
    size_t count = 0;
    for (; count < arguments.size() && function->kind == Kind::kLambda; ++count) {
      function = function->arguments[0];
    }
    function = Substitute(function, arguments.first(count), 0);
    arguments = arguments.subspan(count);
  }
  if (arguments.empty()) return function;
  TermList all = function->arguments;
  all.insert(all.end(), arguments.begin(), arguments.end());
  return Intern({function->kind, function->number, std::move(all)});
}

std::vector<Term> Store::Names(uint32_t level) {
  std::vector<Term> names(level);
  for (uint32_t i = 0; i < level; ++i) names[i] = Make(Kind::kParameter, i);
  return names;
}

Term Store::Abstract(Term body, Terms names) {
  if (names.empty()) return body;
  const auto enters = [](Term part, uint32_t) { return part->parameters > 0; };
  body = Map(body, enters, [&](Term part, uint32_t depth) -> Term {
    for (size_t i = 0; part->kind == Kind::kParameter && i < names.size(); ++i) {
      if (names[i]->is_name() && names[i]->number == part->number) {
        return Make(Kind::kBound, static_cast<int64_t>(depth + names.size() - 1 - i));
      }
    }
    return nullptr;
  });
  for (size_t i = 0; i < names.size(); ++i) body = Lambda(body);
  return body;
}

Term Store::Open(Term function) {
  if (function->kind == Kind::kLambda) return function->arguments[0];
  return Apply(Substitute(function, {}, 1), std::array{Make(Kind::kBound, 0)});
}

Term Store::Renumber(Term term, Kind kind) {
  absl::flat_hash_map<uint32_t, int64_t> numbers;
  return Replace(term, kind, [&](uint32_t number) {
    return Make(kind, numbers.try_emplace(number, numbers.size()).first->second);
  });
}

Term Store::Substitute(Term term, Terms values, int32_t shift) {
  if (values.empty() && shift == 0) return term;
  const auto count = static_cast<int64_t>(values.size());
  const auto enters = [](Term part, uint32_t depth) { return part->binders > depth; };
  return Map(term, enters, [&](Term part, uint32_t depth) -> Term {
    const int64_t index = part->number - depth;
    if (part->kind != Kind::kBound || index < 0) return nullptr;
    if (index >= count) return Make(Kind::kBound, part->number - count + shift);
    return Substitute(values[count - 1 - index], {}, static_cast<int32_t>(depth));
  });
}

Term Store::Replace(Term term, Kind kind, absl::FunctionRef<Term(uint32_t)> head) {
  HOLT_ASSERT(kind == Kind::kParameter || kind == Kind::kVariable);
  const auto enters = [&](Term part, uint32_t) {
    return (kind == Kind::kVariable ? part->variables : part->parameters) > 0;
  };
  if (!enters(term, 0)) return term;
  return Map(term, enters, [&](Term part, uint32_t) {
    return part->kind == kind ? head(static_cast<uint32_t>(part->number)) : nullptr;
  });
}

Term Store::Map(Term term, Filter enters, Replacement head) {
  Walk walk{enters, head};
  return MapUnder(term, 0, walk);
}

Term Store::MapUnder(Term term, uint32_t depth, Walk& walk) {
  if (!walk.enters(term, depth)) return term;
  if (StackIsLow()) return OnFreshStack([&] { return MapUnder(term, depth, walk); });
  limits_.Poll();
  constexpr uint32_t kLarge = 64;
  const bool remembers = !term->arguments.empty() && ++walk.visited > kLarge;
  if (remembers) {
    const auto known = walk.results.find(std::pair(term, depth));
    if (known != walk.results.end()) return known->second;
  }
  const bool binds = term->kind == Kind::kLambda;
  const Term head = binds ? nullptr : walk.head(term, depth);
  TermList arguments = term->arguments;
  for (Term& argument : arguments) argument = MapUnder(argument, depth + (binds ? 1 : 0), walk);
  const Term result = head != nullptr                ? Apply(head, arguments)
                      : arguments == term->arguments ? term
                      : binds                        ? Lambda(arguments[0])
                                                     : Make(term->kind, term->number, arguments);
  if (remembers) walk.results.emplace(std::pair(term, depth), result);
  return result;
}

}  // namespace holt::harrop
