#include "lf/metatheory/subterm_order.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "lf/metatheory/clause.h"
#include "lf/terms/conversion.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

// Cases and chains of assumptions can multiply, so each claim gets this many steps.
constexpr uint64_t kMostSteps = 20'000'000;

// What a lambda's variable becomes when the lambda is entered.
struct Opened : Variable {
  enum Role : uint8_t {
    kParameter,     // On the smaller side.
    kAnyParameter,  // On the larger side.
    kAnyTerm,       // On the larger side, and of a lower family than the smaller.
    kLocal,         // On both at once. Whatever encloses the lambdas may put any term for it.
  };
  Role role;
};

const Opened& OpenedOf(const Expr* term) {
  HOLT_ASSERT(term->form == Form::kFree);
  return *static_cast<const Opened*>(term->variable);
}

class Prover {
 public:
  Prover(Theory& theory, const Binding* context, std::span<const Claim> known, Claim goal)
      : theory_(theory), store_(theory.store()), context_(context), goal_(goal) {
    for (const Claim& claim : known) known_.push_back({claim});
  }

  // Proves the goal in each case that the assumptions from `next` on allow.
  bool ProveByCases(size_t next);
  bool gave_up() const { return steps_ > kMostSteps; }

 private:
  struct Known {
    Claim claim;
    bool is_used = false;  // On the way to the current subgoal.
  };
  using Cases = std::vector<std::vector<Claim>>;

  // A disjunction of conjunctions that `claim` implies; nothing if it cannot be taken apart.
  std::optional<Cases> Invert(Claim claim);
  std::optional<Cases> InvertTerms(Claim claim);
  Claim Leaf(Relation relation, const Expr* left, const Expr* right) {
    return {relation, store_.New(Comparison{OrderNode::kArgument, left, right})};
  }

  bool Holds(Relation relation, const Comparison& sides);
  // In all of these, only `right` may hold a kAnyParameter or a kAnyTerm.
  bool IsBelow(const Expr* left, const Expr* right, bool strictly);
  bool IsBelowByAssumption(const Expr* left, const Expr* right, bool strictly);
  bool IsEqual(const Expr* left, const Expr* right, bool uses_assumptions);
  bool IsEqualByAssumption(const Expr* left, const Expr* right);

  const Expr* Open(const Expr* lambda, Opened::Role role) {
    return store_.Free(store_.New(Opened{{.type = lambda->domain()}, role}), {});
  }
  const Expr* Enter(const Expr* function, const Expr* argument) {
    return store_.Apply(function, {&argument, 1});
  }
  const Expr* EnterAll(const Expr* term);
  // Whether the head is a parameter, or else a constant. No instance of such a term has another.
  bool IsParameter(const Expr* term) const;
  bool IsRigid(const Expr* term) const {
    return term->form == Form::kConstant || IsParameter(term);
  }
  Symbol FamilyOf(const Expr* neutral) const;
  bool Step() {
    store_.limits().Poll();
    return ++steps_ <= kMostSteps;
  }

  Theory& theory_;
  Store& store_;
  const Binding* context_;
  Claim goal_;
  std::vector<Known> known_;
  uint64_t steps_ = 0;
};

bool Prover::ProveByCases(size_t next) {
  if (StackIsLow()) return OnFreshStack([&] { return ProveByCases(next); });
  if (!Step()) return false;
  const Store::Scope scope(store_);
  if (Holds(goal_.relation, *goal_.sides)) return true;
  for (const size_t count = known_.size(); next < count; ++next) {
    const std::optional<Cases> cases = Invert(known_[next].claim);
    if (!cases) continue;
    return std::ranges::all_of(*cases, [&](const std::vector<Claim>& claims) {
      for (const Claim& claim : claims) known_.push_back({claim});
      const bool holds = ProveByCases(next + 1);
      known_.resize(count);
      return holds;
    });
  }
  return false;
}

std::optional<Prover::Cases> Prover::Invert(Claim claim) {
  const Comparison& sides = *claim.sides;
  if (sides.kind == OrderNode::kArgument) return InvertTerms(claim);
  const bool is_lexicographic = sides.kind == OrderNode::kLexicographic;
  Cases cases;
  std::vector<Claim> all;
  for (const Comparison& part : sides.parts) {
    all.push_back(
        {claim.relation == Relation::kEqual ? Relation::kEqual : Relation::kLessOrEqual, &part});
  }
  if (claim.relation != Relation::kLess) cases.push_back(all);
  if (claim.relation == Relation::kEqual) return cases;
  if (claim.relation == Relation::kLessOrEqual && !is_lexicographic) return cases;
  for (size_t i = 0; i < all.size(); ++i) {
    std::vector<Claim>& claims = cases.emplace_back(all);
    claims[i].relation = Relation::kLess;
    if (is_lexicographic) claims.resize(i + 1);
  }
  return cases;
}

std::optional<Prover::Cases> Prover::InvertTerms(Claim claim) {
  const Expr* left = theory_.signature().HeadNormal(claim.sides->left);
  const Expr* right = theory_.signature().HeadNormal(claim.sides->right);
  if (!IsRigid(right)) return std::nullopt;
  Cases cases;
  if (claim.relation == Relation::kLess) {
    for (const Expr* argument : right->arguments()) {
      cases.push_back({Leaf(Relation::kLessOrEqual, left, argument)});
    }
  } else if (claim.relation == Relation::kLessOrEqual) {
    if (left->form == Form::kLambda) return std::nullopt;
    cases = {{Leaf(Relation::kLess, left, right)}, {Leaf(Relation::kEqual, left, right)}};
  } else if (!IsRigid(left)) {
    return std::nullopt;
  } else if (HaveSameHead(left, right)) {
    cases.emplace_back();
    for (size_t i = 0; i < left->count; ++i) {
      cases[0].push_back(Leaf(Relation::kEqual, left->parts[i], right->parts[i]));
    }
  }
  return cases;
}

bool Prover::Holds(Relation relation, const Comparison& sides) {
  if (StackIsLow()) return OnFreshStack([&] { return Holds(relation, sides); });
  if (sides.kind == OrderNode::kArgument) {
    return relation == Relation::kEqual
               ? IsEqual(sides.left, sides.right, true)
               : IsBelow(sides.left, sides.right, relation == Relation::kLess);
  }
  const Relation weak = relation == Relation::kEqual ? relation : Relation::kLessOrEqual;
  bool has_shrunk = false;
  for (const Comparison& part : sides.parts) {
    if (relation != Relation::kEqual && Holds(Relation::kLess, part)) {
      if (sides.kind == OrderNode::kLexicographic) return true;
      has_shrunk = true;
    } else if (!Holds(weak, part)) {
      return false;
    }
  }
  return has_shrunk || relation != Relation::kLess;
}

bool Prover::IsBelow(const Expr* left, const Expr* right, bool strictly) {
  if (StackIsLow()) return OnFreshStack([&] { return IsBelow(left, right, strictly); });
  if (!Step()) return false;
  if (!strictly && IsEqual(left, right, true)) return true;
  if (left->form == Form::kLambda) return IsBelow(EnterAll(left), right, strictly);
  right = theory_.signature().HeadNormal(right);
  if (IsBelowByAssumption(left, right, strictly)) return true;
  if (right->form == Form::kLambda) {
    const Symbol bound = theory_.FamilyOf(right->domain());
    const Symbol family = FamilyOf(left);
    if (!theory_.IsBelow(bound, family)) return false;
    const auto role = theory_.IsBelow(family, bound) ? Opened::kAnyParameter : Opened::kAnyTerm;
    return IsBelow(left, Enter(right, Open(right, role)), strictly);
  }
  if (!IsRigid(right)) return false;
  // The arguments that were written come last, and are the likeliest.
  for (size_t i = right->count; i-- > 0;) {
    if (IsBelow(left, right->parts[i], false)) return true;
  }
  return false;
}

bool Prover::IsBelowByAssumption(const Expr* left, const Expr* right, bool strictly) {
  for (Known& known : known_) {
    const auto [relation, sides] = known.claim;
    if (known.is_used || sides->kind != OrderNode::kArgument) continue;
    const auto leads_through = [&](const Expr* smaller, const Expr* larger, bool is_strict) {
      return (IsEqual(larger, right, false) ||
              (larger->form == Form::kLambda && IsEqual(EnterAll(larger), right, false))) &&
             IsBelow(left, smaller, strictly && !is_strict);
    };
    known.is_used = true;
    const bool holds =
        leads_through(sides->left, sides->right, relation == Relation::kLess) ||
        (relation == Relation::kEqual && leads_through(sides->right, sides->left, false));
    known.is_used = false;
    if (holds) return true;
  }
  return false;
}

bool Prover::IsEqual(const Expr* left, const Expr* right, bool uses_assumptions) {
  if (left == right) return true;
  if (StackIsLow()) return OnFreshStack([&] { return IsEqual(left, right, uses_assumptions); });
  if (!Step()) return false;
  left = theory_.signature().HeadNormal(left);
  right = theory_.signature().HeadNormal(right);
  if (uses_assumptions && IsEqualByAssumption(left, right)) return true;
  if (left->form == Form::kLambda || right->form == Form::kLambda) {
    // A variable is the only function that may be no lambda.
    const Expr* lambda = left->form == Form::kLambda ? left : right;
    const Expr* other = lambda == left ? right : left;
    if (other->form != Form::kLambda) {
      if (other->form == Form::kConstant || other->count > 0) return false;
      const Expr* type = other->form == Form::kFree ? other->variable->type
                                                    : LocalAt(context_, other->index()).type;
      if (!type->is_function_type()) return false;
    }
    const Expr* variable = Open(lambda, Opened::kLocal);
    return IsEqual(Enter(left, variable), Enter(right, variable), uses_assumptions);
  }
  bool heads_agree = HaveSameHead(left, right);
  if (!heads_agree && right->form == Form::kFree && FamilyOf(left) == FamilyOf(right)) {
    const Opened::Role role = OpenedOf(right).role;
    if (role == Opened::kAnyTerm) return true;
    heads_agree = role == Opened::kAnyParameter && IsParameter(left) && left->count == right->count;
  }
  for (size_t i = left->count; heads_agree && i-- > 0;) {
    heads_agree = IsEqual(left->parts[i], right->parts[i], uses_assumptions);
  }
  return heads_agree;
}

bool Prover::IsEqualByAssumption(const Expr* left, const Expr* right) {
  for (Known& known : known_) {
    const auto [relation, sides] = known.claim;
    if (known.is_used || relation != Relation::kEqual || sides->kind != OrderNode::kArgument) {
      continue;
    }
    known.is_used = true;
    const bool holds = (IsEqual(left, sides->left, false) && IsEqual(sides->right, right, true)) ||
                       (IsEqual(left, sides->right, false) && IsEqual(sides->left, right, true));
    known.is_used = false;
    if (holds) return true;
  }
  return false;
}

const Expr* Prover::EnterAll(const Expr* term) {
  while (term->form == Form::kLambda) term = Enter(term, Open(term, Opened::kParameter));
  return term;
}

bool Prover::IsParameter(const Expr* term) const {
  if (term->form == Form::kBound) return LocalAt(context_, term->index()).is_parameter;
  return term->form == Form::kFree && (OpenedOf(term).role == Opened::kParameter ||
                                       OpenedOf(term).role == Opened::kAnyParameter);
}

Symbol Prover::FamilyOf(const Expr* neutral) const {
  if (neutral->form == Form::kConstant) {
    return theory_.signature()[neutral->constant()].declared_family;
  }
  return theory_.FamilyOf(neutral->form == Form::kFree ? neutral->variable->type
                                                       : LocalAt(context_, neutral->index()).type);
}

struct Side {
  const Measure& measure;
  const Expr* atom;
};

// Reads the node at `next` and all that is below it.
Comparison CompareFrom(Store& store, const Side& left, const Side& right, size_t& next) {
  if (StackIsLow()) return OnFreshStack([&] { return CompareFrom(store, left, right, next); });
  const MeasureNode& node = left.measure[next];
  const MeasureNode& other = right.measure[next++];
  HOLT_ASSERT(node.kind == other.kind && node.children == other.children);
  if (node.kind == OrderNode::kArgument) {
    return {node.kind, left.atom->parts[node.argument], right.atom->parts[other.argument]};
  }
  const std::span<Comparison> parts = store.NewObjects<Comparison>(node.children);
  for (Comparison& part : parts) part = CompareFrom(store, left, right, next);
  return {.kind = node.kind, .parts = parts};
}

}  // namespace

const Comparison* Compare(Store& store, const Measure& left_measure, const Expr* left,
                          const Measure& right_measure, const Expr* right) {
  size_t next = 0;
  return store.New(CompareFrom(store, {left_measure, left}, {right_measure, right}, next));
}

Entailment Entails(Theory& theory, const Binding* context, std::span<const Claim> known,
                   Claim goal) {
  Prover prover(theory, context, known, goal);
  if (prover.ProveByCases(0)) return Entailment::kProved;
  return prover.gave_up() ? Entailment::kGaveUp : Entailment::kUnproved;
}

}  // namespace holt::lf
