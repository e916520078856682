// Declarations that several tests start from.
#pragma once

#include <string_view>

namespace holt::lprolog {

inline constexpr std::string_view kTerms = R"(
  kind tm type.
  type a, b, c tm.
  type app, (+++), (--->), (`with) tm -> tm -> tm.
  type lam (tm -> tm) -> tm.
  type (~~), (?!) tm -> tm.
  pred n o:int.
  n 1. n 2. n 3.
  pred h o:int.
  func succ int -> int.
  succ X Y :- Y is X + 1.
)";

inline constexpr std::string_view kNaturals =
    "kind nat type. type zero nat. type succ nat -> nat. pred p o:nat. pred q i:int, o:int.";

}  // namespace holt::lprolog
