// Lets the files of api/ reach what is behind the public classes.
#pragma once

#include <memory>
#include <utility>

#include "holt/engine.h"
#include "holt/query.h"
#include "holt/term.h"
#include "support/limits.h"
#include "term/term.h"

namespace holt::api {

struct Internals {
  static Session& Of(Engine& engine) { return *engine.session_; }
  static QueryRun& Of(Query& query) { return *query.run_; }

  static Query MakeQuery(std::shared_ptr<QueryRun> run) { return Query(std::move(run)); }
  // A copy of a closed, stored term. What is shared stays shared.
  static Term MakeTerm(holt::Term stored, Session& session);
};

}  // namespace holt::api
