// Every answer of a random program, under every strategy, survives a certificate and the checker.
#include <gtest/gtest.h>

#include <random>
#include <string>
#include <vector>

#include "proof/certificate/reader.h"
#include "proof/certificate/writer.h"
#include "tests/proof/lf_world.h"

namespace holt {
namespace {

// Tabled predicates over terms with binders. Premises make parameters and assumptions.
class Generator {
 public:
  explicit Generator(uint32_t seed) : random_(seed) {}

  std::string Signature() {
    std::string text =
        "i : type.  a : i.  b : i.  f : i -> i.  l : (i -> i) -> i.\n"
        "p : i -> type.  q : i -> i -> type.  r : i -> type.\n"
        "%tabled p.  %tabled q.  %tabled r.\n";
    for (int clause = 0; clause < 9; ++clause) {
      text += "c" + std::to_string(clause) + " : " + Atom();
      for (size_t premises = clause < 2 ? 0 : Below(3); premises > 0; --premises) {
        text += " <- " + Formula(2);
      }
      text += ".\n";
    }
    return text;
  }

  std::string Formula(int depth) {
    const size_t choice = depth == 0 ? 0 : Below(4);
    if (choice < 2) return Atom();
    if (choice == 2) {
      const std::string assumption = Formula(depth - 1);
      return "(" + assumption + " -> " + Formula(depth - 1) + ")";
    }
    const std::string name = "x" + std::to_string(names_.size());
    names_.push_back(name);
    const std::string assumption = Below(2) == 0 ? Atom() + " -> " : "";
    const std::string body = assumption + Formula(depth - 1);
    names_.pop_back();
    return "({" + name + ":i} " + body + ")";
  }

 private:
  size_t Below(size_t bound) { return random_() % bound; }

  std::string Atom() {
    const std::string first = Object();
    const size_t choice = Below(3);
    return choice == 0 ? "q " + first + " " + Object() : (choice == 1 ? "p " : "r ") + first;
  }

  std::string Object() {
    if (!names_.empty() && Below(2) == 0) {
      const std::string& name = names_[Below(names_.size())];
      return Below(4) == 0 ? "(F " + name + ")" : name;
    }
    const std::vector<std::string> choices = {"a", "b", "X", "X", "Y", "Y", "(f X)", "(l F)"};
    return Below(40) == 0 ? "(F a)" : choices[Below(choices.size())];
  }

  std::mt19937 random_;
  std::vector<std::string> names_;
};

struct Tally {
  size_t answers = 0;
  size_t definitions = 0;
};

void CheckAnswer(LfWorld& world, const Solution& solution, const Witness& witness, Tally& tally) {
  certificate::Writer writer(world.program());
  writer.BeginQuery({});
  writer.AddAnswer(world.query().plan.goal, solution, witness);
  const std::string bytes = writer.Bytes();
  certificate::Reader reader(world.program(), bytes);
  reader.NextQuery();
  const certificate::ClaimedAnswer claim = reader.NextAnswer().value();
  EXPECT_EQ(claim.solution.values, solution.values);

  ++tally.answers;
  for (const Sharing sharing : {Sharing::kNone, Sharing::kRepeated, Sharing::kAll}) {
    try {
      const CheckedProof proof =
          world.checker().Check(world.query(), claim.witness, &claim.solution, sharing);
      EXPECT_TRUE(proof.solution.constraints.empty() || !solution.constraints.empty());
      if (sharing != Sharing::kAll) continue;
      tally.definitions += proof.lemmas.size();
    } catch (const Error& error) {
      ADD_FAILURE() << "sharing " << static_cast<int>(sharing) << ": " << error.what();
    }
  }
}

// Ends a search that may have no end, after the same work on every machine.
Tracer Budget() {
  return {.report = [left = 400](const TraceEvent&) mutable {
    if (--left == 0) throw Error(ErrorCode::kLimit, "enough");
  }};
}

TEST(RandomPrograms, EveryAnswerIsChecked) {
  const std::vector<SearchOptions> strategies = {
      {},
      {.subsumption = true},
      {.strengthen = false},
      {.strategy = Strategy::kStaged, .stages = 4},
      {.strategy = Strategy::kDeepening},
      {.strategy = Strategy::kDepthFirst},
  };
  Tally tally;
  for (uint32_t seed = 0; seed < 100 && !HasFailure(); ++seed) {
    Generator generator(seed);
    const std::string program = generator.Signature();
    LfWorld world(program);
    for (size_t round = 0; round < 2 * strategies.size(); ++round) {
      const std::string goal = generator.Formula(3);
      SCOPED_TRACE(program + goal + "\nstrategy " + std::to_string(round % strategies.size()));
      SearchOptions options = strategies[round % strategies.size()];
      options.tracer = Budget();
      try {
        world.Solve(goal, options, 8, [&](const Solution& solution, const Witness& witness) {
          CheckAnswer(world, solution, witness, tally);
        });
      } catch (const Error& error) {
        EXPECT_EQ(error.diagnostic().code, ErrorCode::kLimit) << error.what();
      }
    }
  }
  EXPECT_GT(tally.answers, 1000);
  EXPECT_GT(tally.definitions, 1000);
}

}  // namespace
}  // namespace holt
