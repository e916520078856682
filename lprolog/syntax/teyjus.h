// Teyjus's keywords are not reserved, so `closed front.` may be its directive or a clause.
//
// The parser emits both readings of such a statement, each with Declaration::keyword set: a
// kClause, and whatever the directive declares. The clause is chosen if the program has a predicate
// of that name: one that it declares, or else mentions in another clause.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "frontend/frontend.h"
#include "lprolog/syntax/lexer.h"
#include "lprolog/syntax/syntax.h"

namespace holt::lprolog {

bool IsTeyjusKeyword(const Token& token);
// Whether it is a module or a signature.
bool IsTeyjusFile(const SourceFile& file);
// Whether it ends in `prop`, as it is written.
bool IsPredicateType(const TypeExpression& type);

// Chooses the reading of each statement of one file that may name other files. That cannot wait for
// the whole program, so it goes by that file and what was read `earlier`.
void ChooseImports(std::vector<Declaration>& file, std::span<const Declaration> earlier);

// `declarations` with one reading of each statement, or nothing if none has two. `is_predicate`
// tells of earlier loads. Warns where a directive with no effect is chosen outside a Teyjus file.
std::optional<std::vector<Declaration>> ChooseReadings(
    std::span<const Declaration> declarations,
    absl::FunctionRef<bool(std::string_view)> is_predicate, Reporter& reporter);

}  // namespace holt::lprolog
