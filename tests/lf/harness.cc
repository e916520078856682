#include "tests/lf/harness.h"

#include <gtest/gtest.h>

#include <map>
#include <utility>

#include "lf/frontend.h"
#include "table/search.h"

namespace holt::lf {
namespace {

const char* NameOf(ErrorCode code) {
  static const std::map<ErrorCode, const char*> kNames = {{ErrorCode::kSyntax, "syntax"},
                                                          {ErrorCode::kType, "type"},
                                                          {ErrorCode::kMode, "mode"},
                                                          {ErrorCode::kWorlds, "worlds"},
                                                          {ErrorCode::kCoverage, "coverage"},
                                                          {ErrorCode::kTermination, "termination"},
                                                          {ErrorCode::kUniqueness, "uniqueness"},
                                                          {ErrorCode::kUnsupported, "unsupported"},
                                                          {ErrorCode::kCount, "count"},
                                                          {ErrorCode::kFile, "file"}};
  return kNames.contains(code) ? kNames.at(code) : "other";
}

}  // namespace

Harness::Harness() : frontend_(MakeFrontend(program_, *this)) {
  frontend_->SetMetatheory(MetatheoryPolicy::kRefuse);
}

std::string Harness::Run(SourceFile source) {
  try {
    frontend_->Open(std::move(source));
    while (const std::unique_ptr<Query> query = frontend_->Load()) Answer(*query);
  } catch (const Error& error) {
    Record(error.diagnostic());
  }
  return std::exchange(transcript_, {});
}

std::string Harness::Ask(std::string_view goal) {
  try {
    Answer(*frontend_->ReadQuery(SourceFile("goal", std::string(goal))));
  } catch (const Error& error) {
    Record(error.diagnostic());
  }
  return std::exchange(transcript_, {});
}

void Harness::Answer(Query& query) {
  const QueryPlan& plan = query.plan();
  uint64_t count = 0;
  {
    Search search(program_, plan.goal,
                  {.strategy = plan.strategy, .stages = plan.stages, .record_witness = true});
    for (; count != plan.answer_bound && search.Next(); ++count) {
      const Solution solution = search.solution();
      const Witness witness = search.witness();
      query.Check(witness, solution);
      const bool passes_witness = plan.names_proof || plan.witness_budget;
      Record(query.Print(solution, passes_witness ? &witness : nullptr, plan.names_proof));
    }
  }
  if (count == 0) transcript_ += plan.answer_bound == 0 ? "skipped\n" : "no\n";
  query.Finish(count);
}

void Harness::Record(const PrintedAnswer& answer) {
  for (const std::string& lemma : answer.definitions) transcript_.append(lemma).append("\n");
  std::string line;
  const auto add = [&](const std::string& part) {
    line.append(line.empty() ? "" : "; ").append(part);
  };
  for (const PrintedBinding& binding : answer.bindings) add(binding.name + " = " + binding.term);
  if (answer.proof) add(answer.proof->name + " = " + answer.proof->term);
  for (const std::string& constraint : answer.constraints) add("if " + constraint);
  transcript_.append(line.empty() ? "yes" : line).append("\n");
}

void Harness::Record(const Diagnostic& error) {
  transcript_.append(NameOf(error.code)).append(" ").append(std::to_string(error.place.line));
  transcript_.append(":").append(std::to_string(error.place.column));
  transcript_.append(": ").append(error.message).append("\n");
  for (const Note& note : error.notes) transcript_.append("  ").append(note.message).append("\n");
}

void Harness::Warn(const Diagnostic& warning) {
  transcript_.append("warning: ").append(warning.message).append("\n");
}

std::string RunWithNaturals(std::string_view text) {
  return Harness().Run(std::string(kNaturals).append(text));
}

void ExpectTranscripts(std::initializer_list<Case> cases) {
  for (const auto& [text, expected] : cases) EXPECT_EQ(RunWithNaturals(text), expected) << text;
}

void ExpectDeclarations(std::initializer_list<Case> cases) {
  for (const auto& [text, expected] : cases) {
    Harness harness;
    EXPECT_EQ(harness.Run(std::string(kNaturals) + text), "") << text;
    EXPECT_EQ(harness.frontend().Describe("c").value_or("none"), expected) << text;
  }
}

std::string Repeat(std::string_view text, size_t count) {
  std::string repeated;
  for (size_t i = 0; i < count; ++i) repeated += text;
  return repeated;
}

std::string Numeral(size_t number) { return Repeat("(s ", number) + "z" + Repeat(")", number); }

}  // namespace holt::lf
