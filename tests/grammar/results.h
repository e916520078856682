// What a grammar makes of an input, as one line of text.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "tests/grammar/loaded_grammar.h"

namespace holt::grammar {

inline std::string Describe(const Diagnostic& diagnostic) {
  return std::to_string(diagnostic.place.line) + ":" + std::to_string(diagnostic.place.column) +
         ": " + diagnostic.message;
}

// The first tree, followed by " ..." if there are more; or the failure; or the error.
inline std::string Result(const std::string& grammar, const std::string& input,
                          const Request& request = {}) {
  try {
    LoadedGrammar loaded(grammar);
    const Parsed parsed = loaded.Parse(input, request);
    EXPECT_EQ(loaded.warnings(), std::vector<std::string>());
    if (parsed.outcome.failure) return Describe(*parsed.outcome.failure);
    return parsed.trees.at(0) + (parsed.outcome.more ? " ..." : "");
  } catch (const Error& error) {
    return "error " + Describe(error.diagnostic());
  }
}

inline std::string Repeat(const std::string& text, size_t count) {
  std::string repeated;
  for (size_t i = 0; i < count; ++i) repeated += text;
  return repeated;
}

struct Case {
  const char* grammar;
  const char* input;
  const char* result;
};

// With each way to search.
inline void ExpectResults(std::initializer_list<Case> cases) {
  for (const auto& [grammar, input, result] : cases) {
    SCOPED_TRACE(std::string(grammar) + "\non: " + input);
    EXPECT_EQ(Result(grammar, input), result);
    EXPECT_EQ(Result(grammar, input, {.guide = false}), result);
    EXPECT_EQ(Result(grammar, input, {.guide = false, .pack = false}), result);
  }
}

}  // namespace holt::grammar
