#include "lf/reconstruct/reconstructor.h"

#include <utility>

#include "lf/syntax/parser.h"
#include "lf/terms/eta.h"
#include "lf/terms/telescope.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

constexpr size_t kLongestType = 600;

}  // namespace

Reconstructor::Reconstructor(const Signature& signature)
    : signature_(signature),
      store_(signature.store()),
      approximation_(signature),
      simple_types_(signature),
      unifier_(signature) {}

void Reconstructor::Begin(const SourceFile& file, FreeNames free_names) {
  file_ = &file;
  free_names_ = free_names;
  approximation_.Begin(file);
  bindings_.clear();
  arguments_.clear();
}

Typed Reconstructor::Infer(const Syntax* syntax) {
  if (StackIsLow()) return OnFreshStack([&] { return Infer(syntax); });
  store_.limits().Poll();
  switch (syntax->kind) {
    case Syntax::kType:
      return {store_.Type(), nullptr};
    case Syntax::kHole:
      return InferHole(syntax);
    case Syntax::kArrow:
    case Syntax::kPi:
    case Syntax::kLambda:
      return InferBinder(syntax);
    case Syntax::kAscription: {
      const Expr* type = Infer(syntax->right).expr;
      return {Check(syntax->left, type), type};
    }
    default:
      return InferApplication(syntax);
  }
}

Typed Reconstructor::InferBinder(const Syntax* syntax) {
  const Expr* domain = Infer(syntax->left).expr;
  if (syntax->kind == Syntax::kArrow) {
    const Typed body = Infer(syntax->right);
    return {store_.Binder(Form::kArrow, Name::kNone, domain, body.expr), body.type};
  }
  const Name name = syntax->name();
  Log(syntax, domain, context());
  Bind(name, domain);
  const Typed body = Infer(syntax->right);
  bindings_.pop_back();
  if (syntax->kind == Syntax::kPi) {
    return {store_.Binder(Form::kPi, name, domain, body.expr), body.type};
  }
  return {store_.Binder(Form::kLambda, name, domain, body.expr),
          store_.Binder(Form::kPi, name, domain, body.type)};
}

Typed Reconstructor::InferHole(const Syntax* hole) {
  if (hole->classifier == nullptr) return {Refine(hole->erased, hole, context()), nullptr};
  const Expr* type = Refine(hole->classifier, hole, context());
  return {FillHole(hole, type), type};
}

const Expr* Reconstructor::FillHole(const Syntax* hole, const Expr* type) {
  if (hole->erased == nullptr) return simple_types_.NewObject(type, context());
  if (type->form == Form::kType) return Refine(hole->erased, hole, context());
  if (StackIsLow()) return OnFreshStack([&] { return FillHole(hole, type); });
  Bind(type->binder(), type->domain());
  const Expr* body = FillHole(hole, store_.Under(type));
  bindings_.pop_back();
  return store_.Binder(Form::kLambda, type->binder(), type->domain(), body);
}

const Expr* Reconstructor::Refine(const SimpleType* erased, const Syntax* syntax,
                                  const Binding* context) {
  if (simple_types_.IsKnown(erased)) return simple_types_.Refine(erased, context);
  std::string message =
      syntax->name() == Name::kNone
          ? "what this stands for cannot be inferred"
          : "the type of " + approximation_.Excerpt(syntax) + " cannot be inferred";
  if (SimpleTypes::Resolve(erased)->kind == SimpleType::kArrow) {
    message += " beyond " + Quote(simple_types_.Print(erased));
  }
  approximation_.Fail(syntax->span, message + "; write its type");
}

// The head is not eta-expanded. For a constant it is null, since Signature::Use applies that.
Typed Reconstructor::InferHead(const Syntax* syntax) {
  if (syntax->kind == Syntax::kConstant) return {nullptr, signature_[syntax->constant()].type};
  if (syntax->kind == Syntax::kBound) {
    const uint32_t index = syntax->index();
    const Expr* type = bindings_[bindings_.size() - 1 - index]->type;
    return {store_.Bound(index), store_.Shift(type, index + 1)};
  }
  if (syntax->kind != Syntax::kFree) return Infer(syntax);
  FreeName& free = approximation_.Find(syntax->name());
  if (free.type == nullptr) {
    free.type = Refine(free.erased, syntax, nullptr);
    Log(syntax, free.type, nullptr);
    if (free_names_ == FreeNames::kUniversal) {
      free.object = store_.Free(store_.New(Variable{.type = free.type, .name = free.name}), {});
    } else {
      const Expr* body = free.object = simple_types_.NewObject(free.type, nullptr);
      while (body->form == Form::kLambda) body = body->body();
      body->variable->name = free.name;
    }
  }
  return {free.object, free.type};
}

Typed Reconstructor::InferApplication(const Syntax* syntax) {
  size_t count = 0;
  for (; syntax->kind == Syntax::kApply; syntax = syntax->left, ++count) {
    arguments_.push_back(syntax->right);
  }
  const Typed head = InferHead(syntax);
  const size_t implicit = head.expr == nullptr ? signature_[syntax->constant()].implicit : 0;
  count += implicit;
  const Expr** arguments = store_.NewArray(count);
  Telescope telescope(signature_, head.type, count);
  // Approximation has seen to it that the type takes all the arguments.
  for (size_t i = 0; i < count && telescope.TakesArgument(); ++i) {
    if (i < implicit) {
      arguments[i] = simple_types_.NewObject(telescope.Domain(), context());
    } else {
      const Syntax* argument = arguments_.back();
      arguments_.pop_back();
      arguments[i] = Check(argument, telescope.Domain());
    }
    telescope.Supply(arguments[i]);
  }
  const Expr* type = telescope.Rest();
  const Expr* applied = head.expr == nullptr
                            ? signature_.Use(syntax->constant(), {arguments, count})
                            : store_.Apply(head.expr, {arguments, count});
  // What a substitution into an eta-long term leaves is eta-long.
  return {applied->form == Form::kLambda ? applied : EtaExpand(signature_, applied, type), type};
}

const Expr* Reconstructor::Check(const Syntax* syntax, const Expr* type) {
  if (StackIsLow()) return OnFreshStack([&] { return Check(syntax, type); });
  switch (syntax->kind) {
    case Syntax::kHole:
      Log(syntax, type, context());
      return FillHole(syntax, type);
    case Syntax::kLambda:
      return CheckLambda(syntax, signature_.HeadNormal(type));
    case Syntax::kAscription:
      return Check(syntax->left, CheckAnnotation(syntax->right, type));
    default:
      break;
  }
  const Typed found = Infer(syntax);
  if (!unifier_.Unify(context(), type, found.type)) {
    FailMismatch(syntax, false, type, found.type);
  }
  return found.expr;
}

const Expr* Reconstructor::CheckLambda(const Syntax* syntax, const Expr* type) {
  const Expr* domain = CheckAnnotation(syntax->left, type->domain());
  Log(syntax, domain, context());
  Bind(syntax->name(), domain);
  const Expr* body = Check(syntax->right, store_.Under(type));
  bindings_.pop_back();
  return store_.Binder(Form::kLambda, syntax->name(), domain, body);
}

const Expr* Reconstructor::CheckAnnotation(const Syntax* annotation, const Expr* expected) {
  if (annotation->kind == Syntax::kHole) return expected;
  const Expr* written = Infer(annotation).expr;
  if (!unifier_.Unify(context(), expected, written)) {
    FailMismatch(annotation, true, expected, written);
  }
  return written;
}

Printer Reconstructor::MakePrinter() {
  Printer printer(signature_);
  printer.set_length_limit(kLongestType);
  for (const FreeName& free : approximation_.free_names()) {
    printer.Reserve(signature_.names().text(free.name));
  }
  return printer;
}

void Reconstructor::FailMismatch(const Syntax* syntax, bool is_annotation, const Expr* expected,
                                 const Expr* found) {
  const std::string finding =
      is_annotation ? "the annotation says " : approximation_.Excerpt(syntax) + " has type ";
  Printer printer = MakePrinter();
  const auto show = [&](const Expr* type) { return Quote(printer.Print(type, context())); };
  const std::string expected_text = show(expected);
  const std::string found_text = show(found);
  Error error(ErrorCode::kType, "expected type " + expected_text + ", but " + finding + found_text,
              file_->PlaceOf(syntax->span));
  std::vector<Note>& notes = error.diagnostic().notes;
  if (unifier_.failure() == Unifier::Failure::kOccurs) {
    notes.push_back({{}, "to make them agree, an omitted term would have to contain itself"});
  } else if (unifier_.failure() == Unifier::Failure::kScope) {
    notes.push_back({{}, "to make them agree, a bound variable would have to escape its scope"});
  }
  if (expected_text == found_text) {
    printer.set_shows_implicit(true);
    notes.push_back({{}, "with implicit arguments, the expected type is " + show(expected)});
    notes.push_back({{}, "and the type found is " + show(found)});
  }
  throw std::move(error);
}

}  // namespace holt::lf
