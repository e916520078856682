#include "lf/metatheory/case_printer.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "lf/syntax/printer.h"
#include "lf/terms/eta.h"
#include "lf/terms/telescope.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

constexpr size_t kLongestCase = 20'000;
constexpr std::string_view kMissingClause = "missing case: - : ";

class CasePrinter {
 public:
  explicit CasePrinter(Splitter& splitter)
      : splitter_(splitter),
        signature_(splitter.theory().signature()),
        store_(signature_.store()),
        printer_(signature_) {
    printer_.set_length_limit(kLongestCase);
  }

  std::string Describe(const CoverageGoal& goal);

 private:
  // With solved variables replaced, a named variable for each parameter of a block, and no types on
  // lambdas.
  const Expr* Plain(const Expr* expr);
  // Whether a result of Plain reads back as it is: it has only patterns, and no shadowed constant.
  bool CanBeRead(const Expr* expr);
  Variable* NameParameter(const Expr* term);
  // `(M : A)`, if `term` is a variable or a constant that says too little about the indices of
  // `type`.
  const Expr* Ascribed(const Expr* term, const Expr* type);

  Splitter& splitter_;
  const Signature& signature_;
  Store& store_;
  Printer printer_;
  // By parameter and instance.
  absl::flat_hash_map<std::pair<const Variable*, const Variable*>, Variable*> parameters_;
  std::vector<std::string> names_;    // Of those.
  std::vector<std::string> origins_;  // The same, each with its block.
};

std::string CasePrinter::Describe(const CoverageGoal& goal) {
  const Splitter::Attempt attempt(splitter_);
  const Constant& family = signature_[goal.family];
  const size_t count = goal.arguments.size();
  const Expr** arguments = store_.NewArray(count);
  std::vector<const Expr*> types;
  Telescope kind(signature_, family.type, count);
  for (size_t i = 0; i < count; ++i) {
    types.push_back(kind.Domain());
    const Expr* argument = goal.arguments[i];
    if (argument == nullptr) argument = splitter_.NewVariable(types[i], goal.context);
    kind.Supply(argument);
    arguments[i] = Plain(argument);
  }
  for (size_t i = family.implicit; goal.is_call && i < count; ++i) {
    arguments[i] = Ascribed(arguments[i], Plain(types[i]));
  }
  const std::string atom =
      printer_.Print(store_.Constant(goal.family, {arguments, count}), goal.context);
  if (!origins_.empty()) {
    return absl::StrCat("missing case, for ", absl::StrJoin(origins_, " and "), ": ", atom);
  }
  return goal.is_call ? absl::StrCat(std::string(kMissingClause), atom, ".")
                      : absl::StrCat("missing case: ", atom);
}

const Expr* CasePrinter::Plain(const Expr* expr) {
  if (StackIsLow()) return OnFreshStack([&] { return Plain(expr); });
  store_.limits().Poll();
  expr = store_.Force(expr);
  if (expr->form == Form::kLambda) {
    return store_.Binder(Form::kLambda, expr->binder(), store_.Type(), Plain(expr->body()));
  }
  if (expr->form == Form::kMeta && expr->variable->name != Name::kNone) {
    printer_.Reserve(signature_.names().text(expr->variable->name));
  }
  if (expr->form != Form::kFree) {
    return store_.MapParts(expr, [&](const Expr* part, bool) { return Plain(part); });
  }
  const Exprs own = expr->arguments().subspan(InstanceOf(expr).size());
  const Expr** arguments = store_.NewArray(own.size());
  std::ranges::transform(own, arguments, [&](const Expr* argument) { return Plain(argument); });
  return store_.Free(NameParameter(expr), {arguments, own.size()});
}

bool CasePrinter::CanBeRead(const Expr* expr) {
  if (StackIsLow()) return OnFreshStack([&] { return CanBeRead(expr); });
  if (expr->form == Form::kConstant && signature_.IsShadowed(expr->constant())) return false;
  return std::ranges::all_of(Exprs(expr->parts, expr->count), [&](const Expr* part) {
    return expr->form == Form::kMeta ? EtaContract(store_, part) != kNotVariable : CanBeRead(part);
  });
}

Variable* CasePrinter::NameParameter(const Expr* term) {
  const BlockParameter& parameter = ParameterOf(term);
  Variable*& variable = parameters_[{&parameter, store_.Force(term->parts[0])->variable}];
  if (variable != nullptr) return variable;
  variable = store_.New(Variable());
  std::string name(parameter.name == Name::kNone ? "x" : signature_.names().text(parameter.name));
  while (std::ranges::count(names_, name) > 0) name += '\'';
  printer_.Call(variable, name);
  origins_.push_back(
      absl::StrCat(name, " of block ", splitter_.theory().Quoted(parameter.block->label)));
  names_.push_back(std::move(name));
  return variable;
}

const Expr* CasePrinter::Ascribed(const Expr* term, const Expr* type) {
  const Expr* body = term;
  while (body->form == Form::kLambda) body = body->body();
  const bool says_little =
      body->form == Form::kMeta ||
      (body->form == Form::kConstant && body->count == signature_[body->constant()].implicit);
  if (!says_little || MakeConstructor(Symbol::kNone, type).conclusion->count == 0 ||
      !CanBeRead(type)) {
    return term;
  }
  // The printer has no ascriptions, so a variable takes the whole text for its name.
  const std::string term_text = printer_.Print(term);
  const bool is_function = term != body;
  Variable* variable = store_.New(Variable());
  printer_.Call(variable, absl::StrCat(is_function ? "((" : "(", term_text,
                                       is_function ? ") : " : " : ", printer_.Print(type), ")"));
  return store_.Free(variable, {});
}

}  // namespace

std::string DescribeCase(Splitter& splitter, const CoverageGoal& goal) {
  return CasePrinter(splitter).Describe(goal);
}

std::optional<std::string_view> TypeOfMissingClause(std::string_view note) {
  const bool is_cut_off = note.ends_with("....");
  if (!note.starts_with(kMissingClause) || is_cut_off) return std::nullopt;
  return note.substr(kMissingClause.size());
}

}  // namespace holt::lf
