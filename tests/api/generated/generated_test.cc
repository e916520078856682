// Generated programs have the same answers in every search, and every answer replays.
// docs/building.md says how to choose the seeds.
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>

#include "tests/api/generated/comparison.h"
#include "tests/api/generated/generator.h"
#include "tests/api/generated/printer.h"
#include "tests/api/generated/shrinker.h"

namespace holt::generated {
namespace {

uint64_t NumberFrom(const char* variable, uint64_t otherwise) {
  const char* value = std::getenv(variable);
  return value == nullptr ? otherwise : std::stoull(value);
}

// Throws unless `list` is names of features with commas between them.
Features FeaturesIn(const char* list) {
  Features features;
  std::istringstream names(list == nullptr ? "" : list);
  for (std::string name; std::getline(names, name, ',');) {
    const auto* row = std::ranges::find(kFeatures, name, &FeatureRow::name);
    if (row == kFeatures.end()) throw std::invalid_argument("there is no feature " + name);
    features.Set(row->feature);
  }
  return features;
}

// Says which seed was running if the process dies.
class LastWords {
 public:
  explicit LastWords(uint64_t seed) {
    std::snprintf(text_, sizeof text_, "To shrink: HOLT_SEED=%s HOLT_PROGRAMS=1\n",
                  std::to_string(seed).c_str());
    previous_ = std::signal(SIGABRT, Say);
  }
  ~LastWords() { std::signal(SIGABRT, previous_); }
  LastWords(const LastWords&) = delete;
  LastWords& operator=(const LastWords&) = delete;

 private:
  static void Say(int signal) {
    [[maybe_unused]] const auto written = write(STDERR_FILENO, text_, std::strlen(text_));
    std::signal(signal, SIG_DFL);
  }

  static inline char text_[64];
  void (*previous_)(int);
};

// Of the searches that were to be certified as exhaustive.
struct Share {
  void Add(size_t more_certified, size_t more_tried) {
    certified += more_certified;
    tried += more_tried;
  }
  size_t certified = 0;
  size_t tried = 0;
};

class Coverage {
 public:
  void Add(const Sample& sample, const Verdict& verdict) {
    ++programs_;
    searches_ += verdict.searches;
    replayed_ += verdict.replayed;
    independent_ += verdict.independent;
    pure_.Add(verdict.pure_exhausted, verdict.pure_searches);
    impure_.Add(verdict.other_exhausted, verdict.other_searches);
    counts_["ran"] += verdict.ran;
    counts_["with answers"] += verdict.has_answers;
    counts_["with conditional answers"] += verdict.conditional;
    counts_["checked by the naive evaluator"] += verdict.checked;
    counts_["undetermined"] += verdict.undetermined;
    counts_["also in LF"] += verdict.in_lf;
    counts_["also shuffled"] += verdict.shuffled;
    for (const FeatureRow& row : kFeatures) {
      counts_[Heading(row)] += sample.used[row.feature] && verdict.checked && verdict.has_answers;
    }
  }

  static std::string Heading(const FeatureRow& row) {
    return "checked, with answers and " + std::string(row.name);
  }
  double Percent(const std::string& heading) const {
    return 100.0 * counts_.at(heading) / programs_;
  }
  size_t replayed() const { return replayed_; }
  size_t independent() const { return independent_; }
  const Share& pure() const { return pure_; }

  void Print() const {
    std::printf(
        "%zu programs, %zu searches, %zu answers replayed, %zu of them checked independently\n",
        programs_, searches_, replayed_, independent_);
    std::printf("certified as exhaustive: %zu of %zu pure searches, %zu of %zu others\n",
                pure_.certified, pure_.tried, impure_.certified, impure_.tried);
    for (const auto& [heading, count] : counts_) {
      std::printf("%6.1f%%  %s\n", Percent(heading), heading.c_str());
    }
  }

 private:
  size_t programs_ = 0;
  size_t searches_ = 0;
  size_t replayed_ = 0;
  size_t independent_ = 0;
  Share pure_;
  Share impure_;
  std::map<std::string, size_t> counts_;
};

std::string MinimalReport(const Program& program, Seed seed, Disagreement disagreement) {
  // Each try at a search that does not end would wait for the limit.
  if (disagreement.sort == Disagreement::Sort::kRunaway) return disagreement.report;
  Shrink(program, [&](const Program& smaller) {
    const std::optional<Disagreement> found = Compare(smaller, seed).disagreement;
    if (!found || found->sort != disagreement.sort) return false;
    disagreement = *found;
    return true;
  });
  return disagreement.report;
}

bool Crashes(const Program& program, Seed seed) {
  const pid_t child = fork();
  if (child == 0) {
    close(STDERR_FILENO);
    Compare(program, seed);
    _exit(0);
  }
  int status = 0;
  return waitpid(child, &status, 0) == child && status != 0;
}

std::string CrashReport(const Program& program, Seed seed) {
  const Source source = AsLambdaProlog(
      Shrink(program, [&](const Program& smaller) { return Crashes(smaller, seed); }));
  return "% Some search crashes on --query '" + source.query + "'\n" + source.text;
}

TEST(GeneratedPrograms, AgreeAndReplay) {
  constexpr uint64_t kUsualCount = 500;
  const uint64_t first = NumberFrom("HOLT_SEED", 1);
  const uint64_t count = NumberFrom("HOLT_PROGRAMS", kUsualCount);
  const char* without = std::getenv("HOLT_WITHOUT");
  const Features excluded = FeaturesIn(without);
  uint64_t reports_left = NumberFrom("HOLT_REPORTS", 3);
  Coverage coverage;
  for (uint64_t number = first; number < first + count && reports_left > 0; ++number) {
    const LastWords last_words(number);
    const Seed seed{number};
    const Sample sample = Generate(seed, excluded);
    // A process for each program would slow a long run.
    ASSERT_FALSE(count == 1 && Crashes(sample.program, seed)) << CrashReport(sample.program, seed);
    const Verdict verdict = Compare(sample.program, seed);
    coverage.Add(sample, verdict);
    if (!verdict.disagreement) continue;
    --reports_left;
    ADD_FAILURE() << "% HOLT_SEED=" << number << " HOLT_PROGRAMS=1\n"
                  << MinimalReport(sample.program, seed, *verdict.disagreement);
  }
  coverage.Print();
  if (HasFailure() || count < kUsualCount || without != nullptr) return;

  // So that agreement is not vacuous.
  EXPECT_GT(coverage.Percent("ran"), 90);
  EXPECT_GT(coverage.Percent("checked by the naive evaluator"), 80);
  EXPECT_GT(coverage.Percent("with answers"), 80);
  EXPECT_GT(coverage.Percent("with conditional answers"), 5);
  EXPECT_GT(coverage.Percent("also in LF"), 10);
  EXPECT_GT(coverage.Percent("also shuffled"), 20);
  EXPECT_LT(coverage.Percent("undetermined"), 2);
  EXPECT_GT(coverage.replayed(), 10 * count);
  EXPECT_GT(coverage.independent(), 5 * count);
  EXPECT_GT(coverage.pure().certified, count);
  const bool is_usual = first == 1 && count == kUsualCount;
  EXPECT_LE(coverage.pure().tried - coverage.pure().certified,
            is_usual ? 0 : coverage.pure().tried / 40);
  for (const FeatureRow& row : kFeatures) {
    EXPECT_GT(coverage.Percent(Coverage::Heading(row)), 1) << row.name;
  }
}

}  // namespace
}  // namespace holt::generated
