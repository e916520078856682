#include "lf/metatheory/clause.h"

#include <algorithm>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "absl/strings/str_cat.h"
#include "lf/modes/mode_report.h"
#include "lf/syntax/clause_parts.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

constexpr size_t kLongestTerm = 600;

const Binding* Bind(Store& store, const Binding* context, const Expr* binder, bool is_parameter) {
  return store.New(
      Local{{context, binder->domain(), binder->binder(), DepthOf(context) + 1}, is_parameter});
}

class ClauseOpener {
 public:
  ClauseOpener(Store& store, Symbol source, std::vector<Clause>& clauses)
      : store_(store), source_(source), clauses_(clauses) {}

  // `type` lives in `context`.
  void Open(const Expr* type, const Binding* context, const Path* path, bool is_assumption);

 private:
  Goal OpenGoal(const Expr* type, const Binding* context, const Path* path);

  Store& store_;
  Symbol source_;
  std::vector<Clause>& clauses_;
};

void ClauseOpener::Open(const Expr* type, const Binding* context, const Path* path,
                        bool is_assumption) {
  if (StackIsLow()) return OnFreshStack([&] { Open(type, context, path, is_assumption); });
  store_.limits().Poll();
  struct Premise {
    const Expr* type;
    uint32_t depth;
    uint32_t position;
  };
  absl::InlinedVector<Premise, 16> premises;
  const uint32_t outer_depth = DepthOf(context);
  for (uint32_t position = 0; type->is_function_type(); type = type->body(), ++position) {
    if (type->binds()) {
      context = Bind(store_, context, type, false);
    } else {
      premises.push_back({type->domain(), DepthOf(context), position});
    }
  }
  const std::span<Goal> goals = store_.NewObjects<Goal>(premises.size());
  clauses_.push_back({source_, path, is_assumption, context, outer_depth, type, goals});
  for (size_t i = 0; i < goals.size(); ++i) {
    const Premise& premise = premises[goals.size() - 1 - i];
    goals[i] = OpenGoal(store_.Shift(premise.type, DepthOf(context) - premise.depth), context,
                        store_.New(Path{path, premise.position}));
  }
}

Goal ClauseOpener::OpenGoal(const Expr* type, const Binding* context, const Path* path) {
  Goal goal{type, 0, context, type, path};
  for (; goal.atom->is_function_type(); ++goal.hypotheses) {
    if (!goal.atom->binds()) {
      Open(goal.atom->domain(), goal.context, store_.New(Path{path, goal.hypotheses}), true);
    }
    goal.context = Bind(store_, goal.context, goal.atom, true);
    goal.atom = store_.Under(goal.atom);
  }
  return goal;
}

// A hypothesis of a block.
struct BlockClause {
  Symbol label;
  const Binding* context;
  uint32_t variables;  // How many bindings of `context` come before its parameters.
  const Expr* type;
};

std::vector<BlockClause> BlockClauses(Theory& theory, const World& world, Symbol family) {
  std::vector<BlockClause> clauses;
  for (const Block* block : world) {
    const auto is_clause = [&](const BlockParameter& entry) { return entry.predicate == family; };
    if (std::ranges::none_of(block->parameters, is_clause)) continue;
    const Binding* context = nullptr;
    uint32_t variables = 0;
    const Expr* binder = block->binders;
    for (size_t i = 0; binder->is_function_type(); binder = binder->body(), ++i) {
      const bool is_parameter = i >= block->some_count;
      if (is_parameter && is_clause(block->parameters[i - block->some_count])) {
        clauses.push_back({block->label, context, variables, binder->domain()});
      }
      if (!binder->binds()) continue;
      context = Bind(theory.store(), context, binder, is_parameter);
      if (!is_parameter) ++variables;
    }
  }
  return clauses;
}

[[noreturn]] void FailMode(Theory& theory, const ModeTable& table, Symbol source,
                           const ModeFault& fault, ErrorCode code) {
  Error error = ReportModeFault(theory.signature(), table, theory.signature()[source], fault);
  error.diagnostic().code = code;
  throw std::move(error);
}

}  // namespace

const Local& LocalAt(const Binding* context, uint32_t index) {
  HOLT_ASSERT(index < DepthOf(context));
  for (; index > 0; --index) context = context->outer;
  return *static_cast<const Local*>(context);
}

void AddStaticClauses(Theory& theory, Symbol family, std::vector<Clause>& clauses) {
  for (const Symbol constant : theory.signature().clauses(family)) {
    ClauseOpener(theory.store(), constant, clauses)
        .Open(theory.signature()[constant].type, nullptr, nullptr, false);
  }
}

void AddBlockClauses(Theory& theory, const World& world, Symbol family,
                     std::vector<Clause>& clauses) {
  for (const BlockClause& clause : BlockClauses(theory, world, family)) {
    ClauseOpener(theory.store(), clause.label, clauses)
        .Open(clause.type, clause.context, nullptr, true);
  }
}

void CheckStaticModes(Theory& theory, const ModeTable& table, Symbol family, ErrorCode code) {
  ModeChecker checker(theory.store(), table);
  for (const Symbol clause : theory.signature().clauses(family)) {
    if (const auto fault = checker.Check(theory.signature()[clause].type)) {
      FailMode(theory, table, clause, *fault, code);
    }
  }
}

void CheckBlockModes(Theory& theory, const ModeTable& table, Symbol family, ErrorCode code) {
  for (const BlockClause& clause : BlockClauses(theory, theory.FactsOf(family).world, family)) {
    const ModeChecker::Outside outside = {clause.variables,
                                          DepthOf(clause.context) - clause.variables};
    if (const auto fault = ModeChecker(theory.store(), table).Check(clause.type, outside)) {
      FailMode(theory, table, clause.label, *fault, code);
    }
  }
}

Printer MessagePrinter(const Theory& theory) {
  Printer printer(theory.signature());
  printer.set_length_limit(kLongestTerm);
  return printer;
}

Error FaultIn(Theory& theory, Symbol source, const Path* path, ErrorCode code,
              const std::string& message) {
  const Constant& constant = theory.signature()[source];
  const bool is_block = constant.role == Constant::Role::kBlock;
  Span span = constant.origin.span;
  if (!is_block) {
    std::vector<uint32_t> positions;
    for (; path != nullptr; path = path->outer) positions.push_back(path->position);
    std::ranges::reverse(positions);
    Parser parser(*constant.origin.file, theory.signature(), span.begin);
    if (const Syntax* part = FindPart(parser, constant, positions)) span = ConclusionOf(part)->span;
  }
  return {code, absl::StrCat(is_block ? "in block " : "in ", theory.Quoted(source), ", ", message),
          constant.origin.file->PlaceOf(span)};
}

}  // namespace holt::lf
