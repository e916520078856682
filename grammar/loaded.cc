#include "grammar/loaded.h"

#include <utility>
#include <vector>

#include "grammar/builtin_names.h"
#include "grammar/translate.h"

namespace holt::grammar {
namespace {

template <bool (Pass::*kMethod)(const BuiltinCall&)>
bool OfPass(const BuiltinCall& call) {
  return (static_cast<Loaded::Running*>(call.data)->pass->*kMethod)(call);
}

template <bool (GuidedRun::*kMethod)(const BuiltinCall&)>
bool OfGuidedRun(const BuiltinCall& call) {
  return (static_cast<Loaded::Running*>(call.data)->guided->*kMethod)(call);
}

}  // namespace

Loaded::Loaded(SourceFile source, lprolog::Language& language, Program& program)
    : program_(program), language_(language) {
  const Place beginning = source.PlaceOf({});
  const std::vector<lprolog::Declaration> declarations = language.Read(std::move(source));
  grammar_ = ReadRules(declarations, language, program.limits());
  if (grammar_.rules.empty()) {
    throw Error(ErrorCode::kSyntax, R"(the grammar has no rules, such as: sign --> "+".)",
                beginning);
  }
  flow_ = AnalyseFlow(grammar_, program.limits());
  skeleton_.emplace(grammar_);
  language.Add(Translate(grammar_, flow_, *skeleton_, declarations, language.pool()));
  for (Nonterminal& nonterminal : grammar_.nonterminals) {
    nonterminal.label = program.symbols().Declare(nonterminal.name);
    for (const Target target : {Target::kRules, Target::kShape}) {
      program.SetTraits(SymbolOf(TableName(nonterminal, target)), {.tabled = true});
    }
  }
  auto& productions = skeleton_->productions();
  for (ProductionId id{}; productions.contains(id); id = After(id)) {
    productions[id].constructor = SymbolOf(ConstructorName(id));
  }
  DefineBuiltins();
  language.Install();
}

void Loaded::DefineBuiltins() {
  const std::pair<std::string_view, Builtin> definitions[] = {
      {kTokenName, OfPass<&Pass::Token>},
      {kForbidName, OfPass<&Pass::Forbid>},
      {kPlaceName, OfPass<&Pass::Place>},
      {kEnterName, OfPass<&Pass::Enter>},
      {kLeaveName, OfPass<&Pass::Leave>},
      {kOpenName, OfPass<&Pass::Open>},
      {kPackName, OfPass<&Pass::Pack>},
      {kAssumeName, OfPass<&Pass::NoteAssumption>},
      {kDispatchName, OfPass<&Pass::CheckDispatch>},
      {kIsLambdaName, OfPass<&Pass::IsLambda>},
      {kDeriveName, OfGuidedRun<&GuidedRun::Derive>},
      {kBeginGoalName, OfGuidedRun<&GuidedRun::BeginGoal>},
      {kEndGoalName, OfGuidedRun<&GuidedRun::EndGoal>},
      {kInternName, OfGuidedRun<&GuidedRun::Intern>}};
  for (const auto& [name, builtin] : definitions) {
    program_.DefineBuiltin(SymbolOf(name), {builtin, Observes::kInstantiation, Effect::kExternal},
                           &running_);
  }
}

Symbol Loaded::SymbolOf(std::string_view name) {
  if (const std::optional<Symbol> symbol = language_.Find(name)) return *symbol;
  const auto [entry, is_new] = unmentioned_.emplace(name, Symbol::kNone);
  if (is_new) entry->second = program_.symbols().Declare(name);
  return entry->second;
}

Loaded::Start& Loaded::From(NonterminalId start) {
  std::unique_ptr<Start>& known = starts_[start];
  if (known != nullptr) return *known;
  known = std::make_unique<Start>(Start{NextTokens(grammar_, start, program_.limits())});
  if (skeleton_->CanGuide(start))
    known->automaton.emplace(grammar_, *skeleton_, known->next, start);
  return *known;
}

}  // namespace holt::grammar
