#include "proof/kernel/checker.h"

#include "absl/strings/str_cat.h"
#include "support/diagnostic.h"
#include "support/stack.h"

namespace holt::kernel {

Expression Checker::Declare(Declaration declaration) {
  checking_ = declaration.name;
  bindings_.clear();
  contexts_.clear();
  inferred_open_.clear();
  InferSort(declaration.classifier);
  if (declaration.definition != Expression::kNone) {
    Check(declaration.definition, declaration.classifier);
  }
  signature_.push_back(std::move(declaration));
  return store_.Constant(static_cast<uint32_t>(signature_.size() - 1));
}

// G |- M <= A, where A is well formed in G.
//
//     G, x:A |- M <= B           G |- M => A'    A' = A up to eta and definitions
//   --------------------         -------------------------------------------------
//   G |- [x] M <= {x:A} B                           G |- M <= A
void Checker::Check(Expression expression, Expression classifier) {
  const size_t outside = bindings_.size();
  for (; store_.form(expression) == Form::kLambda; expression = store_.body(expression)) {
    const Expression pi = AsPi(classifier);
    if (pi == Expression::kNone) Reject("a function stands where none is expected", expression);
    Bind(store_.domain(pi));
    classifier = store_.body(pi);
  }
  const Expression found = Infer(expression);
  if (found != classifier && Normalise(found) != Normalise(classifier)) {
    Reject("a term does not have the type that is expected", expression);
  }
  bindings_.resize(outside);
}

// G |- M => A. The result is kKind, or is well formed in G.
Expression Checker::Infer(Expression expression) {
  if (expression == Expression::kType) return Expression::kKind;
  const Form form = store_.form(expression);
  if (IsDeclared(expression)) return declaration(expression).classifier;
  if (form == Form::kVariable && store_.number(expression) < bindings_.size()) {
    const uint32_t distance = store_.number(expression) + 1;
    return store_.Shift(bindings_[bindings_.size() - distance].type,
                        static_cast<int32_t>(distance));
  }
  if (form != Form::kApply && form != Form::kPi) Reject("a term has no type", expression);

  if (StackIsLow()) return OnFreshStack([&] { return Infer(expression); });
  const bool is_closed = store_.openness(expression) == 0;
  Inferred& inferred = is_closed ? inferred_closed_ : inferred_open_;
  const std::pair key(expression, is_closed ? ContextId::kEmpty : context());
  if (const auto known = inferred.find(key); known != inferred.end()) return known->second;
  Expression result = Expression::kNone;
  if (form == Form::kApply) {
    result = InferApplication(expression);
  } else {
    // G |- A <= type    G, x:A |- B => s
    // ----------------------------------   where s is type or kind
    //         G |- {x:A} B => s
    Check(store_.domain(expression), Expression::kType);
    Bind(store_.domain(expression));
    result = InferSort(store_.body(expression));
    bindings_.pop_back();
  }
  return inferred[key] = result;
}

// G |- M => {x:A} B    G |- N <= A
// --------------------------------
//       G |- M N => B[N/x]
Expression Checker::InferApplication(Expression application) {
  const Spine spine = store_.SpineOf(application);
  const Expression result =
      Instantiate(Infer(spine.head), spine.arguments,
                  [&](Expression argument, Expression type) { Check(argument, type); });
  if (result == Expression::kNone) Reject("a head has too many arguments", application);
  return result;
}

// The arguments from `substituted` on are put into each domain at once, not one after another into
// all that follows, which would be quadratic in their number.
Expression Checker::Instantiate(Expression classifier, std::span<const Expression> arguments,
                                absl::FunctionRef<void(Expression, Expression)> visit) {
  size_t substituted = 0;
  const auto instance = [&](Expression part, size_t end) {
    return store_.Substitute(part, arguments.subspan(substituted, end - substituted));
  };
  for (size_t i = 0; i < arguments.size(); ++i) {
    if (store_.form(classifier) != Form::kPi) {
      classifier = AsPi(instance(classifier, i));
      if (classifier == Expression::kNone) return classifier;
      substituted = i;
    }
    visit(arguments[i], instance(store_.domain(classifier), i));
    classifier = store_.body(classifier);
  }
  return instance(classifier, arguments.size());
}

Expression Checker::InferSort(Expression classifier) {
  const Expression sort = Infer(classifier);
  if (store_.form(sort) != Form::kSort) Reject("a type or a kind is expected", classifier);
  return sort;
}

void Checker::Bind(Expression type) {
  const auto next_id = static_cast<ContextId>(contexts_.size() + 1);
  bindings_.push_back({type, contexts_.try_emplace({context(), type}, next_id).first->second});
}

Expression Checker::AsPi(Expression classifier) {
  if (store_.form(classifier) != Form::kPi) classifier = Normalise(classifier);
  return store_.form(classifier) == Form::kPi ? classifier : Expression::kNone;
}

// The eta-short form with every definition unfolded. Two well-typed expressions of one classifier
// are equal exactly when these are.
Expression Checker::Normalise(Expression expression) {
  if (StackIsLow()) return OnFreshStack([&] { return Normalise(expression); });
  if (const auto known = normal_forms_.find(expression); known != normal_forms_.end()) {
    return known->second;
  }
  Expression result = expression;
  switch (store_.form(expression)) {
    case Form::kSort:
    case Form::kVariable:
      break;
    case Form::kConstant:
      if (const Expression body = declaration(expression).definition; body != Expression::kNone) {
        result = Normalise(body);
      }
      break;
    case Form::kApply: {
      const Expression function = Normalise(store_.function(expression));
      result = store_.Apply(function, Normalise(store_.argument(expression)));
      // A substitution can leave an eta-redex behind.
      if (store_.form(function) == Form::kLambda) result = Normalise(result);
      break;
    }
    case Form::kLambda:
      result = ContractEta(Normalise(store_.body(expression)));
      break;
    case Form::kPi:
      result = store_.Pi(Normalise(store_.domain(expression)), Normalise(store_.body(expression)));
      break;
  }
  return normal_forms_[expression] = result;
}

// [x] M x is M, if x is not free in M.
Expression Checker::ContractEta(Expression body) {
  if (store_.form(body) == Form::kApply && store_.argument(body) == store_.Variable(0)) {
    const std::vector<uint32_t> free = store_.FreeIndices(store_.function(body));
    if (free.empty() || free.front() != 0) return store_.Shift(store_.function(body), -1);
  }
  return store_.Lambda(body);
}

void Checker::Reject(const char* cause, Expression culprit) const {
  std::string message = absl::StrCat("the checker rejects ", checking_, ": ", cause);
  const Expression head = store_.SpineOf(culprit).head;
  if (IsDeclared(head)) {
    absl::StrAppend(&message, ", at `", declaration(head).name, "`");
  }
  throw Error(ErrorCode::kCertificate, std::move(message));
}

}  // namespace holt::kernel
