// An LF program with its checker, for the tests of proofs.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "lf/answers/answer_checker.h"
#include "lf/answers/query.h"
#include "lf/frontend.h"
#include "table/search.h"

namespace holt {

inline constexpr const char* kPrelude = R"(
  nat : type.  z : nat.  s : nat -> nat.
  vec : nat -> type.  empty : type.
  any : empty -> type.  any/i : any E.
  two : nat -> type.  %tabled two.
  goal : type.
)";

class LfWorld : private Reporter {
 public:
  explicit LfWorld(std::string text) {
    frontend_->Open(SourceFile("test.elf", std::move(text)));
    frontend_->Load();
  }

  // Visits the first answers of `goal`, which becomes query().
  void Solve(const std::string& goal, SearchOptions options, size_t most,
             const std::function<void(const Solution&, const Witness&)>& visit) {
    query_ = frontend_->ReadQuery(SourceFile("goal", goal));
    if (!checker_) checker_.emplace(program_, signature());
    options.record_witness = true;
    Search search(program_, query_->plan().goal, options);
    for (; most > 0 && search.Next(); --most) visit(search.solution(), search.witness());
  }

  Program& program() { return program_; }
  // These three require an earlier Solve.
  const lf::Signature& signature() { return lf_query().signature(); }
  const lf::QueryDescription& query() { return lf_query().description(); }
  lf::AnswerChecker& checker() { return checker_.value(); }

 private:
  const lf::LfQuery& lf_query() { return dynamic_cast<lf::LfQuery&>(*query_); }
  void Warn(const Diagnostic&) override {}
  void Output(std::string_view) override {}

  Limits limits_;
  Program program_{limits_};
  std::unique_ptr<Frontend> frontend_ = lf::MakeFrontend(program_, *this);
  std::optional<lf::AnswerChecker> checker_;
  std::unique_ptr<Query> query_;
};

}  // namespace holt
