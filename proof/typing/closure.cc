#include "proof/typing/closure.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "support/stack.h"

namespace holt {
namespace {

using kernel::Expression;

class Closure {
 public:
  Closure(kernel::Expressions& store, const OpenTheorem& theorem, size_t first_unstated)
      : store_(store),
        theorem_(theorem),
        first_unstated_(first_unstated),
        states_(theorem.variables.size()),
        values_(theorem.variables.size()) {}

  std::optional<ClosedTheorem> Close() {
    const auto count = static_cast<uint32_t>(values_.size());
    const auto assumptions = static_cast<uint32_t>(theorem_.assumptions);
    for (uint32_t i = 0; i < count; ++i) {
      if (!Place(i < count - assumptions ? assumptions + i : count - 1 - i)) return std::nullopt;
    }

    const auto size = static_cast<uint32_t>(order_.size());
    std::vector<Expression> indices(count);
    for (uint32_t i = 0; i < size; ++i) indices[order_[i]] = store_.Variable(size - 1 - i);
    bool is_identity = true;
    for (uint32_t variable = 0; variable < count; ++variable) {
      Value(variable) = indices[store_.number(Value(variable))];
      is_identity &= store_.number(Value(variable)) == variable;
    }
    if (is_identity) values_.clear();

    ClosedTheorem closed{store_.Substitute(theorem_.conclusion, values_),
                         store_.Substitute(theorem_.proof, values_), order_};
    for (uint32_t i = size; i-- > 0;) {
      const Expression type = store_.Substitute(theorem_.variables[order_[i]].type, values_);
      closed.type = store_.Pi(store_.Shift(type, -static_cast<int32_t>(size - i)), closed.type);
      closed.proof = store_.Lambda(closed.proof);
    }
    return closed;
  }

 private:
  enum class State : uint8_t { kNew, kPlacing, kPlaced };

  Expression& Value(uint32_t variable) { return values_[values_.size() - 1 - variable]; }

  // Adds `variable` to order_, after those in its type. False if that leads back to it.
  bool Place(uint32_t variable) {
    if (states_[variable] != State::kNew) return states_[variable] == State::kPlaced;
    if (StackIsLow()) return OnFreshStack([&] { return Place(variable); });
    states_[variable] = State::kPlacing;
    const Expression type = theorem_.variables[variable].type;
    if (store_.openness(type) > 0 &&
        !std::ranges::all_of(store_.FreeIndices(type), [&](uint32_t i) { return Place(i); })) {
      return false;
    }
    states_[variable] = State::kPlaced;
    uint32_t chosen = variable;
    if (variable >= first_unstated_) {
      chosen = unstated_.try_emplace(store_.Substitute(type, values_), variable).first->second;
    }
    Value(variable) = store_.Variable(chosen);
    if (chosen == variable) order_.push_back(variable);
    return true;
  }

  kernel::Expressions& store_;
  const OpenTheorem& theorem_;
  size_t first_unstated_;
  std::vector<State> states_;
  std::vector<Expression> values_;  // A substitution: what each variable that is placed becomes.
  std::vector<uint32_t> order_;
  absl::flat_hash_map<Expression, uint32_t> unstated_;  // By type.
};

}  // namespace

std::optional<ClosedTheorem> CloseTheorem(kernel::Expressions& store, const OpenTheorem& theorem,
                                          size_t first_unstated) {
  HOLT_ASSERT(theorem.assumptions <= first_unstated && first_unstated <= theorem.variables.size());
  return Closure(store, theorem, first_unstated).Close();
}

}  // namespace holt
