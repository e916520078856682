#include "lprolog/lower/translation.h"

#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "support/stack.h"
#include "term/literals.h"

namespace holt::lprolog {
namespace {

class Translator {
 public:
  explicit Translator(Interner& terms) : terms_(terms) {}

  const std::vector<Variable*>& slots() const { return slots_; }

  Term Translate(Node* node) {
    if (StackIsLow()) return OnFreshStack([&] { return Translate(node); });
    terms_.limits().Poll();
    node = WithoutCasts(node);
    switch (node->kind) {
      case Node::Kind::kInteger:
        return MakeInteger(terms_, node->integer);
      case Node::Kind::kFloat:
        return MakeFloat(terms_, node->real);
      case Node::Kind::kString:
        return Term::Constant(node->string);
      case Node::Kind::kLambda: {
        const uint32_t outer = std::exchange(node->variable->number, depth_++);
        const Term body = Translate(node->body());
        --depth_;
        node->variable->number = outer;
        return terms_.Lambda(body);
      }
      default:
        return Application(node);
    }
  }

 private:
  Term Application(Node* node) {
    const Term variable = node->kind == Node::Kind::kVariable ? TermOf(node->variable) : Term();
    absl::InlinedVector<Term, 4> arguments;
    for (Node* argument : node->arguments) arguments.push_back(Translate(argument));
    if (node->kind == Node::Kind::kConstant) return terms_.Node(node->constant->symbol, arguments);
    if (node->kind == Node::Kind::kVariable) return terms_.Apply(variable, arguments);
    return terms_.Apply(arguments[0], Terms(arguments).subspan(1));
  }

  Term TermOf(Variable* variable) {
    if (variable->bound) return Term::Bound(depth_ - 1 - variable->number);
    // The number may be left from another rule of the same clause.
    if (variable->number >= slots_.size() || slots_[variable->number] != variable) {
      variable->number = static_cast<uint32_t>(slots_.size());
      slots_.push_back(variable);
    }
    return Term::Slot(variable->number);
  }

  Interner& terms_;
  uint32_t depth_ = 0;
  std::vector<Variable*> slots_;
};

}  // namespace

Translation Translate(Node* formula, Interner& terms, Pool& pool) {
  Translator translator(terms);
  Translation translation;
  try {
    translation.term = translator.Translate(formula);
  } catch (Error& error) {
    error.diagnostic().place = formula->at.place();
    throw;
  }
  translation.slot_names = pool.Array<std::string_view>(translator.slots().size());
  for (const Variable* variable : translator.slots()) {
    translation.slot_names[variable->number] = variable->name;
  }
  return translation;
}

}  // namespace holt::lprolog
