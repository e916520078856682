// A run of words that grows in place, so pointers into it stay valid and their order is their age.
#pragma once

#include <cstddef>
#include <cstdint>

#include "term/term.h"

namespace holt {

class Arena {
 public:
  // Reserves address space only; memory is used as words are.
  explicit Arena(size_t least_words = 0);
  ~Arena();
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;

  // Throws Error(kLimit) when the reservation is used up.
  Term* Allocate(size_t words) {
    Term* start = top_;
    if (start + words > limit_) [[unlikely]] {
      Extend(words);
    }
    top_ = start + words;
    return start;
  }

  Term* base() const { return base_; }
  Term* top() const { return top_; }
  void ResetTo(Term* top) { top_ = top; }
  // Gives the memory above the top back to the system, if there is much.
  void Trim();
  bool Contains(const Term* pointer) const { return pointer >= base_ && pointer < top_; }
  // Whether `pointer` is, or ever could have been, in this arena.
  bool Reserves(const Term* pointer) const {
    return reinterpret_cast<uintptr_t>(pointer) - reinterpret_cast<uintptr_t>(mapping_) <
           reserved_bytes_;
  }
  size_t bytes() const { return static_cast<size_t>(top_ - base_) * sizeof(Term); }

 private:
  void Extend(size_t words);

  Term* top_ = nullptr;
  Term* limit_ = nullptr;  // The end of what may have been touched.
  Term* base_ = nullptr;
  char* mapping_ = nullptr;
  size_t reserved_bytes_ = 0;
};

}  // namespace holt
