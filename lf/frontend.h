// The front end for LF, in Twelf's syntax.
#pragma once

#include <memory>
#include <string>

#include "engine/program.h"
#include "frontend/frontend.h"

namespace holt::lf {

struct Workspace;

// What lf/analysis/ needs besides, to read the declarations itself.
class Language : public Frontend {
 public:
  virtual Workspace& workspace() = 0;
  using Frontend::Describe;
  // With the directives that are in force for it.
  virtual std::string Describe(Symbol symbol) const = 0;
};

// `program` is new, and it and `reporter` outlive the result. A file whose name ends in ".cfg"
// lists other files. A query adds to `program` the clauses that it can reach, so ClauseIds depend
// only on the files and on the sequence of queries read. Constants are symbols of `program` from
// their declaration on.
std::unique_ptr<Language> MakeFrontend(Program& program, Reporter& reporter);

}  // namespace holt::lf
