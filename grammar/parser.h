// Parses text with a grammar, by running its rules as a tabled logic program.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "grammar/rules.h"
#include "lprolog/frontend.h"
#include "support/diagnostic.h"
#include "support/source.h"
#include "table/search.h"

namespace holt::grammar {

struct Request {
  NonterminalId start{};              // From Parser::FindStart.
  std::optional<uint64_t> bound = 1;  // On the number of trees; none for all of them.
  // Takes each distinct tree as it is found. Without it, trees are only counted.
  std::function<void(std::string_view tree)> on_tree;
  // Off, every answer of every span is kept. The trees are the same: this is the slow twin.
  bool prune = true;
};

struct Outcome {
  uint64_t trees = 0;
  bool more = false;                  // There is a tree beyond the bound.
  std::optional<Diagnostic> failure;  // If there is no tree: how far the input could be read.
  Statistics statistics;              // Over all passes.
};

// λProlog, in the dialect of grammars.
std::unique_ptr<lprolog::Language> MakeLanguage(Program& program, Reporter& reporter);

class Parser {
 public:
  // `language` is new, from MakeLanguage; it and its program outlive the parser. Throws Error if
  // the grammar is rejected.
  Parser(SourceFile source, lprolog::Language& language, Program& program);
  ~Parser();

  // The first nonterminal with this name, or of all if `name` is empty. Throws
  // std::invalid_argument if there is none.
  NonterminalId FindStart(const std::string& name) const;
  // Throws Error for a malformed token, a run-time error or a limit.
  Outcome Parse(const SourceFile& input, const Request& request);

 private:
  struct Loaded;
  class Job;
  std::unique_ptr<Loaded> loaded_;
};

}  // namespace holt::grammar
