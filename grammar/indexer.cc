#include "grammar/indexer.h"

#include <string>

#include "absl/container/flat_hash_map.h"
#include "lprolog/analysis/indexer.h"

namespace holt::grammar {
namespace {

std::string TextOf(const Expression& term) {
  const auto [begin, end] = term.at.span;
  return std::string(term.at.file->text().substr(begin, end - begin)) + ".";
}

std::string DescribeRules(const Grammar& grammar, const Nonterminal& nonterminal) {
  constexpr size_t kMostShown = 12;
  std::string text;
  for (size_t i = 0; i < nonterminal.rules.size(); ++i) {
    if (i == kMostShown) return text + "\n...";
    text += (i > 0 ? "\n" : "") + TextOf(*grammar.rules[nonterminal.rules[i]].source);
  }
  return text;
}

}  // namespace

void IndexRules(const Grammar& grammar, SourceIndex& index) {
  // A class of tokens has no arity here, since no nonterminal of any arity may share its name.
  constexpr size_t kToken = SIZE_MAX;
  absl::flat_hash_map<NameAndArity, EntityId> entities;
  // A name that is new is introduced there, as `entity`.
  const auto mark = [&](const Expression& name, size_t arity, Entity entity) {
    const std::optional<Span> span = lprolog::SpanOfName(name.at, name.text);
    if (!span || name.kind != Expression::Kind::kName) return;
    const FileId file = index.Add(*name.at.file);
    const auto [entry, is_new] = entities.try_emplace({name.text, arity}, index.entities.next_id());
    entity.name = name.text;
    if (is_new && entity.describe) {
      entity.file = file;
      entity.span = *span;
    }
    if (is_new) index.Add(std::move(entity));
    index.Mark(file, *span, entry->second);
  };
  for (const Expression* directive : grammar.token_directives) {
    if (!HeadOf(*directive).Is("token", 0)) continue;
    mark(*ArgumentsOf(*directive)[0], kToken,
         {.kind = Entity::Kind::kToken, .extent = directive->at.span, .describe = [directive] {
            return TextOf(*directive);
          }});
  }
  for (const Rule& rule : grammar.rules) {
    mark(HeadOf(*rule.source->children[1]), rule.arguments.size(),
         {.kind = Entity::Kind::kNonterminal,
          .extent = rule.source->at.span,
          .describe = [&grammar, &rule] {
            return DescribeRules(grammar, grammar.nonterminals[rule.nonterminal]);
          }});
  }
  for (const Item& item : grammar.items) {
    if (item.kind == Item::Kind::kCall) {
      mark(HeadOf(*item.source), item.arguments.size(), {.kind = Entity::Kind::kNonterminal});
    } else if (item.kind == Item::Kind::kToken) {
      mark(HeadOf(*item.source), kToken, {.kind = Entity::Kind::kToken});
    }
  }
}

}  // namespace holt::grammar
