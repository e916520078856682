#include "grammar/frontier.h"

#include <iterator>

#include "grammar/lookahead.h"

namespace holt::grammar {

std::span<const TokenKind> Frontier::ForbiddenAt(uint32_t position) const {
  if (position <= tokens_.size()) return {};
  return aliases_[position - tokens_.size() - 1];
}

bool Frontier::Take(TokenKind wanted, uint32_t position, bool in_lookahead) {
  Reach(position, in_lookahead);
  const TokenKind found = KindAt(position);
  bool takes = lexicon_.Takes(wanted, found);
  if (in_lookahead || Real(position) != explained_) return takes;
  takes = takes && !IsForbidden(found, ForbiddenAt(position), lexicon_);
  taken_ = taken_ || takes;
  if (!takes && !IsForbidden(wanted, ForbiddenAt(position), lexicon_)) expected_.insert(wanted);
  return takes;
}

std::optional<uint32_t> Frontier::Forbid(const Item& item, uint32_t position, bool in_lookahead) {
  Reach(position, in_lookahead);
  if (in_lookahead || Real(position) != explained_) {
    const bool fails =
        item.kind == Item::Kind::kForbid && IsForbidden(KindAt(position), item.forbidden, lexicon_);
    return fails ? std::nullopt : std::optional(position);
  }
  if (item.forbidden.empty()) return position;
  std::vector<TokenKind> forbidden;
  std::ranges::set_union(ForbiddenAt(position), item.forbidden, std::back_inserter(forbidden));
  const auto alias = static_cast<size_t>(std::ranges::find(aliases_, forbidden) - aliases_.begin());
  if (alias == aliases_.size()) aliases_.push_back(std::move(forbidden));
  return static_cast<uint32_t>(tokens_.size() + 1 + alias);
}

}  // namespace holt::grammar
