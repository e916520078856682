// Finds the constants by which holt and a calculus know each other.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "support/diagnostic.h"
#include "term/symbols.h"

namespace holt::prove {

// The latest constant of that name, or kNone.
inline Symbol FindWord(const SymbolTable& symbols, std::string_view name) {
  for (size_t i = symbols.size(); i-- > static_cast<size_t>(Symbol::kFirstUser);) {
    if (symbols.name(static_cast<Symbol>(i)) == name) return static_cast<Symbol>(i);
  }
  return Symbol::kNone;
}

// Throws Error(kType), naming `file`, if there is none.
inline Symbol RequireWord(const SymbolTable& symbols, std::string_view name,
                          const std::string& file) {
  const Symbol word = FindWord(symbols, name);
  if (word != Symbol::kNone) return word;
  throw Error(ErrorCode::kType,
              file + " is not a calculus: it does not declare `" + std::string(name) + "`");
}

}  // namespace holt::prove
