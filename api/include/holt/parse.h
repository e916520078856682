// Parses text with a .grammar file.
//
//   holt::api::Parser parser;
//   if (auto loaded = parser.LoadFile("sums.grammar"); !loaded.ok()) return Show(loaded.problem());
//   auto parses = parser.ParseText("1 + 2", {.on_tree = [](std::string_view tree) { ... }});
#pragma once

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

namespace holt::api {

struct ParseOptions {
  std::string start;                      // Empty for the nonterminal of the first rule.
  std::optional<uint64_t> solutions = 1;  // The most trees to find; none for all of them.
  // Takes each distinct tree as it is found. May be empty. Must not call the parser.
  std::function<void(std::string_view tree)> on_tree;
};

struct Parses {
  uint64_t count = 0;
  bool more = false;  // There are more trees than were asked for.
  // If there is no tree: the furthest token that was reached, and what was expected there.
  std::optional<Problem> failure;
  Statistics statistics;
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
