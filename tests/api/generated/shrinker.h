// Makes a failing program small enough to read.
#pragma once

#include <functional>

#include "tests/api/generated/program.h"

namespace holt::generated {

// Takes steps that keep a program well typed and that `fails` accepts, until there is none. A step
// drops a clause, an argument, a table or an input mode, or puts a smaller term in place of one.
Program Shrink(Program program, const std::function<bool(const Program&)>& fails);

}  // namespace holt::generated
