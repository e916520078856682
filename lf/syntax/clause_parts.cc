#include "lf/syntax/clause_parts.h"

namespace holt::lf {
namespace {

// The type in `c : A`.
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

}  // namespace

const Syntax* FindPart(Parser& parser, const Constant& clause, std::span<const uint32_t> path) {
  const Syntax* syntax = ReadType(parser);
  if (syntax == nullptr) return nullptr;
  uint32_t implicit = clause.implicit;
  for (uint32_t position : path) {
    if (position < implicit) return syntax;
    for (position -= implicit; position > 0 && IsBinder(syntax); --position) syntax = syntax->right;
    if (!IsBinder(syntax)) return syntax;
    syntax = syntax->left;
    implicit = 0;
  }
  return syntax;
}

const Syntax* ConclusionOf(const Syntax* type) {
  while (IsBinder(type)) type = type->right;
  return type;
}

}  // namespace holt::lf
