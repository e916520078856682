#include "lf/metatheory/worlds.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/strings/str_cat.h"
#include "lf/metatheory/clause.h"
#include "lf/reconstruct/simple_types.h"
#include "lf/syntax/parser.h"
#include "lf/terms/telescope.h"
#include "lf/terms/unifier.h"

namespace holt::lf {
namespace {

// Reads the last bindings of a context as a sequence of blocks. As in Twelf, a hypothesis that is
// not subordinate to the family may be passed over, but no part of a block may be missing.
class BlockParser {
 public:
  BlockParser(Theory& theory, const Binding* context, uint32_t count, Symbol family);

  bool Fits(const World& world);
  // After a failure: the first hypothesis that no reading gets past. If a block was left
  // unfinished, it is their number.
  uint32_t farthest() const { return farthest_; }
  // The block that was being read there, if any, and the type that it wanted next.
  const Block* open_block() const { return open_block_; }
  std::string wanted() const { return wanted_; }
  void set_explains() { explains_ = true; }

 private:
  // Where an instance of `block` ends that starts at hypothesis `start`.
  std::optional<uint32_t> ReadBlock(const Block& block, uint32_t start);
  const Expr* TypeOf(uint32_t hypothesis);
  uint32_t count() const { return bindings_.size(); }

  Theory& theory_;
  Store& store_;
  const Binding* context_;
  absl::InlinedVector<const Binding*, 8> bindings_;
  absl::InlinedVector<const Expr*, 8> types_;  // In context_, once needed.
  absl::InlinedVector<bool, 8> matters_;
  Unifier unifier_;
  bool explains_ = false;
  uint32_t farthest_ = 0;
  const Block* open_block_ = nullptr;
  std::string wanted_;
};

BlockParser::BlockParser(Theory& theory, const Binding* context, uint32_t count, Symbol family)
    : theory_(theory),
      store_(theory.store()),
      context_(context),
      bindings_(count),
      types_(count),
      matters_(count),
      unifier_(theory.signature()) {
  for (uint32_t i = count; i-- > 0; context = context->outer) {
    bindings_[i] = context;
    matters_[i] = theory.IsBelow(theory.FamilyOf(context->type), family);
  }
}

const Expr* BlockParser::TypeOf(uint32_t hypothesis) {
  const Expr*& type = types_[hypothesis];
  if (type == nullptr) type = store_.Shift(bindings_[hypothesis]->type, count() - hypothesis);
  return type;
}

bool BlockParser::Fits(const World& world) {
  absl::InlinedVector<bool, 8> is_reached(count() + 1);
  is_reached[0] = true;
  for (uint32_t start = 0; start < count() && !is_reached[count()]; ++start) {
    if (!is_reached[start]) continue;
    if (start > farthest_) {
      farthest_ = start;
      open_block_ = nullptr;
    }
    if (!matters_[start]) is_reached[start + 1] = true;
    for (size_t i = 0; i < world.size() && !is_reached[count()]; ++i) {
      if (const auto end = ReadBlock(*world[i], start)) is_reached[*end] = true;
    }
  }
  return is_reached[count()];
}

std::optional<uint32_t> BlockParser::ReadBlock(const Block& block, uint32_t start) {
  const Signature& signature = theory_.signature();
  // A reading that passes over its first hypothesis is also found from the next one.
  if (block.parameters.empty() || signature[block.parameters[0].predicate].declared_family !=
                                      theory_.FamilyOf(bindings_[start]->type)) {
    return std::nullopt;
  }
  // The variables of the block may mention only what is bound before it.
  Telescope before(signature, block.binders, block.some_count);
  Telescope rest(signature, block.binders, block.some_count + block.parameters.size());
  for (size_t i = 0; i < block.some_count; ++i) {
    const Expr* value = SimpleTypes(signature).NewObject(before.Domain(), bindings_[start]->outer);
    before.Supply(value);
    rest.Supply(store_.Shift(value, count() - start));
  }
  const size_t postponed = unifier_.postponed();
  uint32_t next = start;
  for (size_t entry = 0; entry < block.parameters.size(); ++entry) {
    const Expr* wanted = rest.Domain();
    for (; next == count() || !unifier_.Extend(context_, wanted, TypeOf(next)); ++next) {
      if (next < count() && !matters_[next]) continue;
      if (explains_ && entry > 0 && next >= farthest_) {
        farthest_ = next;
        open_block_ = &block;
        wanted_ = MessagePrinter(theory_).Print(wanted, context_);
      }
      return std::nullopt;
    }
    rest.Supply(store_.Bound(count() - 1 - next++));
  }
  return unifier_.postponed() == postponed ? std::optional(next) : std::nullopt;
}

bool IsSubsumed(Theory& theory, const Block& block, const World& world, Symbol family) {
  const auto matters = [&](const BlockParameter& parameter) {
    return theory.IsBelow(theory.signature()[parameter.predicate].declared_family, family);
  };
  if (std::ranges::find(world, &block) != world.end()) return true;
  if (std::ranges::none_of(block.parameters, matters)) return true;
  Store& store = theory.store();
  const Store::Scope scope(store);
  const Binding* context = nullptr;
  for (const Expr* rest = block.binders; rest->is_function_type(); rest = store.Under(rest)) {
    context = store.Extend(context, rest->binder(), rest->domain());
  }
  return BlockParser(theory, context, block.parameters.size(), family).Fits(world);
}

[[noreturn]] void FailGoal(Theory& theory, const Clause& clause, const Goal& goal,
                           const World& world, std::vector<Note> notes) {
  BlockParser parser(theory, goal.context, goal.hypotheses, goal.family());
  parser.set_explains();
  parser.Fits(world);
  const std::string of_world = absl::StrCat(" of the world of ", theory.Quoted(goal.family()));
  const Path path = {goal.path, parser.farthest()};
  const bool ends_early = path.position == goal.hypotheses;
  std::string message =
      absl::StrCat("the assumptions of this premise end inside a block", of_world);
  if (!ends_early) {
    const Binding& misfit = LocalAt(goal.context, goal.hypotheses - 1 - path.position);
    message = absl::StrCat("the assumption ",
                           Quote(MessagePrinter(theory).Print(misfit.type, misfit.outer)),
                           " fits no block", of_world);
  }
  Error error =
      FaultIn(theory, clause.source, ends_early ? goal.path : &path, ErrorCode::kWorlds, message);
  if (const Block* block = parser.open_block()) {
    notes.insert(notes.begin(), {theory.signature()[block->label].origin.place(),
                                 absl::StrCat("block ", theory.Quoted(block->label),
                                              " goes on with ", Quote(parser.wanted()))});
  }
  error.diagnostic().notes = std::move(notes);
  throw std::move(error);
}

void CheckGoal(Theory& theory, const Clause& clause, const Goal& goal, const World& world,
               bool is_recursive) {
  const Symbol callee = goal.family();
  const Facts& facts = theory.FactsOf(callee);
  const auto declared_here = [&] {
    if (is_recursive) return std::vector<Note>();
    return std::vector<Note>{{facts.world_origin.place(), "that world is declared here"}};
  };
  if (!is_recursive) {
    if (!theory.Use(facts.has_world)) {
      throw FaultIn(theory, clause.source, goal.path, ErrorCode::kWorlds,
                    absl::StrCat(theory.Quoted(callee), " is used, but has no %worlds"));
    }
    if (const Block* block = FindUnsubsumed(theory, world, callee)) {
      Error error = FaultIn(theory, clause.source, goal.path, ErrorCode::kWorlds,
                            absl::StrCat(theory.Quoted(callee), " may be called under block ",
                                         theory.Quoted(block->label), ", which its world lacks"));
      error.diagnostic().notes = declared_here();
      throw std::move(error);
    }
  }
  if (goal.hypotheses == 0) return;
  const Store::Scope scope(theory.store());
  const World& wanted = is_recursive ? world : facts.world;
  if (!BlockParser(theory, goal.context, goal.hypotheses, callee).Fits(wanted)) {
    FailGoal(theory, clause, goal, wanted, declared_here());
  }
}

}  // namespace

bool FitsWorld(Theory& theory, const Binding* context, uint32_t count, Symbol family) {
  const Store::Scope scope(theory.store());
  return BlockParser(theory, context, count, family).Fits(theory.FactsOf(family).world);
}

const Block* FindUnsubsumed(Theory& theory, const World& world, Symbol family) {
  Facts& facts = theory.FactsOf(family);
  for (const Block* block : world) {
    if (facts.subsumed.contains(block)) continue;
    if (!IsSubsumed(theory, *block, facts.world, family)) return block;
    facts.subsumed.insert(block);
  }
  return nullptr;
}

void CheckWorlds(Theory& theory, std::span<const Symbol> families, const World& world) {
  std::vector<Clause> clauses;
  for (const Symbol family : families) {
    AddStaticClauses(theory, family, clauses);
    AddBlockClauses(theory, world, family, clauses);
  }
  for (const Clause& clause : clauses) {
    for (const Goal& goal : clause.premises) {
      CheckGoal(theory, clause, goal, world,
                std::ranges::find(families, goal.family()) != families.end());
    }
  }
}

}  // namespace holt::lf
