// The front end for LF, in Twelf's syntax.
#pragma once

#include <memory>

#include "engine/program.h"
#include "frontend/frontend.h"

namespace holt::lf {

// `program` is new, and it and `reporter` outlive the result. A file whose name ends in ".cfg"
// lists other files. A query adds to `program` the clauses that it can reach, so ClauseIds depend
// only on the files and on the sequence of queries read. Constants are symbols of `program` from
// their declaration on.
std::unique_ptr<Frontend> MakeFrontend(Program& program, Reporter& reporter);

}  // namespace holt::lf
