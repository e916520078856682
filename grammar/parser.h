// Parses text with a grammar, by running its rules as a logic program.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "grammar/forest/readings.h"
#include "grammar/rules.h"
#include "lprolog/frontend.h"
#include "support/diagnostic.h"
#include "support/source.h"
#include "table/search.h"

namespace holt::grammar {

struct Request {
  NonterminalId start{};              // From Parser::FindStart.
  std::optional<uint64_t> bound = 1;  // On the number of trees; none for all of them.
  // These take each distinct tree: as text, and as a stored term that lasts for the call. With
  // neither, trees are only counted.
  std::function<void(std::string_view tree)> on_tree;
  std::function<void(Term tree)> on_term;
  bool draws_forest = false;

  // Each of these can be turned off, for a slow twin that has the same trees.
  bool guide = true;   // See guide/run.h.
  bool pack = true;    // See modes.h.
  bool filter = true;  // By the next token, and by the width of a pass.
};

struct Outcome {
  uint64_t trees = 0;                 // UINT64_MAX stands for that or more.
  std::string total;                  // The same in decimal, however large, or "infinite".
  bool more = false;                  // There is a tree beyond the bound.
  std::optional<Diagnostic> failure;  // If there is no tree: how far the input could be read.
  std::optional<Ambiguity> ambiguity;
  std::string forest;     // For Graphviz, if it was asked for and there is a tree.
  bool guided = false;    // No table was needed.
  Statistics statistics;  // Over all passes.
};

// λProlog, in the dialect of grammars.
std::unique_ptr<lprolog::Language> MakeLanguage(Program& program, Reporter& reporter);

class Loaded;

class Parser {
 public:
  // `language` is new, from MakeLanguage; it and its program outlive the parser. Throws Error if
  // the grammar is rejected.
  Parser(SourceFile source, lprolog::Language& language, Program& program);
  ~Parser();

  // Adds the nonterminals and the classes of tokens. `index` lives no longer than the parser.
  void IndexInto(SourceIndex& index) const;
  // The first nonterminal with this name, or of all if `name` is empty. Throws
  // std::invalid_argument if there is none.
  NonterminalId FindStart(const std::string& name) const;
  // Throws Error for a malformed token, a run-time error or a limit.
  Outcome Parse(const SourceFile& input, const Request& request);

 private:
  std::unique_ptr<Loaded> loaded_;
};

}  // namespace holt::grammar
