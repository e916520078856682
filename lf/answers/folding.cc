#include "lf/answers/folding.h"

#include <algorithm>
#include <vector>

#include "lf/reconstruct/simple_types.h"
#include "lf/terms/telescope.h"
#include "lf/terms/unifier.h"
#include "proof/replay/replay.h"
#include "support/check.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

constexpr uint64_t kAllowancePerQuery = 20'000'000;
constexpr uint64_t kAllowancePerAnswer = 500;
constexpr uint64_t kCostPerStep = 100;

// Proof search with typed unification, in which a given proof makes every choice.
class GuidedSearch {
 public:
  // Gives up after visiting about `budget` nodes.
  GuidedSearch(const Signature& signature, uint64_t budget)
      : signature_(signature),
        store_(signature.store()),
        simple_types_(signature),
        unifier_(signature),
        budget_(budget) {}

  // `proof` is eta-long and proves an instance of `goal`, both in the current context. Solves the
  // metavariables of `goal`, and returns a proof of the result; null if it gives up.
  const Expr* Prove(const Expr* goal, const Expr* proof);
  uint64_t work() const { return unifier_.work(); }
  bool has_postponed() const { return unifier_.postponed() > 0; }

 private:
  // The same, for an atomic goal.
  const Expr* Backchain(const Expr* goal, const Expr* proof);
  const Binding* context() const { return bindings_.empty() ? nullptr : bindings_.back(); }

  const Signature& signature_;
  Store& store_;
  SimpleTypes simple_types_;
  Unifier unifier_;
  uint64_t budget_;
  std::vector<const Binding*> bindings_;
};

const Expr* GuidedSearch::Prove(const Expr* goal, const Expr* proof) {
  if (StackIsLow()) return OnFreshStack([&] { return Prove(goal, proof); });
  if (!goal->is_function_type()) return work() > budget_ ? nullptr : Backchain(goal, proof);
  bindings_.push_back(store_.Extend(context(), goal->binder(), goal->domain()));
  const Expr* body = Prove(store_.Under(goal), proof->body());
  bindings_.pop_back();
  if (body == nullptr) return nullptr;
  return store_.Binder(Form::kLambda, goal->binder(), goal->domain(), body);
}

const Expr* GuidedSearch::Backchain(const Expr* goal, const Expr* proof) {
  const Expr* clause = nullptr;
  if (proof->form == Form::kConstant) {
    clause = signature_[proof->constant()].type;
  } else if (proof->form == Form::kBound) {
    const uint32_t index = proof->index();
    clause = store_.Shift(bindings_[bindings_.size() - 1 - index]->type, index + 1);
  } else {
    return nullptr;  // The goal is a defined family that means a function type.
  }
  const size_t count = proof->count;
  const Expr** arguments = store_.NewArray(count);
  const Expr** premises = store_.NewArray(count);
  Telescope telescope(signature_, clause, count);
  for (size_t i = 0; i < count; ++i) {
    if (!telescope.TakesArgument()) return nullptr;
    const bool is_premise = telescope.binder()->form == Form::kArrow;
    premises[i] = is_premise ? telescope.Domain() : nullptr;
    arguments[i] = is_premise ? nullptr : simple_types_.NewObject(telescope.Domain(), context());
    telescope.Supply(arguments[i]);
  }
  if (!unifier_.Unify(context(), telescope.Rest(), goal)) return nullptr;
  for (size_t i = count; i-- > 0;) {
    if (premises[i] != nullptr) arguments[i] = Prove(premises[i], proof->parts[i]);
    if (arguments[i] == nullptr) return nullptr;
  }
  return store_.Rebuild(proof, {arguments, count});
}

}  // namespace

DefinitionFolder::DefinitionFolder(const Signature& signature, const QueryDescription& query)
    : signature_(signature), query_(query), allowance_(kAllowancePerQuery) {
  HOLT_ASSERT(query.equations.empty());
}

bool DefinitionFolder::Reserve(const Witness& witness) {
  allowance_ += kAllowancePerAnswer;
  const double cost = MeasureWitness(witness).tree_steps * kCostPerStep;
  if (cost > static_cast<double>(allowance_)) return false;
  allowance_ -= static_cast<uint64_t>(cost);
  return true;
}

void DefinitionFolder::Fold(TypedAnswer& answer) {
  HOLT_ASSERT(answer.proof != nullptr && answer.lemmas.empty() && answer.constraints.empty());
  const size_t count = query_.variable_count();
  const Expr** values = signature_.store().NewArray(count);
  Telescope telescope(signature_, query_.statement, count);
  SimpleTypes simple_types(signature_);
  for (size_t i = 0; i < count; ++i) {
    values[i] = simple_types.NewObject(telescope.Domain(), nullptr);
    telescope.Supply(values[i]);
  }
  GuidedSearch search(signature_, allowance_);
  const Expr* proof = search.Prove(telescope.Rest(), answer.proof);
  allowance_ -= std::min(allowance_, search.work());
  if (proof == nullptr || search.has_postponed()) return;
  answer.values = {values, count};
  answer.proof = proof;
}

}  // namespace holt::lf
