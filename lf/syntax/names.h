// Identifiers, interned so that the rest of the front end compares and indexes by number.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "support/ids.h"

namespace holt::lf {

enum class Name : uint32_t { kNone };

class NameTable {
 public:
  NameTable() { texts_.resize(1); }

  // `text` outlives the table.
  Name Intern(std::string_view text) {
    const auto [entry, added] = names_.try_emplace(text, texts_.next_id());
    if (added) texts_.push_back(text);
    return entry->second;
  }
  Name InternCopy(std::string text) { return Intern(owned_.emplace_back(std::move(text))); }
  // kNone if `text` was never interned.
  Name Find(std::string_view text) const {
    const auto entry = names_.find(text);
    return entry == names_.end() ? Name::kNone : entry->second;
  }

  std::string_view text(Name name) const { return texts_[name]; }

 private:
  absl::flat_hash_map<std::string_view, Name> names_;
  IdVector<Name, std::string_view> texts_;
  std::deque<std::string> owned_;
};

// A value for each name or symbol, which is `Value()` until it is set.
template <typename Key, typename Value>
class DenseMap {
 public:
  Value Get(Key key) const {
    const auto index = static_cast<size_t>(key);
    return index < values_.size() ? values_[index] : Value();
  }
  // The reference is valid until the next call.
  Value& operator[](Key key) {
    const auto index = static_cast<size_t>(key);
    if (index >= values_.size()) values_.resize(index + index / 2 + 64);
    return values_[index];
  }

 private:
  std::vector<Value> values_;
};

}  // namespace holt::lf
