// The front end for λProlog, in Elpi's dialect.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/program.h"
#include "frontend/frontend.h"
#include "lprolog/syntax/pool.h"
#include "lprolog/syntax/syntax.h"

namespace holt::lprolog {

// Files hold no queries, so Load reads all that are open, as one program, and returns null. Clauses
// reach the Program by the time ReadQuery returns. A Load that fails adds no clause.
//
// The other methods are the two halves of Load, for a language that rewrites the syntax in between.
class Language : public Frontend {
 public:
  // The declarations of `source` and of the files that it accumulates.
  virtual std::vector<Declaration> Read(SourceFile source) = 0;
  // Checks the declarations and adds them to the program.
  virtual void Add(std::span<const Declaration> declarations) = 0;
  // Lives as long as the front end: the place for syntax that a caller makes.
  virtual Pool& pool() = 0;

  // The symbol of the latest constant with this full name, declared or not.
  virtual std::optional<Symbol> Find(std::string_view name) = 0;
};

// `program` is new, and it and `reporter` outlive the result.
std::unique_ptr<Language> MakeFrontend(Program& program, Reporter& reporter, Dialect dialect = {});

}  // namespace holt::lprolog
