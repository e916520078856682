// What is behind a Query: the front end's reading of it, and the search for its answers.
// Methods throw Error; api/query.cc turns that into values.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "api/session.h"
#include "frontend/frontend.h"
#include "holt/query.h"
#include "table/search.h"

namespace holt::api {

Answer ToPublic(const PrintedAnswer& printed);

class QueryRun {
 public:
  // Requires that `session` has no open query.
  QueryRun(std::shared_ptr<Session> session, std::unique_ptr<holt::Query> query,
           const QueryOptions& options);
  ~QueryRun();
  QueryRun(const QueryRun&) = delete;
  QueryRun& operator=(const QueryRun&) = delete;

  Session& session() const { return *session_; }
  QueryKind kind() const { return kind_; }
  const Place& place() const { return place_; }
  // From 1. A query of a file counts only those of the files.
  uint64_t number() const { return number_; }
  // Of a goal that is not in a file.
  const std::string& text() const { return text_; }
  void set_text(std::string text) { text_ = std::move(text); }
  // What that goal was given, as a certificate holds it.
  const std::string& values() const { return values_; }
  void set_values(std::string values) { values_ = std::move(values); }
  bool keeps_witnesses() const { return keeps_witnesses_; }
  bool is_exhaustive() const { return is_exhaustive_; }
  const SearchOptions& options() const { return options_; }
  Query::State state() const { return state_; }
  uint64_t answer_count() const { return answer_count_; }
  uint64_t undefined_count() const { return undefined_count_; }
  Statistics statistics() const;

  bool IsIndependent() const;
  bool Next();
  void Close();

  // These throw unless Next has just found an answer.
  holt::Query& query();
  Search& search_at_answer();
  const PrintedAnswer& Printed();

  // Requires that it is not closed.
  const QueryPlan& plan() const { return query_->plan(); }
  // Null before the first Next and after Close.
  Search* search() const { return search_.get(); }

 private:
  bool Advance();
  bool FindFirst();
  void RequireAnswer() const;
  void FreeSearch();

  std::shared_ptr<Session> session_;
  std::unique_ptr<holt::Query> query_;  // Null once closed.
  QueryKind kind_;
  Place place_;
  SearchOptions options_;
  std::optional<uint64_t> answer_bound_;
  bool prints_proof_;
  bool keeps_witnesses_;
  bool is_exhaustive_;
  uint64_t number_;
  std::string text_;
  std::string values_;

  std::unique_ptr<Search> search_;
  Query::State state_ = Query::State::kOpen;
  uint64_t answer_count_ = 0;
  uint64_t undefined_count_ = 0;
  bool at_answer_ = false;
  std::optional<PrintedAnswer> printed_;  // Of the current answer.
  std::exception_ptr failure_;
  Statistics final_statistics_;
};

}  // namespace holt::api
