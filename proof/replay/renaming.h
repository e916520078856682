// From the levels of a lemma's parameters to those of the parameters in scope where it is used.
#pragma once

#include <limits>
#include <vector>

#include "term/interner.h"
#include "term/term.h"

namespace holt {

class Renaming {
 public:
  // For a parameter of the lemma that the use does not have.
  static constexpr Level kAbsent = std::numeric_limits<Level>::max();

  // Renames nothing.
  explicit Renaming(Level level) : same_(level), fixed_(level), entry_(level) {}
  // For a use at level `entry` within a proof that `user` renames. The first `fixed` parameters are
  // the user's, and `chosen` gives the user's levels for the rest.
  Renaming(const Renaming& user, Level entry, Level fixed, std::vector<Level> chosen);

  // The lemma's own parameters go to those from `entry` up.
  Level Rename(Level level) const;
  // Refuses a stored term that needs more than `in_scope` parameters afterwards.
  Term Rename(Interner& terms, Term stored, Level in_scope) const;
  // The level, at the use, for a variable that has `level` in the lemma. It sees as much as it can
  // without seeing any parameter that the lemma hid from it.
  Level RenameScope(Level level) const;

 private:
  Level lemma_level() const { return fixed_ + static_cast<Level>(chosen_.size()); }

  // A level n of the lemma becomes n below same_; kept_[n - same_] below fixed_, or kAbsent past
  // the end of that; chosen_[n - fixed_] below lemma_level(); and from there up counts on from
  // entry_.
  Level same_;
  std::vector<Level> kept_;
  Level fixed_;
  std::vector<Level> chosen_;
  Level entry_;
};

}  // namespace holt
