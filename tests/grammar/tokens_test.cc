#include "grammar/tokens.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <re2/re2.h>

#include <deque>
#include <random>
#include <string>
#include <vector>

#include "tests/grammar/loaded_grammar.h"

namespace holt::grammar {
namespace {

using lprolog::Expression;
using ::testing::HasSubstr;

// The first tree, or the error with its place.
std::string Read(const std::string& grammar, const std::string& input = "") {
  const auto show = [](const Diagnostic& error) {
    return std::to_string(error.place.line) + ":" + std::to_string(error.place.column) + ": " +
           error.message;
  };
  try {
    const Parsed parsed = LoadedGrammar(grammar).Parse(input);
    return parsed.trees.empty() ? show(parsed.outcome.failure.value_or(Diagnostic{}))
                                : parsed.trees[0];
  } catch (Error& error) {
    return show(error.diagnostic());
  }
}

// The list of what `t` reads.
std::string ReadAll(const std::string& grammar, const std::string& input) {
  return Read("all [] --> []. all [X | Xs] --> t X, all Xs.\n" + grammar, input);
}

TEST(Tokens, TheLongestMatchWinsInAPatternAndAmongThem) {
  EXPECT_EQ(ReadAll(R"(:token w "(c|cd)|a|ab". t S --> w S.)", "aba cd"), R"(["ab", "a", "cd"])");
  EXPECT_EQ(
      ReadAll(R"(:token real "\d+\.\d+". t S --> real S ; integer S. t dot --> ".".)", "1.5 1."),
      R"(["1.5", 1, dot])");
}

TEST(Tokens, ANonGreedyPatternTakesItsFirstMatch) {
  EXPECT_EQ(ReadAll(R"x(:skip " |/\*(?s:.*?)\*/". t N --> integer N.)x", "1 /* \n */ 2 /**/ 3"),
            "[1, 2, 3]");
  EXPECT_EQ(ReadAll(R"(:token w "(?U)<.*>". t S --> w S.)", "<a><b>"), R"(["<a>", "<b>"])");
  // These only look like non-greedy operators.
  EXPECT_EQ(ReadAll(R"x(:token w "(a|ab)\*?[*?]?\pL{0}?x{0}". t S --> w S.)x", "a"), R"(["a"])");
  EXPECT_EQ(ReadAll(R"x(:token w "(a|ab)\*?[*?]?\p{Greek}?". t S --> w S.)x", "ab"), R"(["ab"])");
}

TEST(Tokens, TiesGoToLiteralsThenDeclaredThenBuiltInThenSkipped) {
  EXPECT_EQ(ReadAll(R"(:skip " |[a-z]". :token first "[ab]". :token second "[abc]".
                       t 1 --> "a". t 3 --> second _. t 2 --> first _. t 4 --> identifier _.)",
                    "a b c d"),
            "[1, 2, 3, 4]");
}

TEST(Tokens, AWordIsReservedButANumberIsStillANumber) {
  const std::string grammar = R"(:token name "[a-z]+". :token number "\d+".
                                 t S --> name S ; number S. unused --> "if", "0".)";
  EXPECT_EQ(ReadAll(grammar, "iffy 0"), R"(["iffy", "0"])");
  EXPECT_THAT(ReadAll(grammar, "if"), HasSubstr("a name"));
}

TEST(Tokens, ALiteralIsAlsoABuiltInOnlyIfThatReadsAllOfIt) {
  const std::string grammar = R"(t S --> string S ; integer S. u --> "0", "\"a\"", "\"a\" \"b\"".)";
  EXPECT_EQ(ReadAll(grammar, R"(0 "a")"), R"([0, "a"])");
  EXPECT_THAT(ReadAll(grammar, R"("a" "b")"), HasSubstr("1:1: expected"));
}

TEST(Tokens, ADeclaredClassIsLookedForThoughNoRuleUsesIt) {
  EXPECT_THAT(ReadAll(R"(:token bad "\d+[a-z]+". t X --> integer X ; identifier X.)", "1 2x"),
              HasSubstr("found '2x'"));
}

TEST(Tokens, ADeclaredClassReplacesABuiltInAndMayHaveSeveralPatterns) {
  EXPECT_EQ(ReadAll(R"(:token integer "0x\d". t S --> integer S. :token integer "-\d".)", "0x1-2"),
            R"(["0x1", "-2"])");
  EXPECT_THAT(ReadAll(R"(:token integer "0x\d". t S --> integer S.)", "7"), HasSubstr("found '7'"));
}

TEST(Tokens, SkipsReplaceWhiteSpaceAndAddUp) {
  const std::string grammar = R"(:skip " *". :skip "#.*". t N --> integer N.)";
  EXPECT_EQ(ReadAll(grammar, "1  2 # 3"), "[1, 2]");
  EXPECT_THAT(ReadAll(grammar, "1\t2"), HasSubstr("1:2: expected"));
  EXPECT_EQ(ReadAll(R"(:skip "\pZ". t S --> identifier S.)", "é\u2003b"), R"(["é", "b"])");
}

TEST(Tokens, AnUnclosedQuoteMayStartADeclaredToken) {
  EXPECT_EQ(ReadAll(R"(:skip " |\"!.*". t S --> string S.)", R"("a" "! b)"), R"(["a"])");
}

TEST(Tokens, AssertionsSeeTheWholeInput) {
  const std::string grammar = R"x(:token a "^x". :token b "(?m)^x". :token c "x$". :token d "\bx".
      :token e "x". t 1 --> a _. t 2 --> b _. t 3 --> c _. t 4 --> d _. t 5 --> e _.)x";
  EXPECT_EQ(ReadAll(grammar, "x\nx xx x"), "[1, 2, 4, 5, 3]");
}

TEST(Tokens, PatternsReadCharactersNotBytes) {
  EXPECT_EQ(ReadAll(R"(:token w "\p{Greek}+|<.>|[a-zé]+". t S --> w S.)", "αβ<→>aéb"),
            R"(["αβ", "<→>", "aéb"])");
}

TEST(Tokens, ACloserRepeatsWhatItsOpenerMatched) {
  const std::string grammar = R"x(:token w "<(=*)<|(\d)\b" until ">\1\2>". :skip " ".
                                  :skip "#+" until "\\\\". t S --> w S.)x";
  EXPECT_EQ(ReadAll(grammar, "<<>> ## <\\ <==< >>\n>=> >==>7 >>>7>"),
            R"(["<<>>", "<==< >>\n>=> >==>", "7 >>>7>"])");
  EXPECT_EQ(ReadAll(grammar, "<<>> <=< >>"), "1:6: this is never closed");
}

TEST(Tokens, IntegersOfEverySize) {
  EXPECT_EQ(ReadAll("t N --> integer N.", "007 999999999999999999 9999999999999999999"),
            "[7, 999999999999999999, 9999999999999999999]");
}

TEST(Directives, ErrorsHaveTheirPlace) {
  for (const auto& [directive, error] : std::vector<std::pair<std::string, std::string>>{
           {R"(:token "a".)", "1:8: expected a name for the token"},
           {R"(:token Big "a".)", "1:8: expected a name for the token"},
           {":token a.", "1:9: expected a pattern in double quotes"},
           {R"(:skip "a" "b".)", "1:11: expected a full stop"},
           {":left.", "1:6: expected a literal in double quotes or a name"},
           {R"(:right "a", "b".)", "1:11: expected a literal in double quotes, a name or a full"},
           {R"(:tokn a "a".)", "did you mean 'token'"},
           {R"(:untyped :skip "a".)", "1:11: ':skip' starts a statement"},
           {R"(:token a "(a".)", "1:10: this pattern is malformed: missing )"},
           {R"(:token a "\\".)", R"(write \\\\)"},
           {R"x(:token a "a(?=b)".)x", "no lookaround"},
           {R"(:skip "^|".)", "1:7: this pattern matches only the empty text"},
           {R"(:skip "a" until.)", "1:16: expected a string"},
           {R"(:skip "a" until "\1".)", "1:17: expected plain text"},
           {R"(:skip "a" until "\*".)", "1:17: expected plain text"},
           {R"(:skip "\C".)", "may split a character"}}) {
    EXPECT_THAT(Read(directive + "\ns --> []."), HasSubstr(error));
  }
}

// A lexicon, and its slow twin, which tries every literal and whole pattern at every place.
class Twins {
 public:
  // Skips if `name` is empty.
  void Declare(std::string_view name, const std::string& pattern, bool longest) {
    const Expression word = {.text = name.empty() ? "skip" : "token"};
    const Expression named = {.text = name};
    const Expression source = {.kind = Expression::Kind::kString, .text = pattern};
    std::vector<const Expression*> parts = {&word, &named, &source};
    if (name.empty()) std::erase(parts, &named);
    lexicon_.Declare({.kind = Expression::Kind::kApply, .children = parts});
    Add(lexicon_.FindClass(name).value_or(TokenKind::kEnd), pattern, longest);
  }
  void AddLiteral(std::string_view text) {
    Add(lexicon_.AddLiteral(text), re2::RE2::QuoteMeta(std::string(text)), true);
  }
  void Finish() { lexicon_.Finish(); }

  // Each token is its kind, start and end.
  std::vector<uint32_t> Fast(const std::string& text) const {
    Limits limits;
    std::vector<uint32_t> numbers;
    for (const auto& [kind, span] : lexicon_.Scan(SourceFile("input", text), limits)) {
      if (kind > TokenKind::kInvalid)
        numbers.insert(numbers.end(), {Number(kind), span.begin, span.end});
    }
    return numbers;
  }
  // What was added first wins a tie.
  std::vector<uint32_t> Slow(const std::string& text) const {
    std::vector<uint32_t> numbers;
    for (uint32_t at = 0, size = 1; size > 0; at += size) {
      size = 0;
      TokenKind best = TokenKind::kEnd;
      for (size_t i = 0; i < kinds_.size(); ++i) {
        re2::StringPiece match;
        if (regexes_[i].Match(text, at, text.size(), re2::RE2::ANCHOR_START, &match, 1) &&
            match.size() > size) {
          size = match.size();
          best = kinds_[i];
        }
      }
      if (best != TokenKind::kEnd) numbers.insert(numbers.end(), {Number(best), at, at + size});
    }
    return numbers;
  }

 private:
  void Add(TokenKind kind, const std::string& pattern, bool longest) {
    re2::RE2::Options options;
    options.set_longest_match(longest);
    kinds_.push_back(kind);
    regexes_.emplace_back(pattern, options);
  }

  Lexicon lexicon_;
  std::vector<TokenKind> kinds_;
  std::deque<re2::RE2> regexes_;
};

class Generator {
 public:
  explicit Generator(uint32_t seed) : random_(seed) {}

  const char* Pick(std::initializer_list<const char*> choices) {
    return choices.begin()[random_() % choices.size()];
  }
  void Declare(Twins& twins, std::string_view name) {
    longest_ = true;
    const std::string pattern = Pick({"", "", "", "", "(?i)", "(?s)"}) + Choice(2);
    twins.Declare(name, pattern, longest_);
  }

 private:
  bool OneIn(uint32_t count) { return random_() % count == 0; }
  std::string Choice(int depth) {
    std::string pattern = Item(depth);
    while (OneIn(2)) pattern.append(Pick({"", "", "|"})).append(Item(depth));
    return pattern;
  }
  std::string Item(int depth) {
    std::string item = OneIn(6) ? Pick({"^", "$", "\\b", "\\B", "(?m:^)", "(?m:$)"}) : "";
    if (depth > 0 && OneIn(5)) {
      item += Pick({"(", "(?:", "(?i:"});
      item += Choice(depth - 1) + ")";
    } else {
      item += Pick({"a", "b", "é", ".", "[ab]", "[^a]", "[]|(]", "[[:upper:]é]", "\\w", "\\s",
                    "\\x61", "\\x{e9}", "\\142", "\\|", "\\(", "\\Q|(\\E", "{", "\\p{Ogham}"});
    }
    if (OneIn(2)) return item;
    item += Pick({"*", "*", "+", "+", "?", "{2}", "{0,2}"});
    if (!OneIn(12)) return item;
    longest_ = false;
    return item + "?";
  }

  std::mt19937 random_;
  bool longest_ = true;
};

TEST(Tokens, AgreeWithTryingEveryPatternEverywhere) {
  size_t tokens = 0;
  for (uint32_t seed = 0; seed < 300; ++seed) {
    Generator generator(seed);
    Twins twins;
    for (int i = 0; i < 3; ++i)
      twins.AddLiteral(generator.Pick({"a", "ab", "aab", "aé", "é", "(|"}));
    for (const char* name : {"x", "y", "x", ""}) generator.Declare(twins, name);
    if (seed % 4 > 0) twins.Declare("", "(?s).", true);
    twins.Finish();
    std::string text;
    for (int i = 0; i < 200; ++i) {
      text += generator.Pick({"a", "a", "b", "B", "é", "É", " ", "\n", "|", "(", "]", "{"});
    }
    const std::vector<uint32_t> expected = twins.Slow(text);
    ASSERT_EQ(twins.Fast(text), expected) << "seed " << seed;
    tokens += expected.size() / 3;
  }
  EXPECT_GT(tokens, 10000);
}

}  // namespace
}  // namespace holt::grammar
