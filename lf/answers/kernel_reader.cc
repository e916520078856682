#include "lf/answers/kernel_reader.h"

#include <algorithm>

#include "lf/answers/strictness.h"
#include "proof/refusal.h"
#include "support/check.h"
#include "support/stack.h"

namespace holt::lf {

KernelReader::KernelReader(CheckedSignature& checked)
    : checked_(checked), terms_(checked.checker().store()), store_(checked.signature().store()) {}

TypedAnswer::Lemma KernelReader::ReadLemma(const CheckedLemma& lemma) {
  const Signature& signature = checked_.signature();
  const auto is_rigid = [&](Expression constant) {
    const Symbol symbol = checked_.SymbolOf(constant);
    return symbol == Symbol::kNone ? lemmas_.at(constant).is_strict
                                   : signature[symbol].role != Constant::Role::kAbbreviation;
  };
  // An unstated variable may occur only in implicit arguments, where Twelf would not put it back.
  const Theorem& theorem = lemma.theorem;
  const bool is_strict = std::ranges::count(theorem.binders, Theorem::kUnstated) == 0 &&
                         IsStrict(terms_, theorem.proof, is_rigid);

  locals_.clear();
  Variable* variable = store_.New(Variable{.type = Type(theorem.type)});
  lemmas_[lemma.constant] = {variable, is_strict};
  return {variable, Object(theorem.proof, theorem.type), is_strict};
}

std::vector<Variable*> KernelReader::Open(const Theorem& theorem,
                                          std::span<Variable* const> by_slot) {
  locals_.clear();
  goal_ = theorem.type;
  proof_ = theorem.proof;
  std::vector<Variable*> variables;
  for (const uint32_t slot : theorem.binders) {
    Variable* variable = slot < by_slot.size() ? by_slot[slot] : nullptr;
    if (variable == nullptr) variable = store_.New(Variable{.type = Type(terms_.domain(goal_))});
    variables.push_back(variable);
    locals_.push_back({terms_.domain(goal_), variable});
    goal_ = terms_.body(goal_);
    proof_ = terms_.body(proof_);
  }
  return variables;
}

const Expr* KernelReader::ReadGoal() {
  HOLT_ASSERT(goal_ != Expression::kNone);
  return Type(goal_);
}

const Expr* KernelReader::ReadProof() {
  HOLT_ASSERT(goal_ != Expression::kNone);
  return Object(proof_, goal_);
}

const Expr* KernelReader::Type(Expression type) {
  if (terms_.form(type) != kernel::Form::kPi) return Atomic(type);
  if (StackIsLow()) return OnFreshStack([&] { return Type(type); });
  const Expr* domain = Type(terms_.domain(type));
  const std::vector<uint32_t> free = terms_.FreeIndices(terms_.body(type));
  const bool is_dependent = !free.empty() && free.front() == 0;
  Bind(terms_.domain(type), is_dependent);
  const Expr* body = Type(terms_.body(type));
  locals_.pop_back();
  return store_.Binder(is_dependent ? Form::kPi : Form::kArrow, Name::kNone, domain, body);
}

// The result is eta-long.
const Expr* KernelReader::Object(Expression term, Expression type) {
  if (StackIsLow()) return OnFreshStack([&] { return Object(term, type); });
  const Expression pi = checked_.checker().AsPi(type);
  if (pi == Expression::kNone) return Atomic(term);
  const Expr* domain = Type(terms_.domain(pi));
  Bind(terms_.domain(pi), true);
  const Expr* body = Object(terms_.form(term) == kernel::Form::kLambda
                                ? terms_.body(term)
                                : terms_.Apply(terms_.Shift(term, 1), terms_.Variable(0)),
                            terms_.body(pi));
  locals_.pop_back();
  return store_.Binder(Form::kLambda, Name::kNone, domain, body);
}

const Expr* KernelReader::Atomic(Expression term) {
  const kernel::Spine spine = terms_.SpineOf(term);
  const bool is_constant = terms_.form(spine.head) == kernel::Form::kConstant;
  // Only a conditional answer comes here unchecked.
  if (!is_constant && terms_.form(spine.head) != kernel::Form::kVariable) {
    Refuse("the answer is not well typed");
  }
  const uint32_t distance = is_constant ? 0 : terms_.number(spine.head) + 1;
  const Local local = is_constant ? Local{checked_.checker().declaration(spine.head).classifier}
                                  : locals_[locals_.size() - distance];
  const Symbol symbol = checked_.SymbolOf(spine.head);
  const uint32_t implicit = symbol == Symbol::kNone ? 0 : checked_.signature()[symbol].implicit;

  const Expr** parts = store_.NewArray(spine.arguments.size());
  size_t count = 0;
  checked_.checker().Instantiate(terms_.Shift(local.type, static_cast<int32_t>(distance)),
                                 spine.arguments, [&](Expression argument, Expression type) {
                                   parts[count] =
                                       count < implicit ? store_.Type() : Object(argument, type);
                                   ++count;
                                 });
  const Exprs arguments(parts, count);
  if (symbol != Symbol::kNone) return store_.Constant(symbol, arguments);
  if (is_constant) return store_.Free(lemmas_.at(spine.head).variable, arguments);
  if (local.free != nullptr) return store_.Free(local.free, arguments);
  return store_.Node(Form::kBound, bound_depth() - local.bound_depth, arguments);
}

void KernelReader::Bind(Expression type, bool is_visible) {
  locals_.push_back({type, nullptr, bound_depth() + (is_visible ? 1 : 0)});
}

}  // namespace holt::lf
