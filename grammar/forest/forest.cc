#include "grammar/forest/forest.h"

#include <algorithm>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "support/diagnostic.h"
#include "support/stack.h"

namespace holt::grammar {
namespace {

constexpr Term kBlank = Term::Constant(Symbol::kNone);

}  // namespace

Forest::Forest(Interner& terms, Symbol hole)
    : terms_(terms), hole_(hole), meter_(terms.limits().memory(), [this] { return bytes(); }) {}

size_t Forest::bytes() const {
  return nodes_.bytes() + alternatives_.bytes() + children_.size() * sizeof(Child);
}

std::span<const Forest::Child> Forest::children(AlternativeId id) const {
  const size_t end =
      alternatives_.contains(After(id)) ? alternatives_[After(id)].first_child : children_.size();
  return std::span(children_).first(end).subspan(alternatives_[id].first_child);
}

NodeId Forest::ChildAt(AlternativeId id, uint32_t position) const {
  const std::span<const Child> all = children(id);
  const auto found = std::ranges::partition_point(
      all, [&](const Child& child) { return child.position < position; });
  HOLT_ASSERT(found != all.end() && found->position == position);
  return found->node;
}

NodeId Forest::AddNode(const Node& node) {
  HOLT_ASSERT(node.first == AlternativeId::kNone);
  nodes_.push_back(node);
  return Before(nodes_.next_id());
}

bool Forest::AddAlternative(NodeId node, Term components, std::span<Child> children) {
  absl::InlinedVector<std::pair<uint32_t, size_t>, 8> holes;
  ForEachHole(components,
              [&](Hole hole) { holes.emplace_back(hole.position(), hole.component()); });
  std::ranges::sort(holes);
  copies_ = copies_ || std::ranges::adjacent_find(holes) != holes.end();
  if (copies_ && has_blanks_) return false;
  holes.erase(std::unique(holes.begin(), holes.end()), holes.end());
  auto hole = holes.begin();
  for (Child& child : children) {
    size_t count = 0;
    for (; hole != holes.end() && hole->first == child.position; ++hole) ++count;
    child.has_holes = count > 0;
    if (count > 0 && count < alternatives_[nodes_[child.node].first].components.arity())
      return false;
  }
  HOLT_ASSERT(hole == holes.end());

  if (std::max(alternatives_.size(), children_.size() + children.size()) >= UINT32_MAX - 1) {
    throw Error(ErrorCode::kLimit, "the parse forest is too large");
  }
  const AlternativeId id = alternatives_.next_id();
  alternatives_.push_back(
      {components, AlternativeId::kNone, static_cast<uint32_t>(children_.size())});
  children_.insert(children_.end(), children.begin(), children.end());
  Node& owner = nodes_[node];
  (owner.first == AlternativeId::kNone ? owner.first : alternatives_[owner.last].next) = id;
  owner.last = id;
  return true;
}

NodeId Forest::AddFirstOnly(NodeId node) {
  const Term tree = FirstTree(node);
  Node copy = nodes_[node];
  copy.first = copy.last = AlternativeId::kNone;
  const NodeId id = AddNode(copy);
  [[maybe_unused]] const bool added = AddAlternative(id, tree, {});
  HOLT_ASSERT(added);
  return id;
}

Term Forest::Template(Term components, Terms scopes, size_t shared) {
  if (std::ranges::all_of(scopes, [&](Term scope) { return scope.family() == hole_; }))
    return components;
  std::vector<bool> seen(scopes.size());
  std::fill_n(seen.begin(), shared, true);
  // Rewriter::Run would visit a large subterm once, however often it occurs.
  for (std::vector pending = {components}; !pending.empty();) {
    const Term term = pending.back();
    pending.pop_back();
    if (term.is_interned_ground() || IsHole(term)) continue;
    if (term.is_slot() ? seen[term.slot()] : term.head().is_slot()) return {};
    if (term.is_slot()) seen[term.slot()] = has_blanks_ = true;
    pending.insert(pending.end(), term.arguments().begin(), term.arguments().end());
  }
  return terms_.rewriter().Run(
      components,
      [&](Term& part, uint32_t) {
        if (part.is_slot()) part = kBlank;
        return !part.is_interned_ground() && !IsHole(part);
      },
      [&](Term node, Terms arguments) { return terms_.Rebuild(node, arguments); });
}

Term Forest::WithVariables(Term tree) {
  uint32_t count = 0;
  return has_blanks_ ? NumberBlanks(tree, count) : tree;
}

Term Forest::NumberBlanks(Term term, uint32_t& count) {
  if (term == kBlank) return Term::Slot(count++);
  if (!term.has_arguments()) return term;
  if (StackIsLow()) return OnFreshStack([&] { return NumberBlanks(term, count); });
  terms_.limits().Poll();
  absl::InlinedVector<Term, 4> arguments(term.arguments().begin(), term.arguments().end());
  for (Term& argument : arguments) argument = NumberBlanks(argument, count);
  return terms_.Rebuild(term, arguments);
}

Term Forest::NewHole(Heap& heap, uint32_t position, size_t component, Term parameters) const {
  return heap.Node(hole_, {heap.NewVariable(Term::Unbound(0, hole_)), Term::SmallInteger(position),
                           Term::SmallInteger(static_cast<int64_t>(component)), parameters});
}

Term Forest::StoredHole(uint32_t position, size_t component) const {
  return terms_.Node(hole_, {Term::Slot(0), Term::SmallInteger(position),
                             Term::SmallInteger(static_cast<int64_t>(component)), kEmptyList});
}

Term Forest::Parameters(Level level) {
  while (parameters_.size() <= level) {
    const Term newest = Term::Parameter(static_cast<Level>(parameters_.size() - 1));
    parameters_.push_back(terms_.Node(Symbol::kCons, {newest, parameters_.back()}));
  }
  return parameters_[level];
}

void Forest::ForEachHole(Term term, absl::FunctionRef<void(Hole)> visit) const {
  terms_.rewriter().Visit(term, [&](Term part) {
    if (!part.has_arguments() || part.is_interned_ground()) return false;
    if (!IsHole(part)) return true;
    visit(Hole(part));
    return false;
  });
}

Term Forest::Rename(Term term, Term parameters) {
  if (term.level_needed() == 0 || parameters == Parameters(parameters.level_needed())) return term;
  std::vector<Term> values;
  for (; parameters != kEmptyList; parameters = parameters.argument(1)) {
    values.push_back(parameters.argument(0));
  }
  std::ranges::reverse(values);
  Level unchanged = 0;
  while (unchanged < values.size() && values[unchanged] == Term::Parameter(unchanged)) ++unchanged;
  return terms_.rewriter().Run(
      term,
      [&](Term& part, uint32_t depth) {
        if (part.level_needed() <= unchanged) return false;
        if (!part.is_parameter()) return true;
        HOLT_ASSERT(part.level() < values.size());
        part = terms_.Shift(values[part.level()], static_cast<int32_t>(depth));
        return false;
      },
      [&](Term node, Terms arguments) { return terms_.Rebuild(node, arguments); });
}

Term Forest::Fill(Term term, absl::FunctionRef<Term(uint32_t)> tuple_at) {
  return terms_.rewriter().Run(
      term,
      [&](Term& part, uint32_t) {
        if (!part.has_arguments() || part.is_interned_ground()) return false;
        if (!IsHole(part)) return true;
        const Hole hole(part);
        if (const Term tuple = tuple_at(hole.position()); !tuple.is_null()) {
          part = Rename(tuple.argument(hole.component()), hole.parameters());
        }
        return false;
      },
      [&](Term node, Terms arguments) { return terms_.Rebuild(node, arguments); });
}

// The children of a first alternative are older than its node, so this ends.
Term Forest::FirstTree(NodeId node) {
  absl::InlinedVector<NodeId, 8> pending = {node};
  while (nodes_[node].first_tree.is_null()) {
    terms_.limits().Poll();
    Node& next = nodes_[pending.back()];
    const size_t height = pending.size();
    for (const Child& child : children(next.first)) {
      if (child.has_holes && nodes_[child.node].first_tree.is_null()) pending.push_back(child.node);
    }
    if (pending.size() > height) continue;
    next.first_tree = Fill(alternatives_[next.first].components, [&](uint32_t position) {
      return nodes_[ChildAt(next.first, position)].first_tree;
    });
    pending.pop_back();
  }
  return nodes_[node].first_tree;
}

}  // namespace holt::grammar
