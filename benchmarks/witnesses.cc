// The size of a witness beside that of the proof term it stands for, and the time to rebuild it.
#include "absl/container/flat_hash_map.h"
#include "api/internals.h"
#include "api/query_run.h"
#include "benchmarks/harness.h"
#include "benchmarks/suites.h"
#include "proof/replay/replay.h"
#include "support/stack.h"

namespace holt::benchmarks {
namespace {

// As a tree: a shared subterm counts each time it occurs.
double CountNodes(Term term, absl::flat_hash_map<Term, double>& counted) {
  if (StackIsLow()) return OnFreshStack([&] { return CountNodes(term, counted); });
  if (const auto entry = counted.find(term); entry != counted.end()) return entry->second;
  double nodes = 1;
  for (const Term argument : term.arguments()) nodes += CountNodes(argument, counted);
  return counted[term] = nodes;
}

void Run(benchmark::State& state, const char* file, const std::string& goal) {
  api::Engine engine = Load(file);
  api::Query query = Must(engine.Ask(goal, {.witnesses = true}));
  if (!Must(query.Next())) throw std::runtime_error("there is no proof");
  api::QueryRun& run = api::Internals::Of(query);
  const Witness witness = run.search_at_answer().witness();
  Term proof;
  while (state.KeepRunning()) {
    proof = ReplayAsTree(run.session().program(), run.query().plan().goal, witness).proof;
  }
  const auto size = MeasureWitness(witness);
  absl::flat_hash_map<Term, double> counted;
  state.counters["lemmas"] = static_cast<double>(witness.lemmas.size());
  state.counters["steps"] = static_cast<double>(size.steps);
  state.counters["inferences"] = size.tree_steps;
  state.counters["nodes"] = CountNodes(proof, counted);
}

}  // namespace

void RegisterWitnesses() {
  struct Proof {
    const char* row;
    const char* file;
    std::string goal;
  };
  const Proof proofs[] = {
      {"sequent: a chain of 8 implications", "examples/sequent.elf", SequentChain(8)},
      {"focusing: 4 pigeons in 3 holes", "examples/focusing.elf", Pigeonhole(4, 3)},
      {"refinement: 100 nested calls", "examples/refinement.elf", NestedDoubling(100, "even")},
      {"parsing: a sum of 100 operands", "examples/parsing.elf", ParseSum(100)},
      {"small-step: 2 times 2", "examples/small-step.elf", Multiply(2, 2)},
  };
  for (const Proof& proof : proofs) {
    Register("witnesses", proof.row, "replay",
             [=](benchmark::State& state) { Run(state, proof.file, proof.goal); });
  }
}

}  // namespace holt::benchmarks
