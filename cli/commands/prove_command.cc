#include <algorithm>
#include <atomic>
#include <mutex>
#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cli/commands/command.h"
#include "cli/file_problem.h"
#include "cli/jobs.h"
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

void CancelAll(std::vector<api::Prover>& provers) {
  for (api::Prover& prover : provers) prover.Cancel();
}

// Shares tasks among provers, each on a thread, and reports them in their own order.
class Batch {
 public:
  Batch(std::vector<Task> tasks, Console& console, VerdictStyle style)
      : tasks_(std::move(tasks)), console_(console), style_(style) {}

  ExitCode Run(std::vector<api::Prover>& provers) {
    const Interrupts interrupts(console_, [&] {
      interrupted_ = true;
      CancelAll(provers);
    });
    RunJobs(
        provers.size(), [&](size_t job) { Work(provers[job]); },
        [this](const char* cause) {
          const std::lock_guard lock(reporting_);
          console_.Warn({"limit", std::string("fewer jobs run than were asked for: ") + cause});
        });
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
      if (!verdict.ok() && verdict.problem().is_limit() && ProcessorTimeIsUp()) {
        verdict = api::Problem{.code = "limit",
                               .message = "the limit on processor time was reached",
                               .cause = api::LimitCause::kTime};
      }
      const std::lock_guard lock(reporting_);
      task.verdict = std::move(verdict);
      for (; reported_ < tasks_.size() && tasks_[reported_].verdict; ++reported_) {
        code_ = Worse(code_, Report(tasks_[reported_]));
      }
    }
  }

  ExitCode Report(Task& task) {
    try {
      return ReportVerdict(console_, style_, task.name, *std::exchange(task.verdict, std::nullopt));
    } catch (const std::bad_alloc&) {
      return console_.Fail({"limit", "out of memory"});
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

// The file is read once, since it may be a pipe.
api::Status LoadCalculus(const std::string& path, std::vector<api::Prover>& provers,
                         const api::Limits& limits, Console& console) {
  const Interrupts interrupts(
      console, [&provers] { CancelAll(provers); }, limits.seconds, Interrupts::Overrun::kAllow);
  std::string text;
  api::Status status = TryFiles([&] { text = ReadBytes(path); });
  for (api::Prover& prover : provers) {
    if (status.ok()) status = prover.LoadCalculusText(text, path == "-" ? "<stdin>" : path);
  }
  return status;
}

ExitCode Prove(Invocation& invocation) {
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
  const size_t job_count = AffordableJobs(std::min<uint64_t>(jobs.value_or(1), tasks.size()));
  while (provers.size() < job_count) provers.emplace_back(options).SetLimits(limits);
  if (calculus) {
    const api::Status loaded = LoadCalculus(*calculus, provers, limits, console);
    if (!loaded.ok()) return console.Fail(loaded.problem());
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
