// The front end for λProlog, in Elpi's dialect.
#pragma once

#include <memory>

#include "engine/program.h"
#include "frontend/frontend.h"

namespace holt::lprolog {

// `program` is new, and it and `reporter` outlive the result. The files hold no queries, so Load
// reads all that are open and returns null. Clauses reach `program` by the time ReadQuery returns.
std::unique_ptr<Frontend> MakeFrontend(Program& program, Reporter& reporter);

}  // namespace holt::lprolog
