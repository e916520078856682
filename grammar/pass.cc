#include "grammar/pass.h"

#include <algorithm>
#include <string>

#include "absl/container/inlined_vector.h"
#include "support/check.h"
#include "support/escape.h"
#include "term/freeze.h"

namespace holt::grammar {
namespace {

template <typename Id = uint32_t>
Id NumberIn(Term term) {
  return static_cast<Id>(Dereference(term).small_integer());
}

bool Give(const BuiltinCall& call, size_t argument, uint32_t number) {
  return call.unifier.Unify(call.arguments[argument], Term::SmallInteger(number));
}

}  // namespace

Pass::Pass(const Setting& setting, const Search& search, PassOptions options)
    : setting_(setting),
      search_(search),
      options_(std::move(options)),
      forest_(setting.program.terms(), setting.hole),
      has_binder_(std::ranges::any_of(
          setting.grammar.items, [](const Item& item) { return item.kind == Item::Kind::kPi; })),
      frontier_(setting.input, setting.grammar.lexicon, options_.explanation),
      meter_(setting.program.limits().memory(), [this] {
        return cells_.bytes() + later_nodes_.capacity() * sizeof(*later_nodes_.begin());
      }) {
  // With a cut, withholding an answer could add parses.
  if (setting.grammar.has_cut()) options_.width = kUnbounded;
}

bool Pass::Token(const BuiltinCall& call) {
  const Mode& mode = setting_.modes[NumberIn<ModeId>(call.arguments[0])];
  const uint32_t from = NumberIn(call.arguments[2]);
  if (!frontier_.Take(NumberIn<TokenKind>(call.arguments[1]), from,
                      mode.role == Role::kLookahead)) {
    return false;
  }
  const uint32_t position = frontier_.Real(from);
  if (frontier_.taken() && options_.explanation->substitute) throw SubstituteTaken();
  return Give(call, 3, position + 1) &&
         (call.arguments.size() == 4 ||
          call.unifier.Unify(call.arguments[4], setting_.input.ValueAt(position)));
}

bool Pass::Forbid(const BuiltinCall& call) {
  const std::optional<uint32_t> to = frontier_.Forbid(
      setting_.grammar.items[NumberIn<ItemId>(call.arguments[1])], NumberIn(call.arguments[2]),
      setting_.modes[NumberIn<ModeId>(call.arguments[0])].role == Role::kLookahead);
  return to && Give(call, 3, *to);
}

bool Pass::Place(const BuiltinCall& call) {
  // Only a lookahead that has read a substitute goes past the last token.
  const auto position = [&](size_t argument) {
    return std::min(frontier_.Real(NumberIn(call.arguments[argument])),
                    static_cast<uint32_t>(setting_.input.tokens().size() - 1));
  };
  const auto [begin, end] = setting_.input.PointsOf(position(0), position(1));
  return Give(call, 2, begin.line) && Give(call, 3, begin.column) && Give(call, 4, end.line) &&
         Give(call, 5, end.column);
}

bool Pass::Filters(uint32_t position, const Mode& mode) {
  frontier_.Reach(position, mode.role == Role::kLookahead);
  return setting_.filter != nullptr && !frontier_.IsExplained(position);
}

bool Pass::Enter(const BuiltinCall& call) {
  const Terms arguments = call.arguments;
  const std::optional<ModeId> id =
      setting_.modes.Callee(NumberIn<ModeId>(arguments[1]), NumberIn<ItemId>(arguments[0]));
  if (!id) return false;
  const Mode& mode = setting_.modes[*id];
  const uint32_t from = NumberIn(arguments[2]);
  if (Filters(from, mode) && !setting_.filter->First(mode.nonterminal)
                                  .MayHold(frontier_.KindAt(from), setting_.grammar.lexicon)) {
    return false;
  }
  for (size_t i = 4; i < arguments.size(); i += 3) {
    if (mode.uses[NumberIn(arguments[i])] != Use::kInspected) continue;
    if (!call.unifier.Unify(arguments[i + 1], arguments[i + 2])) return false;
  }
  return Give(call, 3, Number(*id));
}

bool Pass::Leave(const BuiltinCall& call) {
  const Terms arguments = call.arguments;
  const auto item = NumberIn<ItemId>(arguments[0]);
  const Site& site = setting_.flow.sites[item];
  const Mode& mode = setting_.modes[NumberIn<ModeId>(arguments[1])];
  const auto node = NumberIn<NodeId>(arguments[2]);
  const Operator::Operand& left = setting_.grammar.rules[site.rule].op.left;
  if (left.call != nullptr && left.call->id == item && forest_[node].spine < left.least)
    return false;
  if (site.committed && mode.role != Role::kShape &&
      !Give(call, 3, Number(forest_.AddFirstOnly(node)))) {
    return false;
  }

  Heap& heap = call.unifier.heap();
  for (size_t i = 4; i < arguments.size(); i += 3) {
    const uint32_t position = NumberIn(arguments[i]);
    const Use use = mode.uses[position];
    if (use == Use::kDropped || (use == Use::kInspected && !site.arguments[position].fresh))
      continue;
    Term value = arguments[i + 1];
    if (use == Use::kPacked) {
      const auto component =
          std::count(mode.uses.begin(), mode.uses.begin() + position, Use::kPacked);
      value = forest_.NewHole(heap, site.position, static_cast<size_t>(component), value);
    }
    if (!call.unifier.Unify(arguments[i + 2], value)) return false;
  }
  return true;
}

bool Pass::Open(const BuiltinCall& call) {
  const Mode& mode = setting_.modes[NumberIn<ModeId>(call.arguments[0])];
  const size_t arity = mode.uses.size();
  for (size_t i = 0; i < arity; ++i) {
    if (mode.uses[i] != Use::kInspected) continue;
    if (!call.unifier.Unify(call.arguments[3 + arity + i], call.arguments[3 + i])) return false;
  }
  const uint32_t from = NumberIn(call.arguments[1]);
  return !Filters(from, mode) || Give(call, 2, Number(frontier_.KindAt(from)));
}

Pass::Answer Pass::Freeze(const BuiltinCall& call, const Mode& mode, Precedence spine) {
  Interner& terms = setting_.program.terms();
  Freezer freezer(call.unifier.heap(), terms);
  const auto tuple = [&](Use use) {
    absl::InlinedVector<Term, 4> values;
    for (size_t i = 0; i < mode.uses.size(); ++i) {
      if (mode.uses[i] == use)
        values.push_back(freezer.Freeze(call.arguments[5 + mode.uses.size() + i]));
    }
    return terms.Node(Symbol::kRecord, values);
  };
  Answer answer;
  answer.key = answer.inspected = tuple(Use::kInspected);
  if (spine != kClosed || !freezer.scopes().empty() || frontier_.explains()) {
    // With the scopes of its variables, and the end, which may be an alias.
    absl::InlinedVector<Term, 4> parts = {answer.inspected, Term::SmallInteger(spine),
                                          Dereference(call.arguments[2])};
    for (const Term scope : freezer.scopes()) parts.push_back(Term::SmallInteger(scope.level()));
    answer.key = terms.Node(Symbol::kAs, parts);
  }
  const size_t shared = freezer.scopes().size();
  answer.components = tuple(Use::kPacked);
  answer.is_plain = !open_assumptions_ && call.unifier.postponed() == kEmptyList;
  if (!answer.components.has_arguments()) return answer;
  if (!answer.is_plain) throw CannotPack();
  if (freezer.scopes().empty()) return answer;
  answer.components = forest_.Template(answer.components, freezer.scopes(), shared);
  // A variable under a binder would have to be applied to the names around it.
  if (answer.components.is_null() || (forest_.has_blanks() && has_binder_)) throw CannotPack();
  return answer;
}

uint64_t Pass::WidthAt(uint32_t end, const Mode& mode) const {
  // Answers that the next token ruled out before may be endless, and only a message depends on
  // them.
  constexpr uint64_t kExplainedWidth = 256;
  if (frontier_.IsExplained(end)) return std::min(options_.width, kExplainedWidth);
  // A lookahead must find all that there is.
  return mode.role == Role::kReading ? options_.width : kUnbounded;
}

bool Pass::Pack(const BuiltinCall& call) {
  const auto mode_id = NumberIn<ModeId>(call.arguments[0]);
  const Mode& mode = setting_.modes[mode_id];
  const uint32_t to = NumberIn(call.arguments[2]);
  const Terms parts = Dereference(call.arguments[3]).arguments();
  const Operator& op = setting_.grammar.rules[NumberIn<RuleId>(parts[0])].op;
  Precedence spine = kClosed;
  if (op.right.call != nullptr) {
    const Term operand = parts[1 + setting_.flow.sites[op.right.call->id].position];
    spine = std::min(op.precedence, forest_[NumberIn<NodeId>(operand)].spine);
  }
  if (Filters(to, mode) && !setting_.filter->Follow(mode.nonterminal, spine)
                                .MayHold(frontier_.KindAt(to), setting_.grammar.lexicon)) {
    return false;
  }

  const CallId caller{search_.running_entry()};
  Cell& cell = cells_.At(caller, frontier_.Real(to));
  const bool is_full = cell.node_count >= WidthAt(to, mode);
  // Interning takes memory, so an answer that can add nothing is dropped unseen.
  if (is_full && lossy_ && !mode.packs()) return false;
  const Answer answer = Freeze(call, mode, spine);
  NodeId node = answer.key == cell.first_key ? cell.first : NodeId::kNone;
  if (node == NodeId::kNone && cell.node_count > 1) {
    const auto later = later_nodes_.find({&cell, answer.key});
    if (later != later_nodes_.end()) node = later->second;
  }
  const bool is_new = node == NodeId::kNone;
  if (is_new && is_full) {
    lossy_ = true;
    return false;
  }
  if (is_new) {
    node = forest_.AddNode({mode_id, caller, frontier_.Real(NumberIn(call.arguments[1])),
                            frontier_.Real(to), spine, answer.inspected});
    if (cell.node_count++ == 0) {
      cell.first = node;
      cell.first_key = answer.key;
    } else {
      later_nodes_.emplace(std::pair(&cell, answer.key), node);
    }
  }

  // A call in a branch that was not taken, or under `not`, has no node.
  absl::InlinedVector<Forest::Child, 4> children;
  for (uint32_t i = 1; i < parts.size(); ++i) {
    if (Dereference(parts[i]).is_small_integer())
      children.push_back({NumberIn<NodeId>(parts[i]), i - 1, false});
  }
  if (!forest_.AddAlternative(node, answer.components, children)) throw CannotPack();
  ++cell.alternative_count;
  WatchGrowth(cell);
  return (is_new || !answer.is_plain) && Publish(call, mode, node);
}

bool Pass::Publish(const BuiltinCall& call, const Mode& mode, NodeId node) {
  for (size_t i = 0; i < mode.uses.size(); ++i) {
    if (mode.uses[i] == Use::kInspected) continue;
    const Term value = mode.uses[i] == Use::kPacked ? forest_.Parameters(call.level) : kEmptyList;
    if (!call.unifier.Unify(call.arguments[5 + i], value)) return false;
  }
  return Give(call, 4, Number(node));
}

// A goal may have endless solutions, arguments may grow without end, and ambiguity takes cubic
// time. A small forest is finished all the same, so that its smallest ambiguity is known.
void Pass::WatchGrowth(const Cell& cell) {
  constexpr uint32_t kManyInCell = 1024;
  const size_t many = 100'000 + 16 * setting_.input.tokens().size();
  if (cell.alternative_count < kManyInCell && forest_.alternative_count() < many) return;
  if (!options_.checkpoint || forest_.alternative_count() < next_checkpoint_) return;
  next_checkpoint_ = 2 * forest_.alternative_count();
  options_.checkpoint();
}

bool Pass::NoteAssumption(const BuiltinCall& call) {
  if (open_assumptions_) return true;
  Freezer freezer(call.unifier.heap(), setting_.program.terms());
  freezer.Freeze(call.arguments[0]);
  open_assumptions_ = !freezer.variables().empty();
  return true;
}

bool Pass::CheckDispatch(const BuiltinCall& call) {
  Program& program = setting_.program;
  const Grammar& grammar = setting_.grammar;
  Heap& heap = call.unifier.heap();
  const Term item = heap.HeadNormal(call.arguments[1]);
  const std::string_view name = program.symbols().name(item.symbol());
  if (program.symbols().is_string(item.symbol())
          ? name.empty() || grammar.lexicon.FindLiteral(name)
          : grammar.dispatched.contains(NameAndArity(name, item.arity()))) {
    return true;
  }
  const Term stored = Freezer(heap, program.terms()).Freeze(item);
  throw Error(ErrorCode::kRuntime,
              "this item is " + Abbreviate(program.Show(stored), 60) +
                  ", which is not a nonterminal or a literal that a rule passes as an argument",
              grammar.items[NumberIn<ItemId>(call.arguments[0])].source->at.place());
}

bool Pass::IsLambda(const BuiltinCall& call) {
  return EtaShort(call.unifier.heap(), setting_.program.terms(), call.arguments[0]).is_lambda();
}

}  // namespace holt::grammar
