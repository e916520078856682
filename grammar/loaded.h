// A grammar that has been translated into a program.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string_view>

#include "engine/program.h"
#include "grammar/clauses.h"
#include "grammar/flow.h"
#include "grammar/follow.h"
#include "grammar/guide/automaton.h"
#include "grammar/guide/run.h"
#include "grammar/guide/skeleton.h"
#include "grammar/pass.h"
#include "grammar/rules.h"
#include "lprolog/frontend.h"

namespace holt::grammar {

class Loaded {
 public:
  // What depends on the start as well.
  struct Start {
    NextTokens next;
    std::optional<Automaton> automaton;  // If it can be guided.
  };
  // Whose built-ins the clauses call. Set them for each search.
  struct Running {
    Pass* pass = nullptr;
    GuidedRun* guided = nullptr;
  };

  // As for a Parser.
  Loaded(SourceFile source, lprolog::Language& language, Program& program);
  Loaded(const Loaded&) = delete;
  Loaded& operator=(const Loaded&) = delete;

  Program& program() const { return program_; }
  const Grammar& grammar() const { return grammar_; }
  const Flow& flow() const { return flow_; }
  const Skeleton& skeleton() const { return *skeleton_; }
  Start& From(NonterminalId start);
  Running& running() { return running_; }

  // The symbol of a name that the translation made up.
  Symbol SymbolOf(std::string_view name);

 private:
  void DefineBuiltins();

  Program& program_;
  lprolog::Language& language_;
  Grammar grammar_;
  Flow flow_;
  std::optional<Skeleton> skeleton_;
  std::map<NonterminalId, std::unique_ptr<Start>> starts_;
  std::map<std::string, Symbol, std::less<>> unmentioned_;  // The names that no clause has.
  Running running_;
};

}  // namespace holt::grammar
