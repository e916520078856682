#include "holt/prover.h"

#include <boost/range/adaptor/reversed.hpp>
#include <optional>
#include <utility>

#include "api/guard.h"
#include "prove/calculus.h"
#include "prove/reader.h"
#include "prove/tptp.h"
#include "support/file.h"

namespace holt::api {
namespace {

// The public order has the root first.
std::vector<World> PublicModel(const prove::KripkeModel& model, const prove::Formulas& formulas) {
  std::vector<World> worlds;
  for (const prove::World& world : boost::adaptors::reverse(model)) {
    World& shown = worlds.emplace_back();
    for (const prove::FormulaId atom : world.atoms) shown.atoms.push_back(formulas.name(atom));
    for (const prove::WorldId successor : boost::adaptors::reverse(world.successors)) {
      shown.successors.push_back(model.size() - 1 - Number(successor));
    }
  }
  return worlds;
}

}  // namespace

class Prover::State {
 public:
  explicit State(ProverOptions options)
      : question_{options.classical ? prove::Logic::kClassical : prove::Logic::kIntuitionistic,
                  options.proofs} {
    limits_.SetHeartbeat(std::move(options.progress));
  }

  holt::Limits& limits() { return limits_; }
  void SetLimits(const Limits& limits) {
    ApplyLimits(limits, limits_);
    limits_.ClearCancel();
    seconds_per_call_ = limits.cumulative ? std::nullopt : limits.seconds;
  }

  template <typename Work>
  auto Call(Work work) {
    return Guard([&] {
      if (seconds_per_call_) limits_.SetTimeout(seconds_per_call_);
      limits_.Check();
      const WaitLimit wait_limit([this] { limits_.Check(); });
      return work();
    });
  }

  void Load(SourceFile source) {
    calculus_ = std::make_unique<prove::Calculus>(std::move(source), limits_);
  }

  Verdict Decide(const prove::Problem& problem) {
    if (calculus_ == nullptr) Load({"<calculus>", std::string(prove::DefaultCalculus())});
    prove::Verdict found = calculus_->Decide(problem, question_);
    return {found.is_theorem(), PublicModel(found.countermodel, problem.formulas),
            std::move(found.proof), ToPublic(found.statistics), problem.has_conjecture};
  }

 private:
  prove::Question question_;
  holt::Limits limits_;
  std::optional<double> seconds_per_call_;
  std::unique_ptr<prove::Calculus> calculus_;
};

Prover::Prover(ProverOptions options) : state_(std::make_shared<State>(std::move(options))) {}

std::string_view Prover::DefaultCalculus() { return prove::DefaultCalculus(); }

Status Prover::LoadCalculusFile(const std::string& path) {
  return state_->Call([&] { state_->Load(SourceFile::Read(path)); });
}

Status Prover::LoadCalculusText(std::string text, std::string name) {
  return state_->Call([&] { state_->Load({std::move(name), std::move(text)}); });
}

void Prover::SetLimits(const Limits& limits) { state_->SetLimits(limits); }

void Prover::Cancel() { state_->limits().Cancel(); }

Result<Verdict> Prover::ProveFile(const std::string& path) {
  return state_->Call(
      [&] { return state_->Decide(prove::ReadTptp(SourceFile::Read(path), state_->limits())); });
}

Result<Verdict> Prover::ProveText(std::string text, std::string name) {
  return state_->Call([&] {
    return state_->Decide(prove::ReadTptp({std::move(name), std::move(text)}, state_->limits()));
  });
}

Result<Verdict> Prover::ProveFormula(std::string formula) {
  return state_->Call([&] {
    return state_->Decide(prove::ReadFormula({"<formula>", std::move(formula)}, state_->limits()));
  });
}

}  // namespace holt::api
