#include "lf/syntax/printer.h"

#include <algorithm>
#include <utility>

#include "support/escape.h"
#include "support/stack.h"

namespace holt::lf {
namespace {

constexpr int kLoosest = -4;
constexpr Fixity kBinder = {Fixity::kPrefix, -3};
constexpr Fixity kArrow = {Fixity::kRight, -1};
constexpr Fixity kBackArrow = {Fixity::kLeft, -1};
constexpr Fixity kApplication = {Fixity::kNonfix, Fixity::kMaxPrecedence + 1};

std::string_view WithoutNumber(std::string_view name) {
  return name.substr(0, name.find_last_not_of("0123456789") + 1);
}

}  // namespace

void Printer::Call(const Variable* variable, std::string_view name) {
  Reserve(name);
  variable_names_.try_emplace(variable, name);
}

std::string Printer::Print(const Expr* expr, const Binding* context) {
  BindAll(context);
  Write(expr, {kLoosest});
  return Finish();
}

std::string Printer::Print(const Constraint& constraint) {
  BindAll(constraint.context);
  Write(constraint.left, {kBinder.precedence});
  text_ += " = ";
  Write(constraint.right, {kLoosest});
  return Finish();
}

std::string Printer::Declaration(Symbol symbol, Layout layout) {
  const Constant& constant = signature_[symbol];
  HOLT_ASSERT(constant.role != Constant::Role::kBlock);
  if (constant.role == Constant::Role::kAbbreviation && layout == Layout::kWithDirectives) {
    text_ += "%abbrev ";
  }
  const bool is_clause =
      layout == Layout::kProgram && !constant.is_family && constant.definition == nullptr;
  hides_implicit_binders_ = is_clause || layout == Layout::kPlain;
  text_.append(signature_.NameOf(symbol)).append(" : ");
  implicit_left_ = constant.implicit;
  Write(constant.type, {kLoosest, Fixity::kNonfix, is_clause});
  if (constant.definition != nullptr) {
    text_ += " = ";
    implicit_left_ = constant.implicit;
    Write(constant.definition, {kLoosest});
  }
  text_ += '.';
  return Finish();
}

std::string Printer::Finish() {
  while (!locals_.empty()) Unbind();
  if (is_full()) {
    text_ = Abbreviate(text_, length_limit_);
    if (!text_.ends_with("...")) text_ += "...";
  }
  return std::exchange(text_, {});
}

bool Printer::Open(Position position, Fixity fixity) {
  const bool chains = fixity.kind == position.chain && fixity.kind != Fixity::kNonfix;
  if (fixity.precedence > position.precedence) return false;
  if (fixity.precedence == position.precedence && chains) return false;
  text_ += '(';
  return true;
}

void Printer::Write(const Expr* expr, Position position) {
  if (is_full()) return;
  if (StackIsLow()) return OnFreshStack([&] { Write(expr, position); });
  signature_.store().limits().Poll();
  if (depth_left_ == 0) {
    text_ += "%%";
    return;
  }
  expr = signature_.store().Force(expr);
  if (expr->is_application()) return WriteApplication(expr, position);
  if (expr->form == Form::kType) {
    text_ += "type";
    return;
  }
  const bool opened = Open(position, expr->binds()        ? kBinder
                                     : position.is_clause ? kBackArrow
                                                          : kArrow);
  if (expr->binds()) {
    WriteBinder(expr, position.is_clause);
  } else if (position.is_clause) {
    Write(expr->body(), {kBackArrow.precedence, kBackArrow.kind, true});
    text_ += " <- ";
    WriteInner(expr->domain(), {kBackArrow.precedence});
  } else {
    WriteInner(expr->domain(), {kArrow.precedence});
    text_ += " -> ";
    Write(expr->body(), {kArrow.precedence, kArrow.kind});
  }
  if (opened) text_ += ')';
}

void Printer::WriteInner(const Expr* expr, Position position) {
  HOLT_ASSERT(depth_left_ > 0);
  --depth_left_;
  Write(expr, position);
  ++depth_left_;
}

void Printer::WriteBinder(const Expr* expr, bool is_clause) {
  const uint32_t implicit = std::exchange(implicit_left_, 0);
  Bind(expr->binder(), expr->domain(), implicit > 0);
  if (implicit == 0 || !hides_implicit_binders_) {
    text_ += expr->form == Form::kPi ? '{' : '[';
    // The name comes first in the text, but is not in scope in the domain.
    Local local = std::move(locals_.back());
    locals_.pop_back();
    text_ += local.name;
    if (expr->domain()->form != Form::kType) {
      text_ += ':';
      WriteInner(expr->domain(), {kLoosest});
    }
    text_ += expr->form == Form::kPi ? "} " : "] ";
    locals_.push_back(std::move(local));
  }
  implicit_left_ = implicit > 0 ? implicit - 1 : 0;
  Write(expr->body(), {kBinder.precedence, kBinder.kind, is_clause});
  Unbind();
}

void Printer::WriteApplication(const Expr* expr, Position position) {
  Exprs arguments = expr->arguments();
  size_t operands = 0;
  if (expr->form == Form::kConstant && !shows_implicit_) {
    const Constant& constant = signature_[expr->constant()];
    arguments = arguments.subspan(std::min<size_t>(constant.implicit, arguments.size()));
    if (constant.fixity.operands() <= arguments.size()) operands = constant.fixity.operands();
  }
  if (arguments.empty()) return WriteHead(expr);
  if (operands == arguments.size()) return WriteOperator(expr->constant(), arguments, position);
  const bool opened = Open(position, kApplication);
  if (operands == 0) {
    WriteHead(expr);
  } else {
    WriteOperator(expr->constant(), arguments.first(operands), {kApplication.precedence});
  }
  WriteArguments(arguments.subspan(operands));
  if (opened) text_ += ')';
}

void Printer::WriteOperator(Symbol symbol, Exprs operands, Position position) {
  const Fixity fixity = signature_[symbol].fixity;
  const bool opened = Open(position, fixity);
  const auto operand = [&](Fixity::Kind infix, Fixity::Kind unary) {
    const bool chains = fixity.kind == infix || fixity.kind == unary;
    return Position{fixity.precedence, chains ? fixity.kind : Fixity::kNonfix};
  };
  if (fixity.kind != Fixity::kPrefix) {
    WriteInner(operands.front(), operand(Fixity::kLeft, Fixity::kPostfix));
    text_ += ' ';
  }
  text_ += signature_.ShownName(symbol);
  if (fixity.kind != Fixity::kPostfix) {
    text_ += ' ';
    WriteInner(operands.back(), operand(Fixity::kRight, Fixity::kPrefix));
  }
  if (opened) text_ += ')';
}

void Printer::WriteHead(const Expr* expr) {
  if (expr->form == Form::kConstant) {
    text_ += signature_.ShownName(expr->constant());
  } else if (expr->form != Form::kBound) {
    text_ += NameOf(expr->variable);
  } else if (expr->index() < locals_.size()) {
    text_ += locals_[locals_.size() - 1 - expr->index()].name;
  } else {
    text_.append("#").append(std::to_string(expr->index() - locals_.size()));
  }
}

void Printer::WriteArguments(Exprs arguments) {
  const size_t shown = std::min<uint64_t>(arguments.size(), most_arguments_);
  for (const Expr* argument : arguments.first(shown)) {
    text_ += ' ';
    WriteInner(argument, {kApplication.precedence});
  }
  if (shown < arguments.size()) text_ += " ...";
}

std::string_view Printer::Stem(const Expr* type, bool existential) const {
  if (const Symbol target = Signature::TargetOf(type); target != Symbol::kNone) {
    const Constant& family = signature_[target];
    const Name name = existential ? family.variable_name : family.parameter_name;
    if (name != Name::kNone) return signature_.names().text(name);
  }
  return existential ? "X" : "x";
}

bool Printer::IsTaken(const std::string& name) const {
  return taken_.contains(name) || signature_.Find(name) != Symbol::kNone;
}

const std::string& Printer::NameOf(const Variable* variable) {
  const auto [entry, is_new] = variable_names_.try_emplace(variable);
  std::string& name = entry->second;
  if (!is_new) return name;
  if (variable->name != Name::kNone) {
    name = signature_.names().text(variable->name);
  } else {
    const std::string stem(Stem(variable->type, true));
    uint32_t& suffix = next_suffix_[stem];
    suffix = std::max(suffix, 1U);
    do {
      name = stem + std::to_string(suffix++);
    } while (IsTaken(name));
  }
  taken_.insert(name);
  return name;
}

void Printer::Bind(Name name, const Expr* type, bool existential) {
  Local local{std::string(signature_.names().text(name))};
  if (name == Name::kNone || IsTaken(local.name)) {
    local.stem = WithoutNumber(local.name);
    if (local.stem.empty()) local.stem = Stem(type, existential);
    uint32_t& suffix = next_suffix_[local.stem];
    local.earlier_suffix = suffix;
    if (existential) suffix = std::max(suffix, 1U);
    do {
      local.name = suffix == 0 ? local.stem : local.stem + std::to_string(suffix);
      ++suffix;
    } while (IsTaken(local.name));
  }
  taken_.insert(local.name);
  locals_.push_back(std::move(local));
}

void Printer::BindAll(const Binding* context) {
  std::vector<const Binding*> bindings;
  for (; context != nullptr; context = context->outer) bindings.push_back(context);
  for (auto binding = bindings.rbegin(); binding != bindings.rend(); ++binding) {
    Bind((*binding)->name, (*binding)->type);
  }
}

void Printer::Unbind() {
  const Local& local = locals_.back();
  taken_.erase(local.name);
  if (!local.stem.empty()) next_suffix_[local.stem] = local.earlier_suffix;
  locals_.pop_back();
}

}  // namespace holt::lf
