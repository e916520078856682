#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_join.h"
#include "cli/allocation.h"
#include "cli/commands/command.h"
#include "cli/commands/program_files.h"
#include "cli/commands/proof_output.h"
#include "cli/commands/search_flags.h"
#include "cli/jobs.h"
#include "cli/output/query_report.h"
#include "cli/output/wording.h"
#include "cli/signals.h"
#include "cli/workers.h"

namespace holt::cli {
namespace {

struct Settings {
  std::vector<std::string> goals;
  std::optional<uint64_t> solutions;
  std::optional<uint64_t> jobs;
  bool separate = false;
  bool count = false;
  bool stats = false;
  bool trace = false;
  bool explain = false;
  Verification verification;
  Reading reading;
  api::QueryOptions options;
  ProofOutput proofs;
};

void AddFlags(Flags& flags, Settings& settings) {
  flags.Add({"query", "GOAL", "Run this goal too, with tables in use; may be repeated",
             [&settings](std::string_view goal) { settings.goals.emplace_back(goal); }});
  flags.Count("solutions", "N", "Stop each --query at this many answers", settings.solutions);
  flags.Switch("count", "Count answers without printing them", settings.count);
  flags.Count("jobs", "N", "Run this many independent queries, or --separate files, at once",
              settings.jobs);
  flags.Switch("separate", "Take each file as a program of its own", settings.separate);
  settings.proofs.AddFlags(flags);
  AddSearchFlags(flags, settings.options);
  flags.Switch("stats", "Print the counters of each query", settings.stats);
  flags.Add({"trace", "NAME,...", "Show each call, of all predicates or of those named",
             [&settings](std::string_view names) {
               settings.trace = true;
               for (std::string& name : Words(names))
                 settings.options.traced.push_back(std::move(name));
             },
             true});
  flags.Switch("explain", "Show the failed calls behind a no, or the cycle behind undefined",
               settings.explain);
  settings.verification.AddFlags(flags);
  settings.reading.AddFlags(flags);
}

// Runs the queries of one program.
class Runner {
 public:
  Runner(api::Engine& engine, Settings& settings, Invocation& invocation,
         const Interrupts& interrupts, Workers& workers)
      : engine_(engine),
        settings_(settings),
        invocation_(invocation),
        console_(invocation.console()),
        interrupts_(interrupts),
        workers_(workers),
        untraced_(settings.options.traced) {
    if (!settings.trace) return;
    settings.options.trace = [this](const api::TraceEvent& event) {
      std::erase(untraced_, event.predicate);
      ReportTrace(console_, event, query_count_);
    };
  }

  ExitCode Run(const std::vector<std::string>& files) {
    const api::Status opened = OpenFiles(engine_, files);
    return opened.ok() ? Conclude(RunQueries())
                       : Conclude(Fail(opened.problem()), /*is_unopened=*/true);
  }

 private:
  ExitCode Conclude(ExitCode code, bool is_unopened = false) {
    const bool was_cut_short = code != ExitCode::kDone;
    const bool has_error = is_unopened || code == ExitCode::kRejected || code == ExitCode::kUsage;
    if (code == ExitCode::kDone) {
      for (const std::string& name : untraced_) {
        console_.Warn({"usage", "--trace saw no call of '" + name + "'"});
      }
      if (query_count_ == 0 && !console_.json()) {
        console_.Say("holt: the files hold no query; give one with --query GOAL\n");
      }
      if (a_goal_failed_) code = ExitCode::kRejected;
    }
    // What was found before a limit is still worth saving.
    if (code == ExitCode::kLimit) {
      engine_.SetLimits({.memory_mib = SIZE_MAX});
      CapLargeAllocations(SIZE_MAX);
    }
    console_.Flush();
    interrupts_.AllowForSaving();
    code = std::max(code, settings_.proofs.Finish(was_cut_short, console_));
    if (has_error) return code;
    return std::max(code, ReportUnverified(engine_, settings_.verification.strict, console_));
  }

  // A query that has been handed out comes first, and may end the run.
  ExitCode Fail(const api::Problem& problem) {
    workers_.Drain();
    return console_.Fail(problem);
  }

  ExitCode RunQueries() {
    while (true) {
      auto query = engine_.NextQuery(settings_.options);
      if (!query.ok()) return Fail(query.problem());
      if (!*query) break;
      if (const ExitCode code = Schedule(**query, std::nullopt); code != ExitCode::kDone)
        return code;
    }
    for (const std::string& goal : settings_.goals) {
      auto query = engine_.Ask(goal, settings_.options);
      if (!query.ok()) return Fail(query.problem());
      if (const ExitCode code = Schedule(*query, settings_.solutions); code != ExitCode::kDone) {
        return code;
      }
    }
    workers_.Drain();
    return ExitCode::kDone;
  }

  // Runs the query, or hands it to a worker.
  ExitCode Schedule(api::Query& query, std::optional<uint64_t> solutions) {
    ++query_count_;
    // Between separate programs, only the effects of a goal can be seen.
    if (settings_.jobs.value_or(1) == 1 || (settings_.separate && query.kind() != "goal")) {
      return RunQuery(query, solutions);
    }
    const api::Result<bool> is_independent = query.IsIndependent();
    if (!is_independent.ok()) return Fail(is_independent.problem());
    // Closing a query checks its count unless it is still open, and a skipped one never is.
    const bool stays = !*is_independent || query.state() != api::Query::State::kOpen;
    if (stays) workers_.AwaitTurn();
    if (stays || settings_.separate) return RunQuery(query, solutions);
    workers_.Offer(
        [&] {
          // The worker has the program as it was at this query, so it is the one to end the run.
          const ExitCode code = RunQuery(query, solutions);
          if (code != ExitCode::kDone) invocation_.Exit(Conclude(code));
          return Note();
        },
        [this](std::string_view note) { TakeNote(note); });
    return ExitCode::kDone;
  }

  // What the end of the run must know of a worker's query: a sign, and the names in `untraced_`.
  std::string Note() const { return (a_goal_failed_ ? "-" : "+") + absl::StrJoin(untraced_, ","); }
  void TakeNote(std::string_view note) {
    a_goal_failed_ |= note.front() == '-';
    const std::vector<std::string> untraced = Words(note.substr(1));
    std::erase_if(untraced_, [&](const std::string& name) {
      return std::ranges::find(untraced, name) == untraced.end();
    });
  }

  ExitCode RunQuery(api::Query& query, std::optional<uint64_t> solutions) {
    QueryReport report(console_, query, query_count_);
    if (query.kind() != "goal" || query_count_ > 1 || settings_.goals.size() > 1) report.Heading();
    api::Status status = FindAnswers(query, solutions, report);
    const bool hit_limit = !status.ok() && status.problem().is_limit();
    if (status.ok() || hit_limit) report.Result(hit_limit);
    if (settings_.stats) report.Statistics();
    if (hit_limit) return report.Limit(status.problem());
    if (status.ok() && settings_.explain && query.answer_count() == 0) {
      status = report.Table(api::Query::Entries::kFailed);
    }
    if (status.ok())
      status = settings_.proofs.OnEnd(query, settings_.verification.strict, console_);
    if (status.ok()) status = query.Close();
    a_goal_failed_ |= query.kind() == "goal" && query.answer_count() == 0;
    return status.ok() ? ExitCode::kDone : console_.Fail(status.problem());
  }

  api::Status FindAnswers(api::Query& query, std::optional<uint64_t> solutions,
                          QueryReport& report) {
    for (uint64_t left = solutions.value_or(UINT64_MAX); left > 0; --left) {
      const api::Result<bool> found = query.Next();
      if (!found.ok()) return found.problem();
      if (!*found) break;
      if (!settings_.count) {
        if (api::Status shown = report.Answer(); !shown.ok()) return shown;
      }
      if (settings_.explain) {
        if (api::Status shown = report.Doubts(); !shown.ok()) return shown;
      }
      if (settings_.options.witnesses) {
        api::Status kept = settings_.proofs.OnAnswer(query, query_count_, console_);
        if (!kept.ok()) return kept;
      }
    }
    return {};
  }

  api::Engine& engine_;
  Settings& settings_;
  Invocation& invocation_;
  Console& console_;
  const Interrupts& interrupts_;
  Workers& workers_;
  uint64_t query_count_ = 0;
  bool a_goal_failed_ = false;
  std::vector<std::string> untraced_;  // The names given to --trace that were never called.
};

// Every file runs, unless a limit ends the run. The status is the highest of theirs.
ExitCode RunSeparately(const std::vector<std::string>& files, Invocation& invocation,
                       Workers& workers, const std::function<ExitCode(size_t)>& run) {
  Console& console = invocation.console();
  ExitCode highest = ExitCode::kDone;
  for (size_t i = 0; i < files.size(); ++i) {
    workers.Start(
        [&] {
          console.json() ? console.Emit(Event("program").Add("file", files[i]))
                         : console.Print((i > 0 ? "\n==> " : "==> ") + files[i] + " <==\n");
          const ExitCode code = run(i);
          if (code == ExitCode::kLimit) invocation.Exit(code);
          return std::string(1, static_cast<char>(code));
        },
        [&](std::string_view note) { highest = std::max(highest, ExitCode{note.front()}); });
  }
  workers.Drain();
  return highest;
}

void CheckUsage(const Settings& settings, const std::vector<std::string>& files) {
  if (settings.solutions && settings.goals.empty()) {
    throw UsageError("--solutions needs --query: a query in a file has its own bound");
  }
  if (settings.proofs.writes_a_file() && (settings.separate || settings.jobs > 1)) {
    throw UsageError(std::string(settings.separate ? "--separate" : "--jobs") +
                     " cannot go with --certificate or --derivation-dot, which gather the queries"
                     " of one program in one process");
  }
  if (settings.separate && std::ranges::find(files, "-") != files.end()) {
    throw UsageError("--separate cannot read a program from standard input");
  }
}

ExitCode Run(Invocation& invocation) {
  Settings settings;
  settings.options.keep_tables = false;  // So that each query's report stands alone.
  AddFlags(invocation.flags(), settings);
  const std::vector<std::string> files = invocation.Parse();
  CheckUsage(settings, files);
  Console& console = invocation.console();
  if (const api::Status usable = settings.proofs.Configure(settings.options, files); !usable.ok()) {
    return console.Fail(usable.problem());
  }
  if (settings.count) settings.options.proofs = api::QueryOptions::Proofs::kNever;

  // While queries are out, loading goes on here, and what it says must come after them.
  std::optional<Workers> workers;
  api::Listener listener = console.MakeListener();
  if (settings.jobs > 1 && !settings.separate) {
    listener.warning = [&](const api::Problem& problem) {
      workers->Drain();
      console.Warn(problem);
    };
    listener.progress = [&, show = listener.progress](const api::Statistics& statistics) {
      workers->Poll();
      show(statistics);
    };
  }

  // An engine does nothing until it is used, but its clock starts now.
  const api::Limits& limits = invocation.limits();
  std::vector<api::Engine> engines;
  const auto add_engine = [&](const std::vector<std::string>& program) {
    api::Engine& engine = engines.emplace_back(settings.reading.MakeEngine(program, listener));
    engine.SetLimits(limits);
    engine.SetMetatheory(settings.verification.Choose(api::Metatheory::kWarn));
  };
  if (settings.separate && !files.empty()) {
    for (const std::string& file : files) add_engine({file});
  } else {
    add_engine(files);
  }
  Interrupts interrupts(
      console, [&engines] { std::ranges::for_each(engines, &api::Engine::Cancel); },
      limits.seconds);
  workers.emplace(std::min(settings.jobs.value_or(1), kMostJobs), limits.memory_mib, console,
                  interrupts);
  const auto run = [&](api::Engine& engine, const std::vector<std::string>& program) {
    return Runner(engine, settings, invocation, interrupts, *workers).Run(program);
  };
  if (!settings.separate) invocation.Exit(run(engines[0], files));
  invocation.Exit(RunSeparately(files, invocation, *workers,
                                [&](size_t i) { return run(engines[i], {files[i]}); }));
}

}  // namespace

constexpr Command kRunCommand = {
    .name = "run",
    .operands = "FILE...",
    .summary = "Load the files in order and run their queries",
    .details =
        "Files that end in .elf, .quy, .thm or .cfg are Twelf's LF, and those in .elpi or\n"
        ".mod are λProlog. The file - is standard input.\n",
    .examples =
        "holt run graph.elf --query 'reach a X'\n"
        "holt run sources.cfg --count --stats\n"
        "holt run tests/*.elf --separate --jobs 4\n"
        "holt run main.elpi --query main --solutions 1 --timeout 10\n"
        "holt run graph.elf --query 'reach d a' --trace=reach --explain\n",
    .run = Run};

}  // namespace holt::cli
