#include <gtest/gtest.h>

#include "tests/lprolog/workbench.h"

namespace holt::lprolog {
namespace {

TEST(Names, NamespacesShorteningAndMacros) {
  ExpectAnswers(R"(
    pred p o:int.  p 0.
    namespace a {
      pred q o:int.  q X :- p X ; b.r X.
      pred p o:int.  p 1.
      namespace b { kind t type.  type k t.  pred r o:int.  r 2 :- p _. }
    }
    pred outer o:int.  pred typed o:a.b.t.
    { shorten a.{ q, b.{ k } }.  outer X :- q X.  typed k. }
    macro @twice G :- G, G.
    macro @own Y :- X = Y.
    macro @p :- p.)",
                {{"a.q X", "X = 1 | X = 2"},
                 {"outer X, p Y", "X = 1, Y = 0 | X = 2, Y = 0"},
                 {"typed X", "X = a.b.k"},
                 {"X = 1, @own \"s\", @own 2", "X = 1"},
                 {"@twice (sigma X\\ a.q X)", "yes | yes | yes | yes"},
                 {"pi p\\ @p X", "X = 0"},
                 {"std.forall [true] @twice", "yes"}});
}

}  // namespace
}  // namespace holt::lprolog
