// Changes true theorems at random. Whatever is still accepted as total must run to an answer.
// HOLT_CHANGES sets how many changes each theorem gets.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "tests/lf/metatheory/verdict.h"

namespace holt::lf {
namespace {

struct Theorem {
  const char* name;
  const char* language;  // A declaration on each line.
  const char* proof;     // The same. The last is the %total that is put to the test.
  // Queries that make the inputs, in turn: each of their variables gets a ground value.
  std::vector<const char*> inputs;
  const char* call;
};

constexpr const char* kNumbers = "nat : type.\nz : nat.\ns : nat -> nat.";
constexpr const char* kSums = R"(nat : type.
z : nat.
s : nat -> nat.
sum : nat -> nat -> nat -> type.
sum/z : sum z N N.
sum/s : sum M N P -> sum (s M) N (s P).)";
constexpr const char* kLambda =
    "tm : type.\nc : tm.\napp : tm -> tm -> tm.\nlam : (tm -> tm) -> tm.";
constexpr const char* kTyped = R"(tp : type.
o : tp.
arr : tp -> tp -> tp.
tm : tp -> type.
c : tm o.
k : tm (arr o o).
app : tm (arr o B) -> tm o -> tm B.
lam : (tm o -> tm B) -> tm (arr o B).
val : tm A -> type.
val/c : val c.
val/k : val k.
val/lam : val (lam E).
step : tm A -> tm A -> type.
step/app : step E F -> step (app E G) (app F G).
step/k : step (app k E) E.
step/beta : step (app (lam E) F) (E F).
ok : tm A -> type.
ok/val : val E -> ok E.
ok/step : step E F -> ok E.)";

std::vector<Theorem> Theorems() {
  return {
      {"Ackermann",
       kNumbers,
       R"(ack : nat -> nat -> nat -> type.
%mode ack +M +N -P.
- : ack z N N.
- : ack (s M) z P <- ack M (s z) P.
- : ack (s M) (s N) P <- ack (s M) N Q <- ack M Q P.
%worlds () (ack _ _ _).
%total {M N} (ack M N _).)",
       {"M : nat", "N : nat"},
       "ack M N P"},
      {"Division",
       kNumbers,
       R"(sub : nat -> nat -> nat -> type.
%mode sub +M +N -P.
- : sub M z M.
- : sub z (s N) z.
- : sub (s M) (s N) P <- sub M N P.
%worlds () (sub _ _ _).
%total N (sub _ N _).
%reduces P <= M (sub M _ P).
div : nat -> nat -> nat -> type.
%mode div +M +N -P.
- : div z N z.
- : div (s M) N (s P) <- sub M N Q <- div Q N P.
%worlds () (div _ _ _).
%total M (div M _ _).)",
       {"M : nat", "N : nat"},
       "div M N P"},
      {"Halves",
       kNumbers,
       R"(down : nat -> nat -> type.
up : nat -> nat -> type.
%mode (down +M -N) (up +M -N).
- : down z z.
- : down (s M) N <- up M N.
- : up z N <- down z N.
- : up (s M) (s N) <- down M N.
%worlds () (down _ _) (up _ _).
%total (M N) (down M _) (up N _).)",
       {"M : nat"},
       "up M P"},
      {"Commutativity",
       kSums,
       R"(zero : {N} sum N z N -> type.
%mode zero +N -D.
- : zero z sum/z.
- : zero (s N) (sum/s D) <- zero N D.
%worlds () (zero _ _).
%total N (zero N _).
next : sum M N P -> sum M (s N) (s P) -> type.
%mode next +D -E.
- : next sum/z sum/z.
- : next (sum/s D) (sum/s E) <- next D E.
%worlds () (next _ _).
%total D (next D _).
swap : sum M N P -> sum N M P -> type.
%mode swap +D -E.
- : swap sum/z E <- zero _ E.
- : swap (sum/s D) F <- swap D E <- next E F.
%worlds () (swap _ _).
%total D (swap D _).)",
       {"M : nat", "N : nat", "D : sum M N P"},
       "swap (D : sum M N P) E"},
      {"Inversion",
       kSums,
       R"(one : {N} sum (s z) N (s N) -> type.
%mode one +N -D.
- : one N (sum/s sum/z).
%worlds () (one _ _).
%total {} (one _ _).
any : {M} {N} sum M N P -> type.
%mode any +M +N -D.
- : any z N sum/z.
- : any (s z) N (sum/s D) <- one N (sum/s D).
- : any (s (s M)) N (sum/s (sum/s D)) <- any (s M) N (sum/s D).
%worlds () (any _ _ _).
%total M (any M _ _).)",
       {"M : nat", "N : nat"},
       "any M N D"},
      {"Copy",
       kLambda,
       R"(cp : tm -> tm -> type.
%mode cp +M -N.
- : cp c c.
- : cp (app M N) (app P Q) <- cp M P <- cp N Q.
- : cp (lam M) (lam N) <- {x} cp x x -> cp (M x) (N x).
%block b : block {x:tm} {u:cp x x}.
%worlds (b) (cp _ _).
%total M (cp M _).)",
       {"M : tm"},
       "cp M N"},
      {"Substitution",
       kLambda,
       R"(sub : (tm -> tm) -> tm -> tm -> type.
%mode sub +M +N -P.
- : sub ([x] x) N N.
- : sub ([x] M) N M.
- : sub ([x] app (M x) (P x)) N (app Q R) <- sub M N Q <- sub P N R.
- : sub ([x] lam (M x)) N (lam P) <- {y} sub ([x] M x y) N (P y).
%block b : block {y:tm}.
%worlds (b) (sub _ _ _).
%total M (sub M _ _).)",
       {"M : tm -> tm", "N : tm"},
       "sub M N P"},
      {"Progress",
       kTyped,
       R"(apply : ok (E : tm (arr o B)) -> {F} step (app E F) G -> type.
%mode apply +D +F -S.
- : apply (ok/val val/k) F step/k.
- : apply (ok/val val/lam) F step/beta.
- : apply (ok/step S) F (step/app S).
%worlds () (apply _ _ _).
%total {} (apply _ _ _).
progress : {E : tm A} ok E -> type.
%mode progress +E -D.
- : progress c (ok/val val/c).
- : progress k (ok/val val/k).
- : progress (lam E) (ok/val val/lam).
- : progress (app E F) (ok/step S) <- progress E D <- apply D F S.
%worlds () (progress _ _).
%total E (progress E _).)",
       {"E : tm A"},
       "progress (E : tm A) D"},
  };
}

using Lines = std::vector<std::string>;

// Identifiers, and each other character by itself.
Lines Tokens(const std::string& line) {
  Lines tokens;
  bool is_in_name = false;
  for (const char letter : line) {
    const bool is_name = !absl::StrContains(" :.()[]{}", letter);
    if (!is_name || !is_in_name) tokens.emplace_back();
    tokens.back() += letter;
    is_in_name = is_name;
  }
  return tokens;
}

bool IsVariable(const std::string& token) { return absl::ascii_isupper(token[0]) || token == "_"; }

class Changer {
 public:
  explicit Changer(const Theorem& theorem) : theorem_(theorem) {}

  // With one or two changes.
  std::string Next() {
    language_ = absl::StrSplit(theorem_.language, '\n');
    proof_ = absl::StrSplit(theorem_.proof, '\n');
    for (size_t count = 1 + Below(2); count > 0;) count -= Change() ? 1 : 0;
    return absl::StrCat(absl::StrJoin(language_, "\n"), "\n", absl::StrJoin(proof_, "\n"));
  }

 private:
  size_t Below(size_t bound) { return random_() % bound; }

  // Returns false if the change that it drew does not apply to the line that it drew.
  bool Change() {
    const size_t number = Below(proof_.size());
    std::string& line = proof_[number];
    const bool is_clause = line.starts_with("- :");
    Lines parts = absl::StrSplit(line.substr(0, line.size() - 1), " <- ");
    switch (Below(14)) {
      case 0:
        if (number + 1 == proof_.size() || !(is_clause || line.starts_with('%'))) return false;
        proof_.erase(proof_.begin() + static_cast<ptrdiff_t>(number));
        return true;
      case 1:
        return AddConstructor();
      case 2:  // The head becomes a premise.
        parts.push_back(parts[0].substr(3));
        break;
      case 3:
        if (parts.size() < 2) return false;
        parts.erase(parts.begin() + static_cast<ptrdiff_t>(1 + Below(parts.size() - 1)));
        break;
      case 4:
        if (parts.size() < 3) return false;
        std::swap(parts[1], parts[2]);
        break;
      case 5:
      case 6:  // A changed copy, which the search tries first.
        if (std::string copy = line; is_clause && ChangeToken(copy)) {
          proof_.insert(proof_.begin() + static_cast<ptrdiff_t>(number), copy);
          return true;
        }
        return false;
      default:
        return ChangeToken(line);
    }
    if (is_clause) line = absl::StrCat(absl::StrJoin(parts, " <- "), ".");
    return is_clause;
  }

  bool AddConstructor() {
    const std::string line = language_[Below(language_.size())];
    if (line.ends_with("type.")) return false;
    language_.push_back(absl::StrCat("new", language_.size(), "-", line));
    return true;
  }

  // Puts another token of the line, a new variable or a small term in the place of one token.
  bool ChangeToken(std::string& line) {
    const bool is_order = line.starts_with("%total") || line.starts_with("%reduces");
    if (!is_order && !line.starts_with("- :") && !line.starts_with("%block")) return false;
    Lines tokens = Tokens(line);
    const auto is_open = [&](const std::string& token) {
      return IsVariable(token) || (!is_order && absl::ascii_islower(token[0]));
    };
    std::string& token = tokens[Below(tokens.size())];
    std::string& other = tokens[Below(tokens.size())];
    if (!is_open(token) || !is_open(other)) return false;
    if (is_order || Below(6) == 0) {
      std::swap(token, other);
    } else if (Below(2) == 0) {
      token = Below(4) == 0 ? "Z" : other;
    } else {
      const Lines declaration = Tokens(language_[Below(language_.size())]);
      std::string term = absl::StrCat("(", declaration[0]);
      for (auto arity = std::ranges::count(declaration, "->"); arity > 0; --arity) {
        absl::StrAppend(&term, " ", Below(2) == 0 ? token : other);
      }
      token = absl::StrCat(term, ")");
    }
    line = absl::StrJoin(tokens, "");
    return true;
  }

  const Theorem& theorem_;
  std::mt19937 random_{1};
  Lines language_;
  Lines proof_;
};

// Runs a theorem on inputs that the search itself enumerates, smallest first.
class Runner {
 public:
  Runner(const Theorem& theorem, Development& development)
      : theorem_(theorem), development_(development) {}

  // A call that has no ground answer, or nothing.
  std::string FindFailure(size_t input = 0, const std::map<std::string, std::string>& values = {}) {
    if (input == theorem_.inputs.size()) {
      ++calls_;
      const std::string call = Filled(theorem_.call, values);
      return development_.Ask(call, Strategy::kDepthFirst, 1).empty() ? call : "";
    }
    const size_t most = theorem_.inputs.size() == 1 ? 24 : 4;
    for (const PrintedAnswer& answer :
         development_.Ask(Filled(theorem_.inputs[input], values), Strategy::kDeepening, most)) {
      std::map<std::string, std::string> more = values;
      for (const PrintedBinding& binding : answer.bindings) more[binding.name] = binding.term;
      if (answer.proof) more[answer.proof->name] = answer.proof->term;
      if (std::string call = FindFailure(input + 1, more); !call.empty()) return call;
    }
    return "";
  }
  size_t calls() const { return calls_; }

 private:
  static std::string Filled(const std::string& text,
                            const std::map<std::string, std::string>& values) {
    Lines tokens = Tokens(text);
    for (std::string& token : tokens) {
      if (values.contains(token)) token = absl::StrCat("(", values.at(token), ")");
    }
    return absl::StrJoin(tokens, "");
  }

  const Theorem& theorem_;
  Development& development_;
  size_t calls_ = 0;
};

Lines Messages(const Development& development) {
  Lines messages;
  for (const Diagnostic& failure : development.failures()) messages.push_back(failure.message);
  return messages;
}

class LfChangedTheorem : public testing::TestWithParam<Theorem> {};

TEST_P(LfChangedTheorem, RunsToAnAnswerIfItIsAccepted) {
  const Theorem& theorem = GetParam();
  const char* setting = std::getenv("HOLT_CHANGES");
  const size_t changes = setting == nullptr ? 2000 : std::stoul(setting);
  Changer changer(theorem);
  std::set<std::string> seen;
  size_t accepted = 0;
  size_t refuted = 0;
  std::string text = absl::StrCat(theorem.language, "\n", theorem.proof);
  ASSERT_TRUE(Development(text).is_verified());
  for (size_t i = 0; i <= changes; ++i, text = changer.Next()) {
    if (!seen.insert(text).second) continue;
    SCOPED_TRACE(text);
    Development development(text);
    if (!development.is_loaded()) continue;
    const Lines messages = Messages(development);
    ASSERT_EQ(messages, Messages(Development(text, false))) << "with and without shortcuts";
    Runner runner(theorem, development);
    if (development.is_verified()) {
      ++accepted;
      ASSERT_EQ(runner.FindFailure(), "");
      ASSERT_GE(runner.calls(), 4U);
    } else if (refuted < 3 && messages.size() == 1 && absl::StrContains(messages[0], "cover all")) {
      // It terminates, so it is safe to run.
      refuted += runner.FindFailure().empty() ? 0 : 1;
    }
  }
  RecordProperty("accepted", static_cast<int>(accepted));
  EXPECT_GT(accepted, 1U) << "no change left a theorem";
  EXPECT_EQ(refuted, 3U) << "the runs do not notice a missing case";
}

INSTANTIATE_TEST_SUITE_P(, LfChangedTheorem, testing::ValuesIn(Theorems()),
                         [](const auto& instance) { return instance.param.name; });

}  // namespace
}  // namespace holt::lf
