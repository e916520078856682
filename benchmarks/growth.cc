// Time and memory at two sizes. Each run is a process of its own, since that is the only way to
// learn the peak of its memory.
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <ctime>

#include "benchmarks/harness.h"
#include "benchmarks/suites.h"
#include "support/limits.h"

namespace holt::benchmarks {
namespace {

// Makes the input, and returns the work to be measured.
using Job = std::function<void()> (*)(size_t size);

struct Cost {
  double seconds = 0;
  size_t bytes = 0;
};

[[noreturn]] void MeasureAndExit(Job job, size_t size, int pipe) {
  try {
    const std::function<void()> work = job(size);
    const size_t resident = ResidentBytes();
    const std::clock_t start = std::clock();
    work();
    const Cost cost = {static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC,
                       PeakResidentBytes() - resident};
    _exit(write(pipe, &cost, sizeof cost) == sizeof cost ? 0 : 1);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    _exit(1);
  }
}

Cost Measure(Job job, size_t size) {
  std::array<int, 2> ends = {};
  if (pipe(ends.data()) != 0) throw std::runtime_error("no pipe can be made");
  const pid_t child = fork();
  if (child == 0) MeasureAndExit(job, size, ends[1]);
  close(ends[1]);
  Cost cost;
  const bool measured = read(ends[0], &cost, sizeof cost) == sizeof cost;
  close(ends[0]);
  if (child > 0) waitpid(child, nullptr, 0);
  if (!measured) throw std::runtime_error("the run failed");
  return cost;
}

std::function<void()> LoadAndAsk(api::Language language, const std::string& text,
                                 const std::string& goal, uint64_t answers,
                                 bool witnesses = false) {
  return [=] {
    api::Engine engine(language);
    Must(engine.LoadText(text));
    ExpectAnswers(engine, goal, answers, {.witnesses = witnesses});
  };
}

std::function<void()> LoadTerm(size_t nodes) {
  return LoadAndAsk(api::Language::kLf,
                    "n : type. z : n. s : n -> n. big : n -> type.\nit : big " +
                        Repeat("(s ", nodes) + "z" + Repeat(")", nodes) + ".\n",
                    "big N", 1);
}

// A cycle, so that every node reaches every other.
std::string Ring(size_t nodes) {
  std::string text = "node : type. edge : node -> node -> type.\n";
  const auto name = [&](size_t node) { return "n" + std::to_string(node % nodes); };
  for (size_t i = 0; i < nodes; ++i) text += name(i) + " : node.\n";
  for (size_t i = 0; i < nodes; ++i) {
    text += "e" + name(i) + " : edge " + name(i) + " " + name(i + 1) + ".\n";
  }
  return text +
         "path : node -> node -> type. %tabled path.\n"
         "longer : path X Z <- path X Y <- edge Y Z. direct : path X Y <- edge X Y.\n";
}

std::function<void()> LoadLfClauses(size_t clauses) {
  return LoadAndAsk(api::Language::kLf, Ring(clauses), "edge n1 X", 1);
}

std::function<void()> LoadElpiClauses(size_t clauses) {
  std::string text = "pred edge o:int, o:int.\n";
  for (size_t i = 0; i < clauses; ++i) {
    text += "edge " + std::to_string(i) + " " + std::to_string(i + 1) + ".\n";
  }
  return LoadAndAsk(api::Language::kLambdaProlog, text, "edge 1 X", 1);
}

template <bool kWitnesses>
std::function<void()> Closure(size_t answers) {
  size_t nodes = 1;
  while (nodes * nodes < answers) ++nodes;
  return LoadAndAsk(api::Language::kLf, Ring(nodes), "path X Y", nodes * nodes, kWitnesses);
}

// Each step builds a term that the next one drops.
std::function<void()> Loop(size_t steps) {
  return LoadAndAsk(api::Language::kLambdaProlog,
                    "pred loop i:int, i:list int.\n"
                    "loop 0 _ :- !.\n"
                    "loop N [X | _] :- M is N - 1, loop M [N, X].\n",
                    "loop " + std::to_string(steps) + " [0]", 1);
}

// Builds a term under so many binders, copies it, and takes the copy apart one level deeper.
std::function<void()> Binders(size_t depth) {
  return LoadAndAsk(api::Language::kLambdaProlog, R"(
    kind tm type. type app tm -> tm -> tm. type lam (tm -> tm) -> tm.
    pred tower i:int, i:tm, o:tm.
    tower 0 Body Body :- !.
    tower N Body (lam F) :- M is N - 1, pi x\ tower M (app x Body) (F x).
    pred flip i:tm, o:tm.
    flip (lam F) (lam G) :- !, pi x\ flip (F x) (G x).
    flip (app A B) (app D C) :- !, flip A C, flip B D.
    flip X X.
    pred go i:int.
    go N :- tower N (lam x\ x) T, flip T U, pi x\ sigma V\ flip U V.)",
                    "go " + std::to_string(depth), 1);
}

// The same untabled search, where the engine has no table and where it has one in use.
void RegisterOverhead() {
  for (const bool has_table : {false, true}) {
    Register("overhead", "all solutions of 9 queens", has_table ? "tables in use" : "no tables",
             [has_table](benchmark::State& state) {
               api::Engine engine = Load("benchmarks/workloads/queens.elpi");
               if (has_table) Must(engine.LoadText(":tabled pred size o:int. size 9."));
               const api::QueryOptions options = {
                   .strategy = has_table ? api::Strategy::kTabled : api::Strategy::kDepthFirst};
               const char* goal = has_table ? "size N, !, queens N Qs" : "N = 9, !, queens N Qs";
               while (state.KeepRunning()) ExpectAnswers(engine, goal, 352, options);
             })
        ->MinTime(2);
  }
}

}  // namespace

void RegisterGrowth() {
  struct Row {
    const char* name;
    Job job;
    size_t size;
  };
  const Row rows[] = {
      {"loading an LF term of n nodes", LoadTerm, 1'000'000},
      {"loading n LF clauses", LoadLfClauses, 100'000},
      {"loading n λProlog clauses", LoadElpiClauses, 100'000},
      {"closure with n answers", Closure<false>, 10'000'000},
      {"closure with n answers and witnesses", Closure<true>, 10'000'000},
      {"a term under n binders", Binders, 1'000'000},
      {"a deterministic loop of n steps", Loop, 100'000'000},
  };
  for (const Row& row : rows) {
    for (const size_t size : {row.size / 10, row.size}) {
      Register("growth", row.name, std::to_string(size), [=](benchmark::State& state) {
        while (state.KeepRunning()) {
          const Cost cost = Measure(row.job, size);
          state.SetIterationTime(cost.seconds);
          state.counters["bytes"] = static_cast<double>(cost.bytes);
        }
      })->UseManualTime();
    }
  }
  RegisterOverhead();
}

}  // namespace holt::benchmarks
