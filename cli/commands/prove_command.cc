#include <algorithm>
#include <atomic>
#include <mutex>
#include <optional>
#include <string>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "cli/commands/command.h"
#include "cli/output/verdict_report.h"
#include "cli/signals.h"
#include "holt/prover.h"

namespace holt::cli {
namespace {

struct Task {
  std::string name;  // The path, unless there is a formula.
  std::optional<std::string> formula;
  std::optional<api::Result<api::Verdict>> verdict;  // Until it is reported.
};

// An error outranks a limit, and a wrong command line any other error.
ExitCode Worse(ExitCode a, ExitCode b) {
  for (const ExitCode code : {ExitCode::kUsage, ExitCode::kRejected, ExitCode::kLimit}) {
    if (a == code || b == code) return code;
  }
  return ExitCode::kDone;
}

// Shares tasks among provers, each on a thread, and reports them in their own order.
class Batch {
 public:
  Batch(std::vector<Task> tasks, Console& console, VerdictStyle style)
      : tasks_(std::move(tasks)), console_(console), style_(style) {}

  ExitCode Run(std::vector<api::Prover>& provers) {
    const Interrupts interrupts(console_, [&] {
      interrupted_ = true;
      for (api::Prover& prover : provers) prover.Cancel();
    });
    std::vector<std::thread> threads;
    try {
      for (size_t i = 1; i < provers.size(); ++i) {
        threads.emplace_back([this, &prover = provers[i]] { Work(prover); });
      }
    } catch (const std::system_error& refusal) {
      const std::lock_guard lock(reporting_);
      console_.Warn(
          {"limit", std::string("fewer jobs run than were asked for: ") + refusal.what()});
    }
    Work(provers.front());
    for (std::thread& thread : threads) thread.join();
    return reported_ < tasks_.size() ? Worse(code_, ExitCode::kLimit) : code_;
  }

 private:
  void Work(api::Prover& prover) {
    while (!interrupted_) {
      const size_t number = started_++;
      if (number >= tasks_.size()) return;
      Task& task = tasks_[number];
      auto verdict =
          task.formula ? prover.ProveFormula(*task.formula) : prover.ProveFile(task.name);
      const std::lock_guard lock(reporting_);
      task.verdict = std::move(verdict);
      for (; reported_ < tasks_.size() && tasks_[reported_].verdict; ++reported_) {
        Task& next = tasks_[reported_];
        code_ = Worse(code_, ReportVerdict(console_, style_, next.name, *next.verdict));
        next.verdict.reset();
      }
    }
  }

  std::vector<Task> tasks_;
  Console& console_;
  VerdictStyle style_;
  std::atomic<size_t> started_ = 0;
  std::atomic<bool> interrupted_ = false;
  std::mutex reporting_;  // Guards the console, the verdicts and what follows.
  size_t reported_ = 0;
  ExitCode code_ = ExitCode::kDone;
};

ExitCode Prove(Invocation& invocation) {
  constexpr uint64_t kMostJobs = 256;
  std::vector<Task> tasks;
  api::ProverOptions options;
  VerdictStyle style;
  std::optional<uint64_t> jobs;
  std::optional<std::string> calculus;
  bool print_calculus = false;
  Flags& flags = invocation.flags();
  flags.Add(
      {"formula", "FORMULA", "Decide this formula; may be repeated", [&](std::string_view text) {
         tasks.push_back({std::string(text), std::string(text)});
       }});
  flags.Switch("classical", "Use classical logic", options.classical);
  flags.Choice("format", "How to show a countermodel",
               {{"text", VerdictFormat::kText}, {"dot", VerdictFormat::kDot}}, style.format);
  flags.Switch("proofs", "Print a theorem's proof, as an LF file", options.proofs);
  flags.Count("jobs", "N", "Work on this many problems at once", jobs);
  flags.Text("calculus", "FILE", "Search with this LF program", calculus);
  flags.Switch("print-calculus", "Print the LF program that searches by default", print_calculus);
  flags.Switch("stats", "Count the steps of each search", style.statistics);
  for (std::string& path : invocation.Parse()) tasks.push_back({std::move(path)});

  Console& console = invocation.console();
  if (print_calculus) {
    if (!tasks.empty() || calculus) throw UsageError("--print-calculus takes no other input");
    const std::string_view text = api::Prover::DefaultCalculus();
    console.json() ? console.Emit(Event("signature").Add("text", text)) : console.Print(text);
    return ExitCode::kDone;
  }
  if (tasks.empty()) throw UsageError("give a TPTP file or --formula");

  api::Limits limits = invocation.limits();
  limits.cumulative = false;
  std::vector<api::Prover> provers;
  while (provers.size() < std::min<uint64_t>({jobs.value_or(1), tasks.size(), kMostJobs})) {
    api::Prover& prover = provers.emplace_back(options);
    prover.SetLimits(limits);
    if (!calculus) continue;
    if (const api::Status loaded = prover.LoadCalculusFile(*calculus); !loaded.ok()) {
      return console.Fail(loaded.problem());
    }
  }
  invocation.Exit(Batch(std::move(tasks), console, style).Run(provers));
}

}  // namespace

constexpr Command kProveCommand = {
    .name = "prove",
    .operands = "PROBLEM...",
    .summary = "Decide propositional formulas",
    .details =
        "A problem is a TPTP file or a --formula. The logic is intuitionistic by default.\n"
        "A theorem has a checked proof, and a non-theorem a checked Kripke countermodel,\n"
        "whose world w0 does not force it. --timeout is for each problem.\n",
    .examples =
        "holt prove --formula '(p => q) | ~ p'\n"
        "holt prove --classical --proofs --formula '~ ~ p => p'\n"
        "holt prove --format dot peirce.p | dot -Tsvg > model.svg\n"
        "holt prove --jobs 4 --timeout 10 problems/*.p\n",
    .run = Prove};

}  // namespace holt::cli
