// The examples at three sizes: reading the goal and searching to the end, with tables.
#include <array>

#include "benchmarks/harness.h"
#include "benchmarks/suites.h"

namespace holt::benchmarks {

void RegisterExamples() {
  struct Family {
    const char* row;
    const char* file;
    std::array<size_t, 3> sizes;
    std::string (*goal)(size_t);
  };
  const Family families[] = {
      {"sequent: a chain of n implications", "examples/sequent.elf", {4, 8, 16}, SequentChain},
      {"focusing: n + 1 pigeons in n holes",
       "examples/focusing.elf",
       {2, 3, 4},
       [](size_t holes) { return Pigeonhole(holes + 1, holes); }},
      {"refinement: n nested calls",
       "examples/refinement.elf",
       {10, 100, 1000},
       [](size_t depth) { return NestedDoubling(depth, "even"); }},
      {"parsing: a sum of n operands",
       "examples/parsing.elf",
       {10, 100, 1000},
       [](size_t operands) { return ParseSum(operands); }},
      {"small-step: n times n",
       "examples/small-step.elf",
       {2, 4, 6},
       [](size_t value) { return Multiply(value, value); }},
  };
  for (const Family& family : families) {
    for (const size_t size : family.sizes) {
      Register("examples", family.row, std::to_string(size), [=](benchmark::State& state) {
        api::Engine engine = Load(family.file);
        const std::string goal = family.goal(size);
        while (state.KeepRunning()) ExpectAnswers(engine, goal, 1);
      });
    }
  }
}

}  // namespace holt::benchmarks
