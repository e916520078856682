// The log of overwritten heap words, which backtracking restores.
#pragma once

#include <cstddef>

#include "term/arena.h"
#include "term/term.h"

namespace holt {

class Trail {
 public:
  struct Entry {
    Term* word;
    Term old;
  };

  explicit Trail(EngineMemory& memory) : log_(memory) {}

  // Words at or above the boundary are newer than the latest choice, so backtracking frees them and
  // they need no entry.
  Term* boundary() const { return boundary_; }
  void set_boundary(Term* boundary) { boundary_ = boundary; }

  [[gnu::always_inline]] void Write(Term* word, Term value) {
    if (word < boundary_) *log_.AllocateObject<Entry>() = {word, *word};
    *word = value;
  }

  Entry* base() const { return reinterpret_cast<Entry*>(log_.base()); }
  Entry* top() const { return reinterpret_cast<Entry*>(log_.top()); }
  void UndoTo(Entry* mark) {
    HOLT_ASSERT(mark >= base() && mark <= top());
    for (Entry* entry = top(); entry != mark;) {
      --entry;
      *entry->word = entry->old;
    }
    Truncate(mark);
  }
  // Forgets entries without undoing them.
  void Truncate(Entry* mark) { log_.ResetTo(reinterpret_cast<Term*>(mark)); }

  void Clear() { log_.Clear(); }
  size_t bytes() const { return log_.bytes(); }

 private:
  Term* boundary_ = nullptr;
  Arena log_;
};

}  // namespace holt
