#include "term/heap.h"

#include "term/lazy_binders.h"

namespace holt {

// Arguments are dereferenced so that the summary sees their values. That is safe: backtracking
// frees the node before it undoes an older binding.
Term Heap::Make(Symbol symbol, Terms first, Terms rest, Term::Tag tag) {
  const size_t arity = first.size() + rest.size();
  if (arity > kMaxArity) CheckArity(arity);
  Term* node = Allocate(arity + 1);
  Term* next = node + 1;
  Summary summary = tag == Term::kFlexTag ? kOpen : 0;
  for (const Terms part : {first, rest}) {
    for (const Term argument : part) {
      *next = Dereference(argument);
      summary |= (next++)->summary();
    }
  }
  *node = Term::Header(symbol, arity, summary);
  return Term::FromPointer(node, tag);
}

Term Heap::Node(Symbol symbol, Terms arguments) {
  HOLT_ASSERT(symbol != Symbol::kLambda && symbol != Symbol::kApply);
  return arguments.empty() ? Term::Constant(symbol) : Make(symbol, arguments, {}, Term::kNodeTag);
}

Term Heap::Record(Symbol symbol, std::initializer_list<Term> arguments, Term::Tag tag) {
  Term* node =
      Make(symbol, Terms(arguments.begin(), arguments.size()), {}, Term::kNodeTag).pointer();
  *node = Term::FromBits(node->bits() & ~(kDistant | kLoose));
  return Term::FromPointer(node, tag);
}

Term Heap::Lambda(Term body) {
  Term* node = Allocate(2);
  node[1] = Dereference(body);
  node[0] = Term::Header(Symbol::kLambda, 1, UnderLambda(node[1].summary()));
  return Term::FromPointer(node, Term::kNodeTag);
}

Term Heap::Lambdas(size_t count, Term body) {
  for (; count > 0; --count) body = Lambda(body);
  return body;
}

Term Heap::List(Terms elements) {
  Term list = kEmptyList;
  for (size_t i = elements.size(); i-- > 0;) list = Node(Symbol::kCons, {elements[i], list});
  return list;
}

Term Heap::Apply(Term head, Terms spine) {
  if (spine.empty()) return head;
  head = Dereference(head);
  if (head.is_variable() || head.is_lambda() || head.is_thunk()) {
    return Make(Symbol::kApply, {&head, 1}, spine, Term::kFlexTag);
  }
  if (head.is_constant() || head.has_arguments()) {
    return Make(head.symbol(), head.arguments(), spine,
                head.is_flex() ? Term::kFlexTag : Term::kNodeTag);
  }
  return Make(Symbol::kApply, {&head, 1}, spine, Term::kNodeTag);
}

Term Heap::Rebuild(Term node, Terms arguments) {
  switch (node.symbol()) {
    case Symbol::kLambda:
      return Lambda(arguments[0]);
    case Symbol::kApply:
      return Apply(arguments[0], arguments.subspan(1));
    default:
      return Make(node.symbol(), arguments, {}, Term::kNodeTag);
  }
}

Term Heap::Substitute(Term term, Substitution substitution) {
  return SubstituteIn(*this, term, substitution);
}

Term Heap::Reduce(Term flex) {
  do {
    if (flex.is_thunk()) {
      flex = Dereference(binders_->Force(Thunk(flex)));
      continue;
    }
    Term head = Dereference(flex.argument(0));
    if (head.is_variable() && head == flex.argument(0)) return flex;
    rewriter_.limits().Poll();
    if (head.is_thunk()) head = binders_->Force(Thunk(head));
    const Terms spine = flex.arguments().subspan(1);
    flex = Dereference(head.is_lambda() ? Contract(*this, head, spine) : Apply(head, spine));
  } while (flex.is_flex());
  return flex;
}

Term Heap::ThawOpen(Term stored, Terms variables) {
  return rewriter_.Run(
      stored,
      [&](Term& term, uint32_t) {
        if (!term.is_slot()) return !term.is_interned_ground();
        HOLT_ASSERT(term.slot() < variables.size());
        term = variables[term.slot()];
        return false;
      },
      [&](Term node, Terms arguments) { return Rebuild(node, arguments); });
}

}  // namespace holt
