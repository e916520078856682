// Terms in the syntax of either dialect, with the fewest parentheses. The name that `pi` made at
// level n is `cn`. Elpi's binders go on from the last of those in scope, and Teyjus's are `W1`,
// `W2` and so on.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "lprolog/syntax/operators.h"
#include "lprolog/teyjus/notation.h"
#include "support/limits.h"
#include "term/freeze.h"
#include "term/heap.h"
#include "term/symbols.h"
#include "term/term.h"

namespace holt::lprolog {

// The library's constructors of a set or a map, which a program's output shows by its contents.
inline constexpr std::string_view kCollectionName = "std.private.ordered";
inline constexpr std::string_view kBranchName = "std.private.branch";
inline constexpr std::string_view kUnitName = "std.private.unit";

// The terms that one printer shows share the names of their variables.
class Printer {
 public:
  // For stored terms, to be read back: strings are quoted and floats are exact. With a `notation`
  // the syntax is Teyjus's, and the terms are as Notation::Written gives them.
  Printer(const SymbolTable& symbols, Limits& limits, const Notation* notation = nullptr)
      : symbols_(symbols), limits_(limits), notation_(notation) {}
  // For a program's own output, of terms in `heap`.
  Printer(const SymbolTable& symbols, Limits& limits, Heap& heap, Level level)
      : symbols_(symbols), limits_(limits), heap_(&heap), level_(level) {}
  // For terms in `heap` at level 0, each shown as the stored term `freezer.Freeze(term)` would be.
  // Only the lambdas and flexible terms in it are frozen, so a first-order term interns nothing.
  Printer(const SymbolTable& symbols, Limits& limits, Heap& heap, Freezer& freezer)
      : symbols_(symbols), limits_(limits), heap_(&heap), freezer_(&freezer) {}

  // Teyjus's own output has no escapes in strings, and six decimals in floats.
  void ImitateTeyjus() { imitates_ = true; }
  // Gives slot i the name names[i], if that is not empty.
  void NameSlots(std::span<const std::string_view> names);
  // Keeps any other variable from getting one of these names.
  void Reserve(std::span<const std::string_view> names);

  std::string Show(Term term) { return Show(term, kBinderLevel, true); }
  // As one side of an equation.
  std::string ShowOperand(Term term);

 private:
  // How a symbol is written.
  struct Spelling {
    Symbol symbol = Symbol::kNone;
    std::optional<Operator> fixity;
    std::string_view name = "_";
    bool is_string = false;
  };
  // A term whose text is begun. There is one for each level of nesting, so it is kept small.
  struct Frame {
    enum Form : uint8_t { kApplication, kOperation, kList, kLambda, kExpansion };
    Term term;  // Of a list: the cell of the latest element, or null once its tail is begun.
    uint32_t parts_begun = 0;
    // Of a lambda: those that its body must show. Otherwise: those that BeginExpansion added.
    uint32_t binders : 27 = 0;
    Form form : 3 = kApplication;
    bool bracketed : 1 = false;
    bool last : 1 = false;  // For its last part.
  };

  std::string Show(Term term, int level, bool last);
  // `last` says that nothing follows before a closing bracket, so a binder may run on.
  void Write(Term term, int level, bool last);
  // Writes a term that has no parts. Of any other, writes the start and pushes a frame. The term is
  // shown with at least `binders` lambdas, unless it is flexible.
  void Begin(Term term, int level, bool last, uint32_t binders = 0);
  void BeginExpansion(Term term, bool last, uint32_t binders);
  void BeginApplication(Term term, int level, bool last, uint32_t added);
  void Push(Frame frame);
  // Each begins the next part of the innermost frame, or returns false if it has no more. Beginning
  // a part may move the frame.
  bool Continue(Frame& frame);
  bool ContinueApplication(Frame& frame);
  bool ContinueOperation(Frame& frame);
  bool ContinueList(Frame& frame);
  void BeginArgument(const Frame& frame, size_t position, int level, bool last);

  // What either gives is valid until one is called again.
  const Spelling& SpellingOf(Symbol symbol);
  const Operator* OperatorOfHead(Term term);
  std::string BinderName(Level level) const;
  bool Has(Term term, std::string_view name, size_t arity) const;
  void WriteBindings(Term tree);
  bool IsLiteral(Term term) const;
  void WriteLiteral(Term term);
  void WriteAtom(Term atom);
  void WriteString(std::string_view text);
  Term Normal(Term term) const;
  bool is_own_output() const { return heap_ != nullptr && freezer_ == nullptr; }

  const SymbolTable& symbols_;
  Limits& limits_;
  const Notation* notation_ = nullptr;
  bool imitates_ = false;
  Heap* heap_ = nullptr;
  Freezer* freezer_ = nullptr;
  Level first_binder_ = 0;
  std::vector<Level> added_;  // Where each open binder of BeginExpansion came in.
  Level level_ = 0;           // The number of the next binder.
  std::string text_;
  std::vector<Frame> frames_;
  std::array<Spelling, 64> spellings_;  // A direct-mapped cache, since most printers are brief.
  absl::flat_hash_map<Term, std::string> variables_;
  absl::flat_hash_set<std::string_view> reserved_;
  size_t next_variable_ = 0;
};

// The shortest text that reads back as `value`, if it is finite.
std::string ExactFloat(double value);

}  // namespace holt::lprolog
