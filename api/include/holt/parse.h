// Parses text with a .grammar file.
//
//   holt::api::Parser parser;
//   if (auto loaded = parser.LoadFile("sums.grammar"); !loaded.ok()) return Show(loaded.problem());
//   auto parses = parser.ParseText("1 + 2", {.on_tree = [](std::string_view tree) { ... }});
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "holt/engine.h"
#include "holt/limits.h"
#include "holt/query.h"
#include "holt/result.h"
#include "holt/term.h"

namespace holt::api {

struct ParseOptions {
  std::string start;                      // Empty for the nonterminal of the first rule.
  std::optional<uint64_t> solutions = 1;  // The most trees to find; none for all of them.
  // These take each distinct tree as it is found, in this order. They must not call the parser. If
  // both are empty the trees are only counted, which does not take time for each.
  std::function<void(std::string_view tree)> on_tree;
  std::function<void(const Term& tree)> on_term;
  bool draw_forest = false;
};

// The shortest stretch of the input that a nonterminal reads in two ways.
struct Ambiguity {
  std::string nonterminal;
  Place place;  // Of its start.
  uint32_t end_line = 0;
  uint32_t end_column = 0;  // Just after it.
  std::array<std::string, 2> readings;
};

struct Parses {
  uint64_t count = 0;  // UINT64_MAX stands for that or more; see `total`.
  bool more = false;   // There are more trees than were asked for.
  // If there is no tree: the furthest token that was reached, and what was expected there.
  std::optional<Problem> failure;
  Statistics statistics;
  std::string total;                   // `count` in decimal, however large, or "infinite".
  std::optional<Ambiguity> ambiguity;  // If there are several trees.
  std::string forest;                  // With `draw_forest`, and a tree: a graph for Graphviz.
};

// One thread at a time uses a parser, except for Cancel. It stays usable after any problem.
class Parser {
 public:
  explicit Parser(Listener listener = {});
  Parser(Parser&&) noexcept;
  Parser& operator=(Parser&&) noexcept;
  ~Parser();

  // As for an Engine.
  void SetLimits(const Limits& limits);
  void Cancel();

  // A parser loads one grammar. The path "-" is standard input, here and below.
  Status LoadFile(const std::string& path);
  Status LoadText(std::string text, std::string name = "<grammar>");

  Result<Parses> ParseFile(const std::string& path, const ParseOptions& options = {});
  Result<Parses> ParseText(std::string text, const ParseOptions& options = {},
                           std::string name = "<text>");

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace holt::api
