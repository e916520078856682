#include "lprolog/builtins/runtime.h"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/compiler/predicates.h"
#include "lprolog/builtins/constraints.h"
#include "lprolog/syntax/printer.h"
#include "lprolog/syntax/syntax.h"
#include "term/integers.h"
#include "term/lazy_binders.h"
#include "term/literals.h"

namespace holt::lprolog {
namespace {

constexpr auto kKnownNames = std::to_array<std::string_view>({"+",
                                                              "-",
                                                              "*",
                                                              "i+",
                                                              "i-",
                                                              "i*",
                                                              "div",
                                                              "mod",
                                                              "min",
                                                              "max",
                                                              "r+",
                                                              "r-",
                                                              "r*",
                                                              "/",
                                                              "^",
                                                              "~",
                                                              "i~",
                                                              "r~",
                                                              "abs",
                                                              "iabs",
                                                              "rabs",
                                                              "sqrt",
                                                              "sin",
                                                              "cos",
                                                              "arctan",
                                                              "ln",
                                                              "int_to_real",
                                                              "floor",
                                                              "ceil",
                                                              "truncate",
                                                              "size",
                                                              "chr",
                                                              "rhc",
                                                              "string_to_int",
                                                              "int_to_string",
                                                              "real_to_string",
                                                              "substring",
                                                              "lt",
                                                              "eq",
                                                              "gt",
                                                              "std.private.tip",
                                                              kBranchName});
static_assert(kKnownNames.size() == static_cast<size_t>(Known::kCount));

constexpr auto kReserved =
    std::to_array<std::pair<std::string_view, Symbol>>({{"true", Symbol::kTrue},
                                                        {"fail", Symbol::kFail},
                                                        {"!", Symbol::kCut},
                                                        {",", Symbol::kAnd},
                                                        {";", Symbol::kOr},
                                                        {"not", Symbol::kNot},
                                                        {"tnot", Symbol::kTabledNot},
                                                        {"if", Symbol::kIf},
                                                        {"=>", Symbol::kImplies},
                                                        {":-", Symbol::kNeck},
                                                        {"pi", Symbol::kPi},
                                                        {"sigma", Symbol::kSigma},
                                                        {"std.private.collect", Symbol::kFindAll},
                                                        {"[]", Symbol::kNil},
                                                        {"::", Symbol::kCons},
                                                        {"uvar", Symbol::kFlexible},
                                                        {"as", Symbol::kAs}});

// The functions and built-ins whose work on small integers the compiler may do for them.
constexpr auto kPrimitives = std::to_array<std::pair<std::string_view, Primitive>>({
    {"+", Primitive::kAdd},         {"i+", Primitive::kAdd},           {"-", Primitive::kSubtract},
    {"i-", Primitive::kSubtract},   {"*", Primitive::kMultiply},       {"i*", Primitive::kMultiply},
    {"div", Primitive::kQuotient},  {"mod", Primitive::kRemainder},    {"min", Primitive::kMinimum},
    {"max", Primitive::kMaximum},   {"~", Primitive::kNegate},         {"i~", Primitive::kNegate},
    {"abs", Primitive::kAbsolute},  {"iabs", Primitive::kAbsolute},    {"<", Primitive::kLess},
    {"i<", Primitive::kLess},       {"lt_", Primitive::kLess},         {">", Primitive::kGreater},
    {"i>", Primitive::kGreater},    {"gt_", Primitive::kGreater},      {"=<", Primitive::kAtMost},
    {"<=", Primitive::kAtMost},     {"i=<", Primitive::kAtMost},       {"le_", Primitive::kAtMost},
    {">=", Primitive::kAtLeast},    {"i>=", Primitive::kAtLeast},      {"ge_", Primitive::kAtLeast},
    {"is", Primitive::kValueFirst}, {"calc", Primitive::kValueSecond}, {"=", Primitive::kUnify},
});

Symbol Declare(Program& program, std::string_view name) {
  const Symbol symbol = program.symbols().Declare(name);
  for (const auto& [spelling, primitive] : kPrimitives) {
    if (spelling == name) program.predicates().primitives().Declare(symbol, primitive);
  }
  return symbol;
}

}  // namespace

Runtime::Runtime(Program& program, const Workspace& workspace)
    : program_(program),
      workspace_(workspace),
      stream_symbol_(program.symbols().Declare("<stream>")),
      first_known_(static_cast<uint32_t>(program.symbols().size())) {
  for (const std::string_view name : kKnownNames) Declare(program, name);
}

Symbol Runtime::Define(std::string_view name) {
  for (const auto& [reserved, symbol] : kReserved) {
    if (reserved != name) continue;
    if (symbol == Symbol::kTabledNot) program_.AllowTabledNot();
    return symbol;
  }
  for (uint32_t i = 0; i < kKnownNames.size(); ++i) {
    if (kKnownNames[i] == name) return static_cast<Symbol>(first_known_ + i);
  }
  for (const auto group : {dialect().teyjus ? TeyjusBuiltins() : std::span<const BuiltinEntry>(),
                           StreamBuiltins(), ArithmeticBuiltins(), TermBuiltins(), TextBuiltins(),
                           StateBuiltins(), TreeBuiltins(), ConstraintBuiltins()}) {
    for (const BuiltinEntry& entry : group) {
      if (entry.name != name) continue;
      const Symbol symbol = Declare(program_, name);
      program_.DefineBuiltin(symbol, entry.definition, this);
      return symbol;
    }
  }
  throw Error(ErrorCode::kUnsupported, "nothing implements " + Quoted(name));
}

const Regex& Runtime::Compiled(Symbol pattern) {
  constexpr size_t kMostKept = 32;
  if (const auto found = regexes_.find(pattern); found != regexes_.end()) return *found->second;
  if (regexes_.size() == kMostKept) regexes_.clear();
  auto regex = std::make_unique<Regex>(program_.symbols().name(pattern));
  return *regexes_.emplace(pattern, std::move(regex)).first->second;
}

void Fail(std::string message) { throw Error(ErrorCode::kRuntime, std::move(message)); }

void FailExpecting(const BuiltinCall& call, std::string_view what, Term found) {
  const bool unbound = found.is_variable() || found.is_flex();
  Fail("expected " + std::string(what) + ", found " +
       (unbound ? "an unbound variable" : Quoted(Written(call, {&found, 1}))));
}

void FailArity(size_t expected, size_t found) {
  Fail("a built-in predicate of " + Counted(expected, "argument") + " was called with " +
       std::to_string(found));
}

int64_t IntegerOf(const BuiltinCall& call, Term term) {
  HOLT_ASSERT(Dereference(term) == term);
  if (const std::optional<int64_t> integer = AsInteger(term)) return *integer;
  FailExpecting(call, IsInteger(term) ? "an integer within 64 bits" : "an integer", term);
}

std::string_view StringOf(const BuiltinCall& call, Term term) {
  HOLT_ASSERT(Dereference(term) == term);
  const SymbolTable& symbols = Runtime::Of(call).program().symbols();
  if (!term.is_constant() || !symbols.is_string(term.symbol()))
    FailExpecting(call, "a string", term);
  return symbols.name(term.symbol());
}

std::vector<Term> ElementsOf(const BuiltinCall& call, Term list) {
  HOLT_ASSERT(Dereference(list) == list);
  Heap& heap = call.unifier.heap();
  std::vector<Term> elements;
  for (; list.Is(Symbol::kCons, 2); list = heap.HeadNormal(list.argument(1))) {
    Runtime::Of(call).program().limits().Poll();
    elements.push_back(Normal(call, list.argument(0)));
  }
  if (list != Term::Constant(Symbol::kNil)) FailExpecting(call, "a list", list);
  return elements;
}

Term MakeString(const BuiltinCall& call, std::string_view text) {
  return Term::Constant(Runtime::Of(call).program().symbols().String(text));
}

namespace {

// So that a term reads the same whether or not it has been through a table.
Term WithEtaShortLambdas(const BuiltinCall& call, Term root) {
  Heap& heap = call.unifier.heap();
  const auto enter = [&](Term& term, uint32_t) {
    term = Normal(call, term);
    return term.has_arguments() && !term.is_interned() && !term.is_lambda() && !IsBoxedNumber(term);
  };
  return heap.rewriter().Run(root, enter, [&](Term node, Terms arguments) {
    return std::ranges::equal(node.arguments(), arguments) ? node : heap.Rebuild(node, arguments);
  });
}

}  // namespace

void Discharge(const BuiltinCall& call) {
  if (LazyBinders* binders = call.unifier.heap().binders()) {
    for (const Term argument : call.arguments) binders->Discharge(argument);
  }
}

std::string Written(const BuiltinCall& call, Terms terms) {
  Discharge(call);
  Runtime& runtime = Runtime::Of(call);
  Program& program = runtime.program();
  if (runtime.dialect().teyjus) {
    HOLT_ASSERT(terms.size() == 1);
    Freezer freezer(call.unifier.heap(), program.terms());
    Printer printer(program.symbols(), program.limits(), &runtime.notation());
    printer.ImitateTeyjus();
    return printer.Show(runtime.notation().Written(freezer.Freeze(terms[0]), program.terms()));
  }
  Printer printer(program.symbols(), program.limits(), call.unifier.heap(), call.level);
  std::string text;
  for (size_t i = 0; i < terms.size(); ++i)
    text += (i == 0 ? "" : " ") + printer.Show(WithEtaShortLambdas(call, terms[i]));
  return text;
}

}  // namespace holt::lprolog
