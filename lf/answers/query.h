// A query as api/ sees it: prints and checks its answers, and declares what a %solve defines.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "frontend/frontend.h"
#include "lf/answers/answer_typer.h"
#include "lf/answers/query_description.h"
#include "lf/syntax/printer.h"
#include "lf/terms/signature.h"

namespace holt::lf {

struct Workspace;

class LfQuery : public Query {
 public:
  // The goal of `description` has been translated.
  LfQuery(Workspace& workspace, QueryDescription description);
  LfQuery(const LfQuery&) = delete;
  LfQuery& operator=(const LfQuery&) = delete;

  const QueryPlan& plan() const override { return description_.plan; }
  PrintedAnswer Print(const Solution& solution, const Witness* witness, bool with_proof) override;
  std::optional<CheckedAnswer> Check(const Witness& witness, const Solution& claim) override;
  std::optional<std::string> Statement() override;
  void Finish(uint64_t answers) override;

  const Signature& signature() const;
  const QueryDescription& description() const { return description_; }

 private:
  // Each adds its part of `answer` to `printed`. In this order, since names are invented on sight.
  void PrintBindings(const TypedAnswer& answer, Printer& printer, PrintedAnswer& printed) const;
  void PrintProof(const TypedAnswer& answer, Printer& printer, PrintedAnswer& printed) const;
  void PrintConstraints(const TypedAnswer& answer, Printer& printer, PrintedAnswer& printed) const;

  // Makes solved_. Throws Error(kType) if the answer is ambiguous.
  void PrepareDefinitions(const TypedAnswer& answer, const Printer& printer,
                          const PrintedAnswer& printed);
  void Conclude(uint64_t answers);

  Workspace& workspace_;
  QueryDescription description_;
  AnswerTyper typer_;
  std::vector<Constant> solved_;  // What %solve will declare.
};

}  // namespace holt::lf
