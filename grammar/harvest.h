// Gives the caller of a parse what it asked for, from the forests of one or more passes.
#pragma once

#include <cstdint>
#include <string>

#include "absl/container/flat_hash_set.h"
#include "grammar/forest/forest.h"
#include "grammar/parser.h"
#include "grammar/pass.h"

namespace holt::grammar {

class Harvest {
 public:
  Harvest(const Setting& setting, const Request& request, Outcome& outcome)
      : setting_(setting), request_(request), outcome_(outcome) {}

  bool wants_trees() const { return request_.on_tree || request_.on_term; }
  // Whether the trees so far are all that the request needs.
  bool is_done() const { return outcome_.more; }

  // A tree that has not come before. `term` may be null unless the request takes terms.
  void Take(std::string_view text, Term term);
  // At once, so that the caller has it even if the search for others never ends.
  void TakeFirst(Forest& forest, NodeId root);
  // Comes after that. `is_whole` says that no tree is missing from the forest.
  void TakeFrom(Forest& forest, NodeId root, bool is_whole);

 private:
  // `tuple` is a tree of the root. Unless it `is_last`, it may come again.
  void Deliver(Term tuple, bool is_last);
  std::string Show(Term tuple) const;
  void Count(Forest& forest, const Survey& survey, Trees& trees, NodeId root);
  void SetCount(uint64_t found);

  const Setting& setting_;
  const Request& request_;
  Outcome& outcome_;
  absl::flat_hash_set<std::string> seen_;  // As text, since terms do not outlive their pass.
};

}  // namespace holt::grammar
