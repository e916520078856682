// The front end for λProlog, in Elpi's dialect and in Teyjus's.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/program.h"
#include "frontend/frontend.h"
#include "frontend/source_index.h"
#include "lprolog/syntax/pool.h"
#include "lprolog/syntax/syntax.h"

namespace holt::lprolog {

// Files hold no queries, so Load reads all that are open, as one program, and returns null. A Load
// that fails adds no clause. Clauses are held back from the Program until ReadQuery or Install,
// since a later file may still graft its own among them.
//
// Read and Add are the two halves of Load, for a language that rewrites the syntax in between.
class Language : public Frontend {
 public:
  virtual const Dialect& dialect() const = 0;
  // Each load that succeeds from now on adds its names to `index`, whose descriptions then need
  // this front end.
  virtual void IndexInto(SourceIndex& index) = 0;
  // The declarations of `source` and of the files that it accumulates.
  virtual std::vector<Declaration> Read(SourceFile source) = 0;
  // Checks the declarations and adds them to the program.
  virtual void Add(std::vector<Declaration> declarations) = 0;
  // Puts the clauses so far in the Program, for a caller that makes its own goals.
  virtual void Install() = 0;
  // Lives as long as the front end: the place for syntax that a caller makes.
  virtual Pool& pool() = 0;

  // The symbol of the latest constant with this full name, declared or not.
  virtual std::optional<Symbol> Find(std::string_view name) = 0;

  // A front end with all that has been added to this one, in Dialect::superseded. `program` is new,
  // and it, `reporter` and this front end outlive the result.
  virtual std::unique_ptr<Language> Superseded(Program& program, Reporter& reporter) const = 0;
};

// `program` is new, and it and `reporter` outlive the result.
std::unique_ptr<Language> MakeFrontend(Program& program, Reporter& reporter, Dialect dialect = {});

}  // namespace holt::lprolog
