#include "lf/reconstruct/approximation.h"

#include <utility>

#include "lf/syntax/parser.h"
#include "support/escape.h"
#include "support/stack.h"
#include "support/suggest.h"

namespace holt::lf {
namespace {

constexpr size_t kLongestExcerpt = 40;

bool EndsInHole(const Syntax* syntax) {
  while (syntax->kind == Syntax::kArrow || syntax->kind == Syntax::kPi) syntax = syntax->right;
  return syntax->kind == Syntax::kHole;
}

}  // namespace

void Approximation::Begin(const SourceFile& file) {
  file_ = &file;
  bound_.clear();
  for (const FreeName& free : free_names_) positions_[free.name] = 0;
  free_names_.clear();
}

Sort Approximation::Classifier(const Syntax* syntax) {
  return InferClassifier(syntax, Sort::kFamily).sort;
}

void Approximation::Type(const Syntax* syntax) { InferType(syntax); }

Sort Approximation::Subject(const Syntax* syntax) {
  return InferSubject(syntax, Sort::kObject).sort;
}

Approximation::Result Approximation::Infer(const Syntax* syntax, Sort sort) {
  if (StackIsLow()) return OnFreshStack([&] { return Infer(syntax, sort); });
  signature_.store().limits().Poll();
  switch (syntax->kind) {
    case Syntax::kType:
      return {Sort::kKind, SimpleTypes::Type(), nullptr};
    case Syntax::kHole:
      syntax->erased = sort == Sort::kObject ? nullptr : simple_types_.Unknown();
      syntax->classifier = sort == Sort::kKind ? nullptr : simple_types_.Unknown();
      return {sort, syntax->erased, syntax->classifier};
    case Syntax::kConstant:
      return InferConstant(syntax);
    case Syntax::kBound:
      return {Sort::kObject, nullptr, bound_[bound_.size() - 1 - syntax->index()]};
    case Syntax::kFree:
      return InferFree(syntax);
    case Syntax::kApply:
      return InferApplication(syntax, sort);
    case Syntax::kAscription:
      return InferAscription(syntax, sort);
    default:
      return InferBinder(syntax, sort);
  }
}

Approximation::Result Approximation::InferConstant(const Syntax* syntax) {
  const Constant& constant = signature_[syntax->constant()];
  const SimpleType* classifier = simple_types_.OfConstant(constant);
  for (uint32_t i = 0; i < constant.implicit; ++i) classifier = classifier->next;
  if (!constant.is_family) return {Sort::kObject, nullptr, classifier};
  return {Sort::kFamily, simple_types_.Base(syntax->constant()), classifier};
}

Approximation::Result Approximation::InferFree(const Syntax* syntax) {
  if (positions_.Get(syntax->name()) == 0) {
    free_names_.push_back({syntax->name(), syntax->span, simple_types_.Unknown()});
    positions_[syntax->name()] = free_names_.size();
  }
  return {Sort::kObject, nullptr, Find(syntax->name()).erased};
}

Approximation::Result Approximation::InferApplication(const Syntax* syntax, Sort sort) {
  Result function = InferSubject(syntax->left, sort);
  const SimpleType* arrow = simple_types_.AsArrow(function.classifier);
  if (arrow == nullptr) FailNotFunction(syntax, function);
  Require(syntax->right, Infer(syntax->right, Sort::kObject), Sort::kObject, arrow->domain);
  function.classifier = arrow->next;
  return function;
}

Approximation::Result Approximation::InferBinder(const Syntax* syntax, Sort sort) {
  const SimpleType* domain = InferType(syntax->left);
  if (syntax->kind != Syntax::kArrow) bound_.push_back(domain);
  Result body = syntax->kind == Syntax::kLambda ? InferSubject(syntax->right, sort)
                                                : InferClassifier(syntax->right, sort);
  if (syntax->kind != Syntax::kArrow) bound_.pop_back();
  const SimpleType*& result = syntax->kind == Syntax::kLambda ? body.classifier : body.erased;
  result = simple_types_.Arrow(domain, result);
  return body;
}

Approximation::Result Approximation::InferAscription(const Syntax* syntax, Sort sort) {
  Result subject{};
  Result classifier{};
  if (EndsInHole(syntax->right)) {
    subject = InferSubject(syntax->left, sort);
    classifier =
        InferClassifier(syntax->right, subject.sort == Sort::kObject ? Sort::kFamily : Sort::kKind);
  } else {
    classifier = InferClassifier(syntax->right, Sort::kFamily);
    subject = Infer(syntax->left, classifier.sort == Sort::kKind ? Sort::kFamily : Sort::kObject);
  }
  Require(syntax->left, subject, classifier.sort == Sort::kKind ? Sort::kFamily : Sort::kObject,
          classifier.erased);
  return {subject.sort, subject.erased, classifier.erased};
}

Approximation::Result Approximation::InferClassifier(const Syntax* syntax, Sort sort) {
  const Result found = Infer(syntax, sort == Sort::kKind ? sort : Sort::kFamily);
  if (found.sort == Sort::kObject ||
      (found.sort == Sort::kFamily &&
       !simple_types_.Unify(found.classifier, SimpleTypes::Type()))) {
    FailSort(syntax, found, "a type or a kind");
  }
  return found;
}

Approximation::Result Approximation::InferSubject(const Syntax* syntax, Sort sort) {
  const Result found = Infer(syntax, sort == Sort::kKind ? Sort::kFamily : sort);
  if (found.sort == Sort::kKind) FailSort(syntax, found, "an object or a type family");
  return found;
}

const SimpleType* Approximation::InferType(const Syntax* syntax) {
  const Result found = Infer(syntax, Sort::kFamily);
  if (found.sort != Sort::kFamily || !simple_types_.Unify(found.classifier, SimpleTypes::Type())) {
    FailSort(syntax, found, "a type");
  }
  return found.erased;
}

void Approximation::Require(const Syntax* syntax, const Result& found, Sort sort,
                            const SimpleType* classifier) {
  if (found.sort != sort || !simple_types_.Unify(classifier, found.classifier))
    FailMismatch(syntax, found, sort, classifier);
}

void Approximation::FailNotFunction(const Syntax* application, const Result& function) {
  const std::string finding = function.sort == Sort::kObject
                                  ? " has type " + Quote(simple_types_.Print(function.classifier))
                                  : " is already a type";
  Fail(application->right->span, "too many arguments: " + Excerpt(application->left) + finding);
}

void Approximation::FailMismatch(const Syntax* syntax, const Result& found, Sort sort,
                                 const SimpleType* classifier) {
  const std::string expected = Quote(simple_types_.Print(classifier));
  if (found.sort != sort) {
    FailSort(syntax, found,
             (sort == Sort::kObject ? "an object of type " : "a family of kind ") + expected);
  }
  const std::string actual = Quote(simple_types_.Print(found.classifier));
  const bool is_circular = SimpleTypes::Resolve(classifier)->kind == SimpleType::kUnknown ||
                           SimpleTypes::Resolve(found.classifier)->kind == SimpleType::kUnknown;
  if (is_circular) Fail(syntax->span, "the type of " + Excerpt(syntax) + " would contain itself");
  const std::string what = sort == Sort::kObject ? "type " : "kind ";
  Error error(ErrorCode::kType,
              "expected " + what + expected + ", but " + Excerpt(syntax) + " has " + what + actual,
              file_->PlaceOf(syntax->span));
  if (syntax->kind == Syntax::kFree) {
    const Span first_use = Find(syntax->name()).first_use;
    error.diagnostic().notes.push_back(
        {file_->PlaceOf(first_use), Excerpt(syntax) + " is also used here"});
  }
  throw std::move(error);
}

void Approximation::FailSort(const Syntax* syntax, const Result& found, std::string_view wanted) {
  const std::string expected = "expected " + std::string(wanted) + ", but ";
  std::string message = expected + Excerpt(syntax);
  const Syntax* head = syntax;
  while (head->kind == Syntax::kApply) head = head->left;
  if (head->kind == Syntax::kFree) {
    const std::string_view name = signature_.names().text(head->name());
    NearestName nearest(name);
    for (const Symbol symbol : signature_.symbols()) {
      if (signature_[symbol].is_family) nearest.Offer(signature_.NameOf(symbol));
    }
    message = expected + Quote(name) +
              " is not declared, and a free variable stands for an object" + nearest.Hint();
  } else if (found.sort == Sort::kKind) {
    message += " is a kind";
  } else if (found.sort == Sort::kObject) {
    message += " is an object of type " + Quote(simple_types_.Print(found.classifier));
  } else if (SimpleTypes::Resolve(found.classifier)->kind == SimpleType::kType) {
    message += " is a type";
  } else {
    message += " is a family that lacks arguments: its kind is " +
               Quote(simple_types_.Print(found.classifier));
  }
  Fail(syntax->span, std::move(message));
}

std::string Approximation::Excerpt(const Syntax* syntax) const {
  const std::string_view text =
      file_->text().substr(syntax->span.begin, syntax->span.end - syntax->span.begin);
  const std::string_view line = text.substr(0, text.find('\n'));
  return Quote(
      Abbreviate(std::string(line) + (line.size() < text.size() ? "..." : ""), kLongestExcerpt));
}

void Approximation::Fail(Span span, std::string message) const {
  throw Error(ErrorCode::kType, std::move(message), file_->PlaceOf(span));
}

}  // namespace holt::lf
