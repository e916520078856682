// Assertions. A broken one is a fault in holt, never in the user's input, so it ends the process.
//
// They are compiled only with HOLT_ASSERTIONS, which Debug, sanitized and fuzzing builds define.
// The condition must have no effect, and should cost no more than the code that it guards.
#pragma once

namespace holt {

#ifdef HOLT_ASSERTIONS
inline constexpr bool kAssertions = true;
#else
inline constexpr bool kAssertions = false;
#endif

[[noreturn]] void FailAssertion(const char* condition, const char* file, int line);

}  // namespace holt

#define HOLT_ASSERT(...)                 \
  (!::holt::kAssertions || (__VA_ARGS__) \
       ? void()                          \
       : ::holt::FailAssertion(#__VA_ARGS__, __FILE__, __LINE__))

// Follows a switch whose cases all leave it.
#define HOLT_UNREACHABLE()                                                        \
  (::holt::kAssertions ? ::holt::FailAssertion("unreachable", __FILE__, __LINE__) \
                       : __builtin_unreachable())
