#include "term/symbols.h"

#include <array>

#include "support/diagnostic.h"

namespace holt {

SymbolTable::SymbolTable() {
  constexpr std::array kReservedNames = {
      "_",    "lambda", "apply", "true",  "fail",    "!",      ",",       ";",          "not",
      "if",   "=>",     ":-",    "pi",    "pi",      "sigma",  "findall", "tnot",       "nil",
      "cons", "uvar",   "as",    "float", "integer", "record", "closure", "abstraction"};
  static_assert(kReservedNames.size() == static_cast<size_t>(Symbol::kFirstUser));
  for (const char* name : kReservedNames) Declare(name);
}

Symbol SymbolTable::Declare(std::string_view name) {
  constexpr size_t kMaxSymbols = size_t{1} << 28;
  if (entries_.size() == kMaxSymbols) throw Error(ErrorCode::kLimit, "too many names and strings");
  entries_.push_back({std::string(name)});
  text_bytes_ += name.size();
  return static_cast<Symbol>(entries_.size() - 1);
}

size_t SymbolTable::bytes() const {
  return text_bytes_ + entries_.size() * sizeof(Entry) +
         strings_.capacity() * sizeof(decltype(strings_)::value_type);
}

Symbol SymbolTable::String(std::string_view text) {
  if (const auto found = strings_.find(text); found != strings_.end()) return found->second;
  const Symbol symbol = Declare(text);
  entries_.back().is_string = true;
  strings_.emplace(name(symbol), symbol);
  return symbol;
}

}  // namespace holt
