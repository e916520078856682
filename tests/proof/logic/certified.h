// Makes, takes apart and verifies the certificate of one goal.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "api/fingerprint.h"
#include "api/internals.h"
#include "api/query_run.h"
#include "holt/proofs.h"
#include "proof/certificate/reader.h"
#include "proof/certificate/writer.h"

namespace holt {

struct Case {
  api::Language language;
  std::string program;
  std::string goal;
};

// The certificate's bytes, or the problem.
inline api::Result<std::string> Certify(const Case& given, api::QueryOptions options = {}) {
  api::Engine engine(given.language);
  engine.SetLimits({.seconds = 20});
  if (const api::Status loaded = engine.LoadText(given.program); !loaded.ok())
    return loaded.problem();
  options.exhaustive = true;
  api::Result<api::Query> query = engine.Ask(given.goal, options);
  if (!query.ok()) return query.problem();
  api::Certificate certificate;
  while (true) {
    const api::Result<bool> found = query->Next();
    if (!found.ok()) return found.problem();
    const api::Status added = *found ? certificate.Add(*query) : certificate.AddExhaustive(*query);
    if (!added.ok()) return added.problem();
    if (!*found) return certificate.Bytes();
  }
}

// "N answers" if it is verified that there are no others, or else "refused: " and the cause.
inline std::string Verdict(const Case& given, const std::string& certificate) {
  api::Engine engine(given.language);
  engine.SetLimits({.seconds = 20});
  EXPECT_TRUE(engine.OpenText(given.program).ok());
  std::string verdict = "no claim";
  const api::Status status = api::Verify(
      engine, certificate, [](const api::VerifiedAnswer&) {},
      [&](const api::VerifiedExhaustive& all) {
        verdict = std::to_string(all.answers) + " answers";
      });
  if (status.ok()) return verdict;
  return (status.problem().code == "certificate" ? "refused: " : "failed: ") +
         status.problem().message;
}

// A certificate in pieces, on its way to a case that may not be the one it was made for. What is
// written has that case's goal and fingerprint, so only the checker stands in its way.
class Forgery {
 public:
  struct Parts {
    std::vector<certificate::ClaimedAnswer> answers;
    certificate::ClosedTable table;
  };

  Forgery(const Case& original, Case target)
      : target_(std::move(target)), engine_(target_.language) {
    const api::Result<std::string> bytes = Certify(original);
    EXPECT_TRUE(bytes.ok()) << original.goal << ": " << bytes.problem().message;
    EXPECT_TRUE(engine_.LoadText(target_.program).ok());
    api::Result<api::Query> query = engine_.Ask(target_.goal);
    goal_ = api::Internals::Of(*query).plan().goal;
    certificate::Reader reader(program(), *bytes);
    reader.NextQuery();
    while (auto answer = reader.NextAnswer()) parts_.answers.push_back(*std::move(answer));
    parts_.table = reader.table().value();
    parts_.table.goal = goal_.formula;
  }
  explicit Forgery(const Case& original) : Forgery(original, original) {}

  const Parts& parts() const { return parts_; }
  Program& program() { return api::Internals::Of(engine_).program(); }

  std::string Bytes(const std::function<void(Parts&)>& change) {
    Parts parts = parts_;
    change(parts);
    certificate::Writer writer(program());
    writer.BeginQuery({1, target_.goal, api::FingerprintOf(api::Internals::Of(engine_), goal_)});
    for (const auto& answer : parts.answers)
      writer.AddAnswer(goal_, answer.solution, answer.witness);
    writer.AddTable(parts.table);
    return writer.Bytes();
  }
  std::string Try(const std::function<void(Parts&)>& change = [](Parts&) {}) {
    return Verdict(target_, Bytes(change));
  }

 private:
  Case target_;
  api::Engine engine_;
  Goal goal_;
  Parts parts_;
};

}  // namespace holt
