#include "lf/modes/mode_report.h"

#include <string>
#include <vector>

#include "lf/syntax/clause_parts.h"
#include "lf/syntax/parser.h"

namespace holt::lf {
namespace {

const Syntax* FindArgument(const Syntax* atom, size_t from_end) {
  const Syntax* syntax = atom;
  for (; from_end > 0 && syntax->kind == Syntax::kApply; --from_end) syntax = syntax->left;
  return syntax->kind == Syntax::kApply ? syntax->right : atom;
}

const Syntax* FindVariable(const Parser& parser, const Syntax* term, std::string_view name) {
  for (std::vector<const Syntax*> work = {term}; !work.empty();) {
    const Syntax* syntax = work.back();
    work.pop_back();
    if (syntax->kind >= Syntax::kApply) {
      work.insert(work.end(), {syntax->right, syntax->left});
    } else if (syntax->kind != Syntax::kHole && parser.TextOf(syntax->span) == name) {
      return syntax;
    }
  }
  return term;
}

Span Locate(Signature& signature, const Constant& clause, const ModeFault& fault) {
  if (clause.role == Constant::Role::kBlock) return clause.origin.span;
  Parser parser(*clause.origin.file, signature, clause.origin.span.begin);
  const Syntax* syntax = FindPart(parser, clause, fault.path);
  if (syntax == nullptr) return clause.origin.span;
  syntax = ConclusionOf(syntax);
  if (fault.kind == ModeFault::kNoMode) return syntax->span;
  syntax = FindArgument(syntax, fault.atom->count - 1 - fault.argument);
  return FindVariable(parser, syntax, signature.names().text(fault.variable))->span;
}

}  // namespace

Error ReportModeFault(Signature& signature, const ModeTable& table, const Constant& clause,
                      const ModeFault& fault) {
  const Symbol symbol = fault.atom->constant();
  const std::string family = Quote(signature.NameOf(symbol));
  const bool is_block = clause.role == Constant::Role::kBlock;
  const std::string in_clause =
      (is_block ? "in block " : "in ") + Quote(signature.names().text(clause.name)) + ", ";
  const Place place = clause.origin.file->PlaceOf(Locate(signature, clause, fault));
  if (fault.kind == ModeFault::kNoMode) {
    Error error(ErrorCode::kMode, in_clause + family + " is used, but has no %mode", place);
    if (!is_block) {
      error.diagnostic().notes.push_back({table.at(Signature::TargetOf(clause.type)).origin.place(),
                                          "this mode can be checked only if it has one"});
    }
    return error;
  }
  const bool is_input = fault.kind == ModeFault::kInputNotGround;
  const std::string variable = fault.variable == Name::kNone
                                   ? "an omitted term"
                                   : Quote(signature.names().text(fault.variable));
  const size_t implicit = signature[symbol].implicit;
  const std::string role = is_input ? "input" : "output";
  const std::string argument = fault.argument < implicit
                                   ? "an implicit " + role + " of " + family
                                   : "argument " + std::to_string(fault.argument - implicit + 1) +
                                         " of " + family + ", an " + role;
  const std::string lack = fault.kind == ModeFault::kOutputNotUnique ? "unique" : "ground";
  return Error(
      Diagnostic{ErrorCode::kMode,
                 place,
                 in_clause + variable + " may not be " + lack + ", but occurs in " + argument,
                 {{table.at(symbol).origin.place(), "the mode is declared here"}}});
}

}  // namespace holt::lf
