// What the libFuzzer targets share. Any input may be refused; none may crash, hang or leak.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "holt/engine.h"

namespace holt::fuzz {

// Programs may loop, and the time is better spent on reading.
inline constexpr api::Limits kLoadLimits = {.seconds = 1, .memory_mib = 1500};
inline constexpr api::Limits kSearchLimits = {
    .seconds = 0.01, .cumulative = true, .memory_mib = 1500};

inline std::string Text(const uint8_t* data, size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

[[noreturn]] inline void Finding(const std::string& message) {
  std::fprintf(stderr, "finding: %s\n", message.c_str());
  std::abort();
}

// Whether `result` is a value. A problem must be one that is meant for users.
template <typename Value>
bool Accepted(const api::Result<Value>& result) {
  if (!result.ok() && result.problem().code == "internal") Finding(result.problem().message);
  return result.ok();
}

// The run of such an input might read other files, and so not depend on the input alone.
inline bool MayNameFiles(std::string text) {
  std::erase(text, '\0');  // It may be UTF-16.
  for (const char* keyword : {"accum", "import", "use_sig", "include"}) {
    if (text.find(keyword) != std::string::npos) return true;
  }
  return false;
}

// Prints the first few answers, and returns whether the query ended well.
inline bool Drain(api::Query& query) {
  for (int left = 3; left > 0; --left) {
    const api::Result<bool> found = query.Next();
    if (!Accepted(found)) return false;
    if (!*found) break;
    if (!Accepted(query.Read())) return false;
  }
  return Accepted(query.Close());
}

}  // namespace holt::fuzz
