#include "proof/replay/renaming.h"

#include <algorithm>
#include <utility>

#include "proof/refusal.h"

namespace holt {

Renaming::Renaming(const Renaming& user, Level entry, Level fixed, std::vector<Level> chosen)
    : fixed_(fixed), chosen_(std::move(chosen)), entry_(entry) {
  const bool user_renames = user.same_ != user.lemma_level() || user.same_ != user.entry_;
  same_ = std::min(fixed, user_renames ? user.same_ : entry);
  const Level user_level = user.lemma_level() + (entry - user.entry_);
  for (Level level = same_; level < std::min(fixed, user_level); ++level) {
    kept_.push_back(user.Rename(level));
  }
  for (Level& level : chosen_) {
    if (level >= user_level) Refuse("a lemma is used with a parameter that is not in scope");
    level = user.Rename(level);
  }
  if (same_ == fixed_) {
    auto moved = chosen_.begin();
    for (; moved != chosen_.end() && *moved == same_; ++moved) fixed_ = ++same_;
    chosen_.erase(chosen_.begin(), moved);
  }
}

Level Renaming::Rename(Level level) const {
  if (level < same_) return level;
  if (level < fixed_) return level - same_ < kept_.size() ? kept_[level - same_] : kAbsent;
  return level < lemma_level() ? chosen_[level - fixed_] : entry_ + (level - lemma_level());
}

Term Renaming::Rename(Interner& terms, Term stored, Level in_scope) const {
  return terms.rewriter().Run(
      stored,
      [&](Term& term, uint32_t) {
        if (term.level_needed() <= same_) return false;
        if (!term.is_parameter()) return true;
        const Level level = Rename(term.level());
        if (level >= in_scope) Refuse("the witness names a parameter that is not in scope");
        term = Term::Parameter(level, term.family());
        return false;
      },
      [&](Term node, Terms arguments) { return terms.Rebuild(node, arguments); });
}

Level Renaming::RenameScope(Level level) const {
  if (level < same_) return level;
  Level least = entry_;
  for (size_t i = level - same_; i < kept_.size(); ++i) least = std::min(least, kept_[i]);
  for (size_t i = std::max(level, fixed_) - fixed_; i < chosen_.size(); ++i) {
    least = std::min(least, chosen_[i]);
  }
  return least;
}

}  // namespace holt
