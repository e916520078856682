#include "cli/output/problem_format.h"

#include <gtest/gtest.h>

#include <string>

namespace holt::cli {
namespace {

TEST(RenderProblem, TheCaretAllowsForCutLinesAndWideCharacters) {
  const api::Problem problem{"type", "wrong", {"f", 7, 53, 1, "型\x01名 x", 51}, {{{}, "why"}}};
  EXPECT_EQ(RenderProblem(Severity::kError, problem, false),
            "f:7:53: error: wrong\n"
            "    7 | ...型\\x01名 x\n"
            "      |          ^~\n"
            "holt: note: why\n");
  EXPECT_NE(RenderProblem(Severity::kError, problem, true).find("\x1b[1;31merror:"),
            std::string::npos);
}

}  // namespace
}  // namespace holt::cli
