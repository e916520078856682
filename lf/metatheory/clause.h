// Clauses taken apart for the checks, and errors that point into them. All of it is scratch.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "lf/metatheory/theory.h"
#include "lf/syntax/printer.h"
#include "support/diagnostic.h"

namespace holt::lf {

// Every binding in the context of a Clause or a Goal is one of these.
struct Local : Binding {
  // Bound by a goal or a block. Otherwise it is a variable of a clause, and stands for any term.
  bool is_parameter;
};
const Local& LocalAt(const Binding* context, uint32_t index);

// The way from a declaration to one of its parts, last step first. Null is the whole.
struct Path {
  const Path* outer;
  uint32_t position;  // How many binders precede the premise or hypothesis that is entered.
};

// `{x:A} B -> P`, where each hypothesis has a binding, even that of an arrow.
struct Goal {
  Symbol family() const { return atom->constant(); }

  const Expr* type;  // The whole, in the context of its clause.
  uint32_t hypotheses;
  const Binding* context;  // That of its clause, and then the hypotheses.
  const Expr* atom;        // In `context`.
  const Path* path;
};

struct Clause {
  Symbol family() const { return head->constant(); }

  Symbol source;  // The constant or the block whose declaration holds it.
  const Path* path;
  bool is_assumption;  // It is a hypothesis of a goal or a block, and no constant.
  // What is in scope where it stands, and then its own variables. The rest lives in this.
  const Binding* context;
  uint32_t outer_depth;
  const Expr* head;
  std::span<const Goal> premises;  // In the order in which they are solved.
};

// Appends the clauses of `family` in the signature, each followed by those that its goals assume.
void AddStaticClauses(Theory& theory, Symbol family, std::vector<Clause>& clauses);

// The same for the hypotheses in the blocks of `world` whose target is `family`.
void AddBlockClauses(Theory& theory, const World& world, Symbol family,
                     std::vector<Clause>& clauses);

// The mode check, against `table`, of the clauses that `family` has in the signature, and of those
// in its world. Both throw an error with this `code`.
void CheckStaticModes(Theory& theory, const ModeTable& table, Symbol family, ErrorCode code);
void CheckBlockModes(Theory& theory, const ModeTable& table, Symbol family, ErrorCode code);

// For terms in messages. It cuts long ones short.
Printer MessagePrinter(const Theory& theory);
// "in 'c', `message`", placed at the part of `source` that `path` leads to.
Error FaultIn(Theory& theory, Symbol source, const Path* path, ErrorCode code,
              const std::string& message);

}  // namespace holt::lf
