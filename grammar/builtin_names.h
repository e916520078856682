// The built-ins that translated rules call. Their names hold spaces, so none can clash with a name
// of the user's or the library's. builtins.h and guide/builtins.h give their arguments.
#pragma once

#include <string_view>

namespace holt::grammar {

inline constexpr std::string_view kTokenName = "read token";
inline constexpr std::string_view kForbidName = "forbid tokens";
inline constexpr std::string_view kPlaceName = "get place";
inline constexpr std::string_view kEnterName = "enter call";
inline constexpr std::string_view kLeaveName = "leave call";
inline constexpr std::string_view kOpenName = "open call";
inline constexpr std::string_view kPackName = "pack answer";
inline constexpr std::string_view kAssumeName = "note assumption";
inline constexpr std::string_view kDispatchName = "check variable item";
inline constexpr std::string_view kIsLambdaName = "is lambda";

inline constexpr std::string_view kDeriveName = "find derivation";
inline constexpr std::string_view kBeginGoalName = "begin goal";
inline constexpr std::string_view kEndGoalName = "end goal";
inline constexpr std::string_view kInternName = "intern value";

}  // namespace holt::grammar
