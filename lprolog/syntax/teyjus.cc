#include "lprolog/syntax/teyjus.h"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace holt::lprolog {
namespace {

using Kind = Declaration::Kind;
using Declarations = std::span<const Declaration>;

constexpr auto kImports = std::to_array<std::string_view>({"import", "accum_sig", "use_sig"});
constexpr auto kOthers = std::to_array<std::string_view>(
    {"module", "sig", "local", "localkind", "closed", "exportdef", "useonly"});

bool IsAmong(std::string_view word, std::span<const std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool MentionsFree(const Expression& root, std::string_view name) {
  for (std::vector<const Expression*> rest = {&root}; !rest.empty();) {
    const Expression& term = *rest.back();
    rest.pop_back();
    if (term.Is(name, 0)) return true;
    if (term.kind == Expression::Kind::kLambda && term.text == name) continue;
    rest.insert(rest.end(), term.children.begin(), term.children.end());
  }
  return false;
}

// An undeclared name in a clause can only be a predicate.
bool HasPredicate(std::initializer_list<Declarations> parts, std::string_view name) {
  bool declared = false;
  bool mentioned = false;
  for (const Declarations part : parts) {
    for (const Declaration& declaration : part) {
      if (declaration.kind == Kind::kConstant && declaration.name == name) {
        if (IsPredicateType(*declaration.type)) return true;
        declared = true;
      } else if (declaration.kind == Kind::kClause && declaration.keyword.empty()) {
        mentioned = mentioned || MentionsFree(*declaration.term, name);
      }
    }
  }
  return mentioned && !declared;
}

// Keeps one reading of the statements whose keywords are in `as_clause`.
std::vector<Declaration> Keep(Declarations declarations,
                              const absl::flat_hash_map<std::string_view, bool>& as_clause) {
  std::vector<Declaration> kept;
  for (const Declaration& declaration : declarations) {
    const auto choice = as_clause.find(declaration.keyword);
    if (choice == as_clause.end()) {
      kept.push_back(declaration);
    } else if (choice->second == (declaration.kind == Kind::kClause)) {
      kept.emplace_back(declaration).keyword = {};
    }
  }
  return kept;
}

}  // namespace

bool IsTeyjusKeyword(const Token& token) {
  return IsAmong(token.text, kImports) || IsAmong(token.text, kOthers);
}

bool IsTeyjusFile(const SourceFile& file) {
  return file.name().ends_with(".mod") || file.name().ends_with(".sig");
}

bool IsPredicateType(const TypeExpression& type) {
  using enum TypeExpression::Kind;
  const TypeExpression* result = &type;
  while (result->kind == kArrow) result = result->children[1];
  return result->kind == kRelation || result->kind == kFunction || result->name == "prop" ||
         result->name == "o";
}

void ChooseImports(std::vector<Declaration>& file, Declarations earlier) {
  absl::flat_hash_map<std::string_view, bool> as_clause;
  for (const Declaration& declaration : file) {
    const std::string_view keyword = declaration.keyword;
    if (keyword.empty() || !IsAmong(keyword, kImports) || as_clause.contains(keyword)) continue;
    as_clause[keyword] = HasPredicate({file, earlier}, keyword);
  }
  if (!as_clause.empty()) file = Keep(file, as_clause);
}

std::optional<std::vector<Declaration>> ChooseReadings(
    Declarations declarations, absl::FunctionRef<bool(std::string_view)> is_predicate,
    Reporter& reporter) {
  absl::flat_hash_map<std::string_view, bool> as_clause;
  for (size_t i = 0; i < declarations.size(); ++i) {
    const Declaration& clause = declarations[i];
    const std::string_view keyword = clause.keyword;
    if (keyword.empty() || clause.kind != Kind::kClause) continue;
    const auto [choice, first] = as_clause.try_emplace(keyword);
    if (first) choice->second = is_predicate(keyword) || HasPredicate({declarations}, keyword);
    const bool header = (keyword == "module" || keyword == "sig") && i > 0 &&
                        declarations[i - 1].kind == Kind::kFile;
    const bool declares = i + 1 < declarations.size() && declarations[i + 1].keyword == keyword &&
                          declarations[i + 1].kind == Kind::kConstant;
    if (choice->second || header || declares || IsTeyjusFile(*clause.at.file)) continue;
    reporter.Warn({ErrorCode::kSyntax, clause.at.place(),
                   "this is read as a directive of Teyjus, which has no effect; to make it a "
                   "clause, declare " +
                       Quoted(keyword) + " with 'pred'"});
  }
  if (as_clause.empty()) return std::nullopt;
  return Keep(declarations, as_clause);
}

}  // namespace holt::lprolog
