#include "lf/analysis/indexer.h"

#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "lf/workspace.h"

namespace holt::lf {
namespace {

constexpr size_t kLongestType = 2000;

Entity::Kind KindOf(const Constant& constant) {
  if (constant.role == Constant::Role::kBlock) return Entity::Kind::kBlock;
  return constant.is_family ? Entity::Kind::kType : Entity::Kind::kConstant;
}

// The first identifier of a declaration is the one that it declares.
Span SpanOfName(const Constant& constant, NameTable& names) {
  Lexer lexer(*constant.origin.file, names, constant.origin.span.begin);
  Token token = lexer.Next();
  while (token.kind == Token::kDirective) token = lexer.Next();
  return token.span;
}

}  // namespace

Indexer::Indexer(Language& language, SourceIndex& index)
    : language_(language), signature_(language.workspace().signature), index_(index) {}

void Indexer::Begin(Parser& parser, bool with_variables) {
  with_variables_ = with_variables;
  occurrences_.clear();
  inferences_.clear();
  parser.set_log(&occurrences_);
  language_.workspace().reconstructor.set_log(with_variables ? &inferences_ : nullptr);
}

void Indexer::Guess(const Token& token) {
  const Symbol constant = signature_.Find(token.name);
  if (constant != Symbol::kNone || IsUppercase(signature_.names().text(token.name))) {
    occurrences_.push_back({token.span, token.name, constant});
  }
}

void Indexer::EnterConstants(FileId file) {
  for (const auto symbols = signature_.symbols(); entered_ < symbols.size(); ++entered_) {
    const Symbol symbol = symbols[entered_];
    const Constant& constant = signature_[symbol];
    entities_[symbol] = index_.Add({signature_.NameOf(symbol), KindOf(constant), file,
                                    SpanOfName(constant, signature_.names()), constant.origin.span,
                                    [this, symbol] { return language_.Describe(symbol); }});
  }
}

void Indexer::EnterOccurrences(FileId file, Span extent) {
  for (const Occurrence& occurrence : occurrences_) {
    if (occurrence.constant == Symbol::kNone) continue;
    index_.Mark(file, occurrence.span, entities_.Get(occurrence.constant));
  }
  if (with_variables_) EnterVariables(file, extent);
}

void Indexer::EnterVariables(FileId file, Span extent) {
  const NameTable& names = signature_.names();
  // A bound variable is known by its binder, and a free one by its name.
  absl::flat_hash_map<std::pair<const Syntax*, Name>, EntityId> variables;
  Printer printer(signature_);
  printer.set_length_limit(kLongestType);
  for (const auto& [span, name, constant, binder] : occurrences_) {
    if (constant != Symbol::kNone || name == Name::kNone) continue;
    const auto [entry, is_new] = variables.try_emplace({binder, name}, index_.entities.next_id());
    if (!is_new) {
      index_.Mark(file, span, entry->second);
      continue;
    }
    index_.Add({names.text(name), Entity::Kind::kVariable, file, span, extent});
    if (binder == nullptr) printer.Reserve(names.text(name));
  }
  for (const auto& [syntax, type, context] : inferences_) {
    EntityId id{};
    if (syntax->kind == Syntax::kHole) {
      id = index_.Add({"_", Entity::Kind::kVariable, file, syntax->span, syntax->span});
    } else if (syntax->name() != Name::kNone) {
      id = variables.at({syntax->kind == Syntax::kFree ? nullptr : syntax, syntax->name()});
    } else {
      continue;
    }
    Entity& entity = index_.entities[id];
    entity.describe = [text = std::string(entity.name) + " : " + printer.Print(type, context)] {
      return text;
    };
  }
}

}  // namespace holt::lf
