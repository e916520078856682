// Random grammars against a direct count of derivations, and against the search with no pruning.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "tests/grammar/loaded_grammar.h"

namespace holt::grammar {
namespace {

// 'a' and 'b' are tokens, and 'p' to 's' nonterminals. Only 's' can be empty.
class RandomGrammar {
 public:
  explicit RandomGrammar(std::mt19937& random) {
    bodies_ = {{'s', ""}, {'s', "b"}, {'r', "a"}, {'r', "b"}};
    for (const char head : {'p', 'p', 'p', 'q', 'q', 'r'}) {
      std::string body;
      while (!AvoidsCycles(head, body)) {
        body.resize(1 + random() % 3);
        for (char& symbol : body) symbol = "abppqqrs"[random() % 8];
      }
      bodies_.emplace(head, body);
    }
  }

  // Each rule has its own constructor, so trees and derivations correspond.
  std::string Text(bool builds_in_goals) const {
    std::string text;
    int number = 0;
    for (const auto& [head, body] : bodies_) {
      std::string tree = "(c" + std::to_string(number++);
      std::string items = "[]";
      for (size_t i = 0; i < body.size(); ++i) {
        const std::string variable = " X" + std::to_string(i);
        tree += body[i] < 'p' ? "" : variable;
        items += body[i] < 'p' ? std::string(", \"") + body[i] + '"' : ", " + (body[i] + variable);
      }
      text += std::string(1, head) + " " + (builds_in_goals ? "T" : tree + ")");
      text += " --> " + items;
      text += builds_in_goals ? ", { T = " + tree + ") }.\n" : ".\n";
    }
    return text;
  }

  uint64_t Derivations(std::string_view symbols, std::string_view word) const {
    if (symbols.empty()) return word.empty() ? 1 : 0;
    const std::string_view rest = symbols.substr(1);
    uint64_t total = 0;
    for (size_t length = symbols[0] == 's' ? 0 : 1; length + Shortest(rest) <= word.size();
         ++length) {
      const uint64_t after = Derivations(rest, word.substr(length));
      if (after > 0) total += after * OfSymbol(symbols[0], word.substr(0, length));
    }
    return total;
  }

 private:
  static size_t Shortest(std::string_view symbols) {
    return symbols.size() - std::ranges::count(symbols, 's');
  }
  static bool AvoidsCycles(char head, std::string_view body) {
    if (Shortest(body) != 1) return Shortest(body) > 1;
    const char only = body[body.find_first_not_of('s')];
    return only < 'p' || only > head;
  }

  uint64_t OfSymbol(char symbol, std::string_view word) const {
    if (symbol < 'p') return word == std::string_view(&symbol, 1) ? 1 : 0;
    uint64_t total = 0;
    for (auto [rule, end] = bodies_.equal_range(symbol); rule != end; ++rule) {
      total += Derivations(rule->second, word);
    }
    return total;
  }

  std::multimap<char, std::string> bodies_;
};

TEST(RandomGrammars, PruningLosesNoTreeAndMovesNoFailure) {
  size_t ambiguous = 0;
  size_t failed = 0;
  for (uint32_t seed = 0; seed < 120 && !HasFailure(); ++seed) {
    std::mt19937 random(seed);
    const RandomGrammar grammar(random);
    const std::string text = grammar.Text(/*builds_in_goals=*/seed % 3 == 0);
    LoadedGrammar loaded(text);
    for (size_t attempt = 0; attempt < 8; ++attempt) {
      std::string word(1 + random() % 5, ' ');
      for (char& token : word) token = "ab"[random() % 2];
      SCOPED_TRACE(text + word);
      const uint64_t count = grammar.Derivations("p", word);
      if (count > 500) continue;

      const Parsed all = loaded.Parse(
          word, {.bound = std::nullopt, .guide = false, .pack = false, .filter = false});
      const std::set<std::string> trees(all.trees.begin(), all.trees.end());
      ASSERT_EQ(all.trees.size(), count);
      ASSERT_EQ(trees.size(), count);
      EXPECT_EQ(loaded.Parse(word, {.bound = std::nullopt}).trees.size(), count);
      for (const uint64_t bound : {uint64_t{1}, uint64_t{3}, std::max<uint64_t>(count, 1)}) {
        const Parsed some = loaded.Parse(word, {.bound = bound});
        const std::set<std::string> found(some.trees.begin(), some.trees.end());
        EXPECT_EQ(found.size(), std::min(bound, count));
        EXPECT_TRUE(std::ranges::includes(trees, found));
        EXPECT_EQ(some.outcome.more, count > bound);
        if (count > 0) continue;
        EXPECT_EQ(some.outcome.failure.value().place.column, all.outcome.failure->place.column);
        EXPECT_EQ(some.outcome.failure->message, all.outcome.failure->message);
      }
      ambiguous += count > 1 ? 1 : 0;
      failed += count == 0 ? 1 : 0;
    }
  }
  EXPECT_GT(ambiguous, 50);
  EXPECT_GT(failed, 50);
}

}  // namespace
}  // namespace holt::grammar
