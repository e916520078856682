// Decides propositional formulas. A verdict is returned only once its evidence has been checked.
//
//   holt::api::Prover prover;
//   auto verdict = prover.ProveFormula("p | ~ p");
//
// Provers share nothing, so each may run on its own thread.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "holt/limits.h"
#include "holt/query.h"
#include "holt/result.h"

namespace holt::api {

struct ProverOptions {
  bool classical = false;
  bool proofs = false;  // Whether to fill in Verdict::proof.
  // Called a few times a second during long work. It must not call the prover, except for Cancel.
  std::function<void()> progress = {};
};

struct World {
  std::vector<std::string> atoms;  // Those that it forces.
  std::vector<size_t> successors;  // Later in the list. The order of the model is their closure.
};

struct Verdict {
  bool is_theorem = false;
  // Of a non-theorem: a Kripke model whose first world does not force the formula.
  std::vector<World> countermodel;
  // Of a theorem: an LF file that declares natural deduction and ends by defining `theorem`.
  std::string proof;
  Statistics statistics;
  // If not, the formula is that the axioms imply falsehood: is_theorem says that they are
  // unsatisfiable, and the countermodel is a model of them.
  bool has_conjecture = true;
};

class Prover {
 public:
  explicit Prover(ProverOptions options = {});
  Prover(Prover&&) = default;
  Prover& operator=(Prover&&) = default;

  // The LF program that searches, unless another is loaded.
  static std::string_view DefaultCalculus();
  // After a problem, the calculus is as it was.
  Status LoadCalculusFile(const std::string& path);
  Status LoadCalculusText(std::string text, std::string name = "<calculus>");

  // As those of an Engine.
  void SetLimits(const Limits& limits);
  void Cancel();

  // A problem in TPTP. The path "-" is standard input. An `include` is looked for beside the file
  // that has it, or beside `name`, and then in the folder that the variable TPTP names.
  Result<Verdict> ProveFile(const std::string& path);
  Result<Verdict> ProveText(std::string text, std::string name = "<text>");
  // One formula, with ASCII or Unicode connectives.
  Result<Verdict> ProveFormula(std::string formula);

 private:
  class State;
  std::shared_ptr<State> state_;
};

}  // namespace holt::api
