// The parameters that `set` and `get` name.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "holt/engine.h"
#include "holt/query.h"

namespace holt::cli::twelf {

// Each level of `chatter` prints what those below it do, and this.
enum class Chatter : uint8_t { kFileNames = 1, kFileBrackets = 2, kDeclarations = 3 };

// Get and Set throw UsageError, and then nothing has changed.
class Parameters {
 public:
  Parameters();

  const std::string& Get(std::string_view name) const;
  // Returns false if the value is kept, but holt does not do what it asks.
  bool Set(std::string_view name, std::string_view value);
  // A line for each parameter.
  static std::string Help();

  bool Shows(Chatter level) const;
  api::LfOptions ForEngine(api::LfOptions::Layout layout) const;
  api::QueryOptions ForQuery() const;

 private:
  std::map<std::string_view, std::string> values_;  // Each is valid, and as Get prints it.
};

}  // namespace holt::cli::twelf
