#include "tests/lf/metatheory/verdict.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <memory>
#include <utility>

#include "lf/declaration_reader.h"
#include "lf/query_reader.h"
#include "table/search.h"

namespace holt::lf {

void ExpectVerdicts(std::initializer_list<Case> cases) {
  for (const auto& [text, expected] : cases) {
    const std::string transcript = RunWithNaturals(std::string(kTerms).append("\n").append(text));
    if (*expected == '\0') {
      EXPECT_EQ(transcript, "") << text;
    } else {
      EXPECT_THAT(transcript, testing::HasSubstr(expected)) << text;
    }
  }
}

Development::Development(std::string text, bool takes_shortcuts) {
  workspace_.metatheory.theory().set_takes_shortcuts(takes_shortcuts);
  try {
    Parser parser(sources_.emplace_back("test.elf", std::move(text)), workspace_.signature);
    ReadDeclarations(workspace_, parser);
  } catch (const Error&) {
    is_loaded_ = false;
  }
}

std::vector<PrintedAnswer> Development::Ask(const std::string& goal, Strategy strategy,
                                            size_t most) {
  constexpr double kSeconds = 60;
  constexpr size_t kBytes = size_t{256} << 20;
  limits_.SetTimeout(kSeconds);
  limits_.memory().set_limit(kBytes);
  workspace_.store.ClearScratch();
  Parser parser(sources_.emplace_back("goal", goal), workspace_.signature);
  const std::unique_ptr<Query> query = ReadGoal(workspace_, parser, {});
  const bool names_proof = query->plan().names_proof;
  Search search(program_, query->plan().goal,
                {.strategy = strategy, .record_witness = names_proof});
  std::vector<PrintedAnswer> answers;
  while (answers.size() < most && search.Next()) {
    const Solution solution = search.solution();
    if (!solution.variables.empty() || !solution.constraints.empty()) continue;
    const Witness witness = names_proof ? search.witness() : Witness();
    answers.push_back(query->Print(solution, names_proof ? &witness : nullptr, names_proof));
  }
  return answers;
}

}  // namespace holt::lf
