#include "lf/metatheory/theory.h"

#include <algorithm>

#include "lf/syntax/parser.h"

namespace holt::lf {

std::optional<size_t> TerminationOrder::IndexOf(Symbol family) const {
  const auto found = std::ranges::find(families, family);
  return found == families.end() ? std::nullopt : std::optional<size_t>(found - families.begin());
}

Constructor MakeConstructor(Symbol symbol, const Expr* type) {
  uint32_t quantifiers = 0;
  for (; type->is_function_type(); type = type->body()) quantifiers += type->binds() ? 1 : 0;
  return {symbol, type, quantifiers};
}

void Theory::AddBlock(Symbol label, const Expr* binders, size_t some_count) {
  Block& block = blocks_.emplace_back(Block{label, binders, some_count});
  for (size_t i = 0; binders->is_function_type(); binders = binders->body(), ++i) {
    if (i < some_count) continue;
    block.parameters.push_back({{.name = binders->binder()},
                                &block,
                                i - some_count,
                                Signature::TargetOf(binders->domain())});
  }
  blocks_by_label_[label] = {&block};
}

World Theory::WorldOf(std::span<const Symbol> labels) const {
  World world;
  for (const Symbol label : labels) {
    for (const Block* block : blocks_by_label_.at(label)) {
      if (std::ranges::find(world, block) == world.end()) world.push_back(block);
    }
  }
  return world;
}

Facts& Theory::FactsOf(Symbol family) {
  Facts*& facts = facts_by_family_[family];
  if (facts == nullptr) facts = &facts_.emplace_back();
  return *facts;
}

std::span<const Constructor> Theory::ConstructorsOf(Symbol family) {
  for (const auto symbols = signature_.symbols(); seen_ < symbols.size(); ++seen_) {
    const Constant& constant = signature_[symbols[seen_]];
    if (constant.role != Constant::Role::kDeclared || constant.is_family) continue;
    constructors_[constant.declared_family].push_back(
        MakeConstructor(symbols[seen_], constant.type));
  }
  const auto found = constructors_.find(family);
  return found == constructors_.end() ? std::span<const Constructor>() : found->second;
}

std::string Theory::Quoted(Symbol symbol) const { return Quote(signature_.NameOf(symbol)); }

}  // namespace holt::lf
