#include "lf/modes/mode_report.h"

#include <string>
#include <vector>

#include "lf/syntax/parser.h"

namespace holt::lf {
namespace {

// The type in `c : A`, or null if the declaration has none or no longer reads as it did.
const Syntax* ReadType(Parser& parser) {
  try {
    parser.Accept(Token::kDirective);
    parser.Take();
    return parser.Accept(Token::kColon) ? parser.ParseTerm() : nullptr;
  } catch (const Error& error) {
    if (error.diagnostic().code == ErrorCode::kLimit) throw;
    return nullptr;
  }
}

bool IsBinder(const Syntax* syntax) {
  return syntax->kind == Syntax::kArrow || syntax->kind == Syntax::kPi;
}

// Goes as far as the text has the structure of the type, which an abbreviation may hide.
const Syntax* FindAtom(const Syntax* syntax, uint32_t implicit, const ModeFault& fault) {
  for (uint32_t position : fault.path) {
    if (position < implicit) return syntax;
    for (position -= implicit; position > 0 && IsBinder(syntax); --position) syntax = syntax->right;
    if (!IsBinder(syntax)) return syntax;
    syntax = syntax->left;
    implicit = 0;
  }
  while (IsBinder(syntax)) syntax = syntax->right;
  return syntax;
}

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
  Parser parser(*clause.origin.file, signature, clause.origin.span.begin);
  const Syntax* syntax = ReadType(parser);
  if (syntax == nullptr) return clause.origin.span;
  syntax = FindAtom(syntax, clause.implicit, fault);
  if (fault.kind == ModeFault::kNoMode) return syntax->span;
  syntax = FindArgument(syntax, fault.atom->count - 1 - fault.argument);
  return FindVariable(parser, syntax, signature.names().text(fault.variable))->span;
}

}  // namespace

Error ReportModeFault(Signature& signature, const ModeTable& table, const Constant& clause,
                      const ModeFault& fault) {
  const Symbol symbol = fault.atom->constant();
  const std::string family = Quote(signature.NameOf(symbol));
  const std::string in_clause = "in " + Quote(signature.names().text(clause.name)) + ", ";
  const Place place = clause.origin.file->PlaceOf(Locate(signature, clause, fault));
  if (fault.kind == ModeFault::kNoMode) {
    const ModeDeclaration& caller = table.at(Signature::TargetOf(clause.type));
    return Error(
        Diagnostic{ErrorCode::kMode,
                   place,
                   in_clause + family + " is used, but has no %mode",
                   {{caller.origin.place(), "this mode can be checked only if it has one"}}});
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
  return Error(Diagnostic{ErrorCode::kMode,
                          place,
                          in_clause + variable + " may not be ground, but occurs in " + argument,
                          {{table.at(symbol).origin.place(), "the mode is declared here"}}});
}

}  // namespace holt::lf
