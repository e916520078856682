// The parameters of Twelf that LF's front end has. api::LfOptions says what each one means.
#pragma once

#include <cstdint>

namespace holt {

struct LfOptions {
  enum class Layout : uint8_t { kWithDirectives, kQuantified, kPlain, kProgram };

  bool unsafe = true;
  bool echo = false;
  Layout layout = Layout::kWithDirectives;
  bool implicit = false;
  uint64_t depth = UINT64_MAX;
  uint64_t length = UINT64_MAX;
};

}  // namespace holt
