#include "grammar/builtins.h"

#include <algorithm>
#include <string>

#include "absl/container/inlined_vector.h"
#include "grammar/translate.h"
#include "support/check.h"
#include "support/escape.h"
#include "term/freeze.h"

namespace holt::grammar {
namespace {

// Only grammar/translate.cc can write a call of these built-ins, so their arguments are as it says.
uint32_t NumberAt(const BuiltinCall& call, size_t argument) {
  HOLT_ASSERT(argument < call.arguments.size());
  const Term number = Dereference(call.arguments[argument]);
  HOLT_ASSERT(number.is_small_integer());
  return static_cast<uint32_t>(number.small_integer());
}

template <bool (RuleBuiltins::*kMethod)(const BuiltinCall&)>
bool Forward(const BuiltinCall& call) {
  return (static_cast<RuleBuiltins*>(call.data)->*kMethod)(call);
}

}  // namespace

RuleBuiltins::RuleBuiltins(const Grammar& grammar, Flow flow, lprolog::Language& language,
                           Program& program)
    : grammar_(grammar),
      program_(program),
      flow_(std::move(flow)),
      reader_(program.symbols().Declare(kTokenName)) {
  const std::pair<std::string_view, Builtin> definitions[] = {
      {kTokenName, Forward<&RuleBuiltins::Read>},
      {kPeekName, Forward<&RuleBuiltins::Peek>},
      {kBeginName, Forward<&RuleBuiltins::Begin>},
      {kFollowsName, Forward<&RuleBuiltins::Follows>},
      {kKeepName, Forward<&RuleBuiltins::Keep>},
      {kAssumeName, Forward<&RuleBuiltins::NoteAssumption>},
      {kDispatchName, Forward<&RuleBuiltins::CheckDispatch>}};
  for (const auto& [name, builtin] : definitions) {
    if (const auto symbol = language.Find(name)) {
      program.DefineBuiltin(*symbol, {builtin, Observes::kInstantiation, Effect::kExternal}, this);
    }
  }
  program.DefineBuiltin(
      reader_, {Forward<&RuleBuiltins::Read>, Observes::kInstantiation, Effect::kExternal}, this);
}

Term RuleBuiltins::AtEnd(Term position) const {
  const Term kind = Term::SmallInteger(static_cast<int64_t>(TokenKind::kEnd));
  return program_.terms().Node(reader_,
                               {kind, position, Term::SmallInteger(std::ssize(pass_.tokens))});
}

void RuleBuiltins::Start(const Pass& pass) {
  HOLT_ASSERT(!pass.tokens.empty() && pass.follow != nullptr);
  pass_ = pass;
  findings_ = {};
  calls_ = 0;
  open_assumptions_ = false;
  cells_ = Cells(pass.tokens.size());
  later_answers_.clear();
}

// Kind From To, and the value for a class.
bool RuleBuiltins::Peek(const BuiltinCall& call) {
  const uint32_t position = NumberAt(call, 1);
  HOLT_ASSERT(position < pass_.tokens.size());
  const Token& token = pass_.tokens[position];
  findings_.furthest = std::max(findings_.furthest, position);
  return grammar_.lexicon.Takes(static_cast<TokenKind>(NumberAt(call, 0)), token.kind) &&
         call.unifier.Unify(call.arguments[2], Term::SmallInteger(position + 1)) &&
         (call.arguments.size() == 3 ||
          call.unifier.Unify(call.arguments[3],
                             grammar_.lexicon.Value(token, *pass_.input, program_)));
}

bool RuleBuiltins::Read(const BuiltinCall& call) {
  if (const uint32_t position = NumberAt(call, 1); position == pass_.explain_from) {
    const auto wanted = static_cast<TokenKind>(NumberAt(call, 0));
    if (grammar_.lexicon.Takes(wanted, pass_.tokens[position].kind)) {
      findings_.taken = true;
    } else {
      findings_.expected.insert(wanted);
    }
  }
  return Peek(call);
}

// The clause of a table runs once for each call, so this numbers the calls.
bool RuleBuiltins::Begin(const BuiltinCall& call) {
  return call.unifier.Unify(call.arguments[0], Term::SmallInteger(calls_++));
}

// Nonterminal To.
bool RuleBuiltins::Follows(const BuiltinCall& call) {
  const uint32_t position = NumberAt(call, 1);
  findings_.furthest = std::max(findings_.furthest, position);
  return position >= pass_.explain_from ||
         (*pass_.follow)[NonterminalId{NumberAt(call, 0)}].MayHold(pass_.tokens[position].kind,
                                                                   grammar_.lexicon);
}

Term RuleBuiltins::Freeze(const BuiltinCall& call, Part part) {
  const std::vector<bool>& inspected = flow_.inspected[NonterminalId{NumberAt(call, 0)}];
  Freezer freezer(call.unifier.heap(), program_.terms());
  absl::InlinedVector<Term, 4> values;
  for (size_t i = 0; i < inspected.size(); ++i) {
    if (part == Part::kAll || inspected[i]) values.push_back(freezer.Freeze(call.arguments[3 + i]));
  }
  return values.size() == 1 ? values[0] : program_.terms().Node(Symbol::kRecord, values);
}

// Nonterminal Call To, and the arguments of the answer.
bool RuleBuiltins::Keep(const BuiltinCall& call) {
  using Loss = Findings::Loss;
  const CallId caller{NumberAt(call, 1)};
  const uint32_t end = NumberAt(call, 2);
  const bool is_whole_parse = caller == kFirstCall && end + 1 == pass_.tokens.size();
  if (pass_.width == kUnbounded || is_whole_parse) return true;

  Cell& cell = cells_.At(caller, end);
  const bool is_full = cell.count >= pass_.width;
  // Interning takes memory, so an answer that can add nothing to the loss is dropped unseen.
  if (is_full && flow_.monotone && findings_.loss == Loss::kParses) return false;
  const Term inspected = Freeze(call, Part::kInspected);
  const bool is_plain =
      !open_assumptions_ && call.unifier.postponed() == Term::Constant(Symbol::kNil);
  const bool is_alike = is_plain && (cell.count == 0 || inspected == cell.inspected);
  if (is_full && is_alike && findings_.loss != Loss::kNone) return false;

  const Term answer = Freeze(call, Part::kAll);
  // The table drops a repeat itself.
  if (answer == cell.first || (cell.count > 1 && later_answers_.contains({&cell, answer}))) {
    return true;
  }
  if (is_full && (is_alike || flow_.monotone)) {
    findings_.loss = std::max(findings_.loss, is_alike ? Loss::kTrees : Loss::kParses);
    return false;
  }
  cell.inspected = is_alike && answer.is_interned_ground() ? inspected : Term();
  if (cell.count++ == 0) {
    cell.first = answer;
  } else {
    later_answers_.emplace(&cell, answer);
  }
  return true;
}

bool RuleBuiltins::NoteAssumption(const BuiltinCall& call) {
  if (pass_.width == kUnbounded || open_assumptions_) return true;
  Freezer freezer(call.unifier.heap(), program_.terms());
  freezer.Freeze(call.arguments[0]);
  open_assumptions_ = !freezer.variables().empty();
  return true;
}

// The number of the item, and its value.
bool RuleBuiltins::CheckDispatch(const BuiltinCall& call) {
  Heap& heap = call.unifier.heap();
  const Term item = heap.HeadNormal(call.arguments[1]);
  const std::string_view name = program_.symbols().name(item.symbol());
  if (program_.symbols().is_string(item.symbol())
          ? name.empty() || grammar_.lexicon.FindLiteral(name)
          : grammar_.dispatched.contains(NameAndArity(name, item.arity()))) {
    return true;
  }
  const Term stored = Freezer(heap, program_.terms()).Freeze(item);
  throw Error(ErrorCode::kRuntime,
              "this item is " + Abbreviate(program_.Show(stored), 60) +
                  ", which is not a nonterminal or a literal that a rule passes as an argument",
              grammar_.items[ItemId{NumberAt(call, 0)}].source->at.place());
}

}  // namespace holt::grammar
