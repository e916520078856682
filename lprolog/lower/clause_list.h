// The clauses of a program in the order they are tried, once :before, :after, :replace and :remove
// have had their say.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "lprolog/lower/lowering.h"
#include "lprolog/lower/translation.h"
#include "lprolog/syntax/syntax.h"
#include "lprolog/types/type_table.h"
#include "support/ids.h"

namespace holt::lprolog {

struct CompiledRule {
  Rule rule;
  Translation translation;
  Author author = Author::kUser;
  bool installed = false;  // In the Program, where it cannot be moved.
};

// A copy shares the rules, so a load can work on one and drop it if it fails.
class ClauseList {
 public:
  ClauseList() { entries_.push_back({}); }

  // Places the rules of one clause. Throws Error.
  void Add(const Declaration& clause, std::span<CompiledRule> rules);
  // Throws Error(kUnsupported) if a new rule precedes an installed one of its predicate.
  std::vector<CompiledRule*> InOrder() const;

 private:
  enum class EntryId : uint32_t {};
  // The entries form a ring through this one, which has no rules.
  static constexpr EntryId kSentinel{0};
  struct Entry {
    Location at;
    std::span<CompiledRule> rules;
    EntryId previous = kSentinel;
    EntryId next = kSentinel;
  };

  EntryId Target(const Declaration& clause) const;
  void Overwrite(const Declaration& clause, std::span<CompiledRule> rules);

  IdVector<EntryId, Entry> entries_;
  absl::flat_hash_map<std::string_view, EntryId> named_;
};

}  // namespace holt::lprolog
