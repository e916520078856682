// Seeded grammars against a naive parser, by every way that holt has of parsing.
// docs/building.md says how to run more seeds.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tests/grammar/loaded_grammar.h"
#include "tests/grammar/seeded/generator.h"
#include "tests/grammar/seeded/naive_parser.h"

namespace holt::grammar::seeded {
namespace {

constexpr uint64_t kUsualGrammars = 100;

uint64_t NumberFrom(const char* variable, uint64_t otherwise) {
  const char* value = std::getenv(variable);
  return value == nullptr ? otherwise : std::stoull(value);
}

// How many inputs there were of each sort.
using Tally = std::map<std::string, size_t>;

struct Disagreement {
  std::string text;
};

template <typename Value>
void Agree(const std::string& what, const Value& found, const Value& right) {
  if (found == right) return;
  throw Disagreement{what + ": " + testing::PrintToString(found) + ", but it should be " +
                     testing::PrintToString(right)};
}

// One input. It throws Disagreement.
class Comparison {
 public:
  Comparison(const Grammar& grammar, LoadedGrammar& loaded, const std::string& input, Tally& tally)
      : grammar_(grammar),
        loaded_(loaded),
        input_(input),
        tally_(tally),
        meaning_(ParseNaively(grammar, input)) {}

  void Run() {
    try {
      CheckEachWay();
    } catch (const Error& error) {
      throw Disagreement{asked_ + "an error: " + error.diagnostic().message};
    }
    Classify();
  }

 private:
  void CheckEachWay() {
    const size_t count = meaning_.trees.size();
    for (const Request& way :
         {Request(), Request{.guide = false}, Request{.guide = false, .filter = false},
          Request{.guide = false, .pack = false},
          Request{.guide = false, .pack = false, .filter = false}}) {
      way_ = way;
      if (CanExhaust()) {
        CheckCount();
        if (!meaning_.infinite) CheckTrees(std::nullopt);
        CheckTrees(1);
        if (meaning_.infinite) CheckTrees(6);
        if (count > 1) CheckTrees(count - input_.size() % 2);
      } else if (way.filter && meaning_.infinite && !looks_far_) {
        CheckTrees(2);
      }
    }
  }

  // Only a forest can hold endless trees, and it does not hold every tree with a variable.
  bool CanExhaust() const {
    return meaning_.all_calls_finite ||
           (way_.pack && grammar_.only_builds && !grammar_.may_leave_variables);
  }

  void Classify() {
    const size_t count = meaning_.trees.size();
    ++tally_[meaning_.infinite ? "infinite"
             : count > 1       ? "ambiguous"
             : count == 1      ? "one tree"
                               : "no tree"];
    if (count == 0) return;
    const std::string& tree = *meaning_.trees.rbegin();
    if (tree.find("lam") != std::string::npos) ++tally_["binders"];
    if (tree.find('X') != std::string::npos) ++tally_["variables"];
    if (!grammar_.only_builds) ++tally_["tested trees"];
    if (grammar_.levels.empty()) return;
    Grammar undeclared = grammar_;
    undeclared.levels.clear();
    if (ParseNaively(undeclared, input_).trees != meaning_.trees) ++tally_["precedence"];
  }

  Request With(std::optional<uint64_t> bound) {
    way_.bound = bound;
    asked_ = "with bound " + (bound ? std::to_string(*bound) : "none") +
             (way_.guide ? "" : ", no guide") + (way_.pack ? "" : ", no packing") +
             (way_.filter ? "" : ", no filter") + ", ";
    return way_;
  }

  void CheckCount() {
    const Outcome outcome = loaded_.Count(TextOfInput(input_), With(std::nullopt));
    Agree<std::string>(asked_ + "the count", outcome.total,
                       meaning_.infinite ? "infinite" : std::to_string(meaning_.trees.size()));
    Agree<uint64_t>(asked_ + "the number", outcome.trees,
                    meaning_.infinite ? UINT64_MAX : meaning_.trees.size());
  }

  void CheckTrees(std::optional<uint64_t> bound) {
    const auto [listed, outcome] = loaded_.Parse(TextOfInput(input_), With(bound));
    const std::multiset<std::string> trees(listed.begin(), listed.end());
    const uint64_t count = meaning_.infinite ? UINT64_MAX : meaning_.trees.size();
    if (outcome.guided && bound == 1) ++tally_["guided"];
    if (!bound) Agree(asked_ + "the trees", trees, {meaning_.trees.begin(), meaning_.trees.end()});
    for (const std::string& tree : trees) {
      Agree<size_t>(asked_ + "the copies of " + tree, trees.count(tree), MayBeTree(tree) ? 1 : 0);
    }
    Agree<uint64_t>(asked_ + "the number listed", trees.size(),
                    std::min(count, bound.value_or(count)));
    Agree<uint64_t>(asked_ + "the number", outcome.trees, trees.size());
    Agree(asked_ + "whether there are more", outcome.more, count > trees.size());
    Agree(asked_ + "whether it is ambiguous", outcome.ambiguity.has_value(), count > 1);
    if (outcome.ambiguity) {
      const auto& [first, second] = outcome.ambiguity->readings;
      Agree(asked_ + "whether " + first + " differs from the other reading", first != second, true);
    }
    Agree(asked_ + "whether it fails", outcome.failure.has_value(), count == 0);
    if (outcome.failure) CheckFailure(*outcome.failure);
  }

  bool MayBeTree(std::string tree) const {
    if (!meaning_.infinite) return meaning_.trees.contains(tree);
    if (tree.find_first_of("Xl") != std::string::npos) return true;
    std::erase_if(tree,
                  [](char c) { return c == ' ' || c == '(' || c == ')' || c == kNonterminals[0]; });
    return HasTree(grammar_, input_, tree);
  }

  // Where a goal, an argument or a precedence rejects what was read, the place is not specified.
  void CheckFailure(const Diagnostic& failure) {
    const bool asks = std::ranges::find(items_, kBound, &Item::name) != items_.end();
    if (!grammar_.only_builds || !grammar_.levels.empty() || asks) {
      return;
    }
    const size_t place = meaning_.furthest;
    Agree<size_t>(asked_ + "the tokens before the failure", failure.place.column / 2, place);

    const std::set<std::string> listed = Listed(failure.message);
    if (!acceptable_) {
      acceptable_ = Acceptable(input_.substr(0, place));
      ++tally_["explained"];
    }
    // A longer lookahead may forbid more, for what comes after.
    std::set<std::string> right = *acceptable_;
    if (looks_far_)
      std::erase_if(right, [&](const std::string& name) { return !listed.contains(name); });
    Agree(asked_ + "what is expected", listed, right);
  }

  // The tokens that a rule would read after `start`, as a message names them.
  std::set<std::string> Acceptable(const std::string& start) const {
    std::set<std::string> names;
    for (const char token : TokensOf(grammar_)) {
      const Meaning next = ParseNaively(grammar_, start + token + '?');
      if (next.furthest > start.size())
        names.insert(IsDigit(token) ? "integer" : std::string{'\'', token, '\''});
    }
    const Meaning whole = ParseNaively(grammar_, start);
    if (whole.infinite || !whole.trees.empty()) names.insert("end of the input");
    return names;
  }

  std::set<std::string> Listed(std::string message) const {
    message.erase(0, message.find("expected"));
    message = message.substr(0, message.find(", but found"));
    std::set<std::string> names = {"integer", "end of the input"};
    for (const char token : TokensOf(grammar_)) names.insert({'\'', token, '\''});
    std::erase_if(names,
                  [&](const std::string& name) { return message.find(name) == std::string::npos; });
    return names;
  }

  const Grammar& grammar_;
  LoadedGrammar& loaded_;
  const std::string& input_;
  Tally& tally_;
  const Meaning meaning_;
  const std::vector<const Item*> items_ = ItemsOf(grammar_);
  const bool looks_far_ = std::ranges::any_of(items_, [](const Item* item) {
    return item->kind == Item::kNot && item->parts[0].kind != Item::kLiteral;
  });
  std::optional<std::set<std::string>> acceptable_;
  Request way_;
  std::string asked_;
};

// What holt gets wrong, if anything.
std::optional<std::string> Compare(const Grammar& grammar, LoadedGrammar& loaded,
                                   const std::string& input, Tally& tally) {
  try {
    Comparison(grammar, loaded, input, tally).Run();
  } catch (const TooLarge&) {
    ++tally["too large"];
  } catch (const Disagreement& disagreement) {
    return disagreement.text;
  }
  return std::nullopt;
}

// Takes out each rule that a fault does not need, and describes what is left.
std::string Shrink(Grammar grammar, const std::string& input, std::string fault) {
  Tally ignored;
  for (size_t i = grammar.rules.size(); i-- > 0;) {
    Grammar smaller = grammar;
    smaller.rules.erase(smaller.rules.begin() + i);
    if (smaller.rules.empty() || smaller.rules[0].name != kNonterminals[0]) continue;
    const std::string tokens = TokensOf(smaller) + "12";
    if (input.find_first_not_of(tokens) != std::string::npos) continue;
    try {
      LoadedGrammar loaded(TextOf(smaller));
      if (const auto found = Compare(smaller, loaded, input, ignored)) {
        fault = *found;
        grammar = smaller;
        i = grammar.rules.size();
      }
    } catch (const Error&) {
      continue;  // A name or a precedence has lost its last rule.
    }
  }
  return TextOf(grammar) + "On '" + TextOfInput(input) + "', " + fault;
}

TEST(RandomGrammars, AgreeWithANaiveParser) {
  const uint64_t first = NumberFrom("HOLT_SEED", 1);
  const uint64_t grammars = NumberFrom("HOLT_GRAMMARS", kUsualGrammars);
  Tally tally;
  for (uint64_t seed = first; seed < first + grammars; ++seed) {
    SCOPED_TRACE("HOLT_SEED=" + std::to_string(seed));
    Random random(generated::Seed{seed});
    const Grammar grammar = MakeGrammar(random);
    std::optional<LoadedGrammar> loaded;
    ASSERT_NO_THROW(loaded.emplace(TextOf(grammar))) << TextOf(grammar);
    std::set<std::string> inputs;
    for (int i = 0; i < 5; ++i) inputs.insert(MakeInput(grammar, random));
    for (const std::string& input : inputs) {
      if (const auto fault = Compare(grammar, *loaded, input, tally)) {
        ADD_FAILURE() << Shrink(grammar, input, *fault);
        break;
      }
    }
  }
  std::cout << "Inputs: " << testing::PrintToString(tally) << '\n';
  if (grammars < kUsualGrammars) return;
  for (const char* sort : {"infinite", "ambiguous", "one tree", "no tree", "guided", "explained",
                           "binders", "variables", "tested trees", "precedence"}) {
    EXPECT_GT(tally[sort], grammars / 200) << sort;
  }
  EXPECT_LT(tally["too large"], grammars / 2);
}

}  // namespace
}  // namespace holt::grammar::seeded
