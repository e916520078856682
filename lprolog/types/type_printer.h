// Types as the user writes them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "lprolog/types/types.h"

namespace holt::lprolog {

// The types that one printer shows share the names of their variables.
class TypePrinter {
 public:
  // Enough for a message.
  static constexpr size_t kBrief = 300;

  // A type is cut off after about `budget` bytes.
  explicit TypePrinter(size_t budget = kBrief) : budget_(budget) {}

  std::string Show(Type* type);
  // As in `func f int -> int`, with no full stop.
  std::string ShowDeclaration(std::string_view name, Type* type);

 private:
  enum class Context { kAnywhere, kLeftOfArrow, kArgument };

  void Write(Type* type, Context context);
  void WriteVariable(const Type* type);
  void WritePredicate(std::string_view name, Type* type);

  size_t budget_;
  std::string text_;
  std::vector<const Type*> variables_;
};

}  // namespace holt::lprolog
