// One query against a program: the entrance to the machine and its table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "engine/program.h"
#include "engine/trace.h"
#include "table/export.h"
#include "table/witness.h"
#include "term/term.h"

namespace holt {

enum class Strategy {
  kDepthFirst,  // Ignores tables.
  kTabled,
  kStaged,     // The multi-stage strategy of Tamaki and Sato.
  kDeepening,  // Iterative deepening; ignores tables.
};

// Whose tables a search may share with those before and after it.
enum class Keeping { kNone, kDeclared, kAll };  // kDeclared goes by PredicateTraits::keeps_table.

struct SearchOptions {
  Strategy strategy = Strategy::kTabled;
  std::optional<uint32_t> stages;  // For kStaged: the last stage to run, from 1.
  bool subsumption = false;
  // A tabled call that observes nothing is generalised below this depth.
  std::optional<uint64_t> call_depth;
  bool strengthen = true;
  // Whether strengthening also narrows the scopes of variables by their type families. A table that
  // rests on that is not closed for a checker that has no types.
  bool subordination = true;
  // Across assumptions, which needs strengthening and no bound on stages. It also allows feeds,
  // relays and speculation.
  bool reuse = true;
  // Whether an infinite table, or an endless chain of new calls, is kept from starving the rest.
  // Calls that have had to yield are completed late, and so are of less use across assumptions.
  bool fair = true;
  // Passes over an answer whose postponed equations are found to have no solution.
  bool drop_refuted = false;
  // Without this, an undefined answer is an error.
  bool allows_undefined = false;
  bool record_witness = false;
  // Stops recording after this many steps, where a witness is welcome but not needed.
  std::optional<uint64_t> witness_budget;
  Tracer tracer;
  // For tests: makes the rare events common. Components yield at once, generators are put off,
  // garbage is collected at every call, thunks are made wherever they can be, and the scheduler
  // checks its invariants.
  bool stress = false;
  Keeping keeping = Keeping::kNone;  // It needs KeptTables.

  // Whether a call may take its answers from the entry of a more general one.
  bool uses_general_calls() const { return subsumption || call_depth; }
};

// Stored terms whose slots are the variables that the answer leaves free.
struct Solution {
  std::vector<Term> values;  // One for each slot of the goal.
  // Postponed equations, each `kRecord left right`, and then any that are a ShownConstraint.
  std::vector<Term> constraints;
  std::vector<Term> variables;  // A Term::Unbound for each slot.
};

// A tabled answer that is undefined, as a premise of the one before.
struct Doubt {
  bool negated = false;
  Term goal;
  std::vector<Term> assumptions;
};

struct Statistics {
  uint64_t steps = 0;  // Calls of predicates.
  uint64_t entries = 0;
  uint64_t answers = 0;  // In tables.
  uint64_t suspensions = 0;
  uint64_t reused = 0;  // Calls that were served across assumptions.
  size_t bytes = 0;     // Heap, stacks and table.
  uint64_t kept = 0;  // Entries of earlier searches that it used. The other counts leave them out.
};

// A call in the table.
struct EntryView {
  Term goal;
  size_t answer_count = 0;
  bool complete = false;
  // After strengthening, oldest first. Computed on demand; valid during the visit.
  std::function<std::vector<Term>()> assumptions;
  // If it was completed across assumptions: those that its answer used, or else those of the entry
  // that has the same answers.
  std::function<std::vector<Term>()> source;
  bool kept = false;  // From an earlier search.
};

// Where a search went, for a user whose run hit a limit.
struct Profile {
  struct Row {
    Symbol predicate = Symbol::kNone;
    bool tabled = false;
    uint64_t steps = 0;  // Estimated from samples.
    uint64_t entries = 0;
  };
  std::vector<Row> rows;           // Most steps first.
  std::vector<Term> latest_calls;  // A few sampled calls, oldest first, cut off at a small depth.
  bool calls_grow = false;         // Recent tabled calls are much larger than early ones.
};

class KeptTables;

// A program has one Search at a time. No term that it returns, and no term interned while it lives,
// may be used once it is gone. Its table goes with it too, except for what it leaves in `kept`.
class Search {
 public:
  Search(Program& program, const Goal& goal, const SearchOptions& options,
         KeptTables* kept = nullptr);
  ~Search();

  // Finds the next answer. Throws Error with kLimit, kRuntime or kStratification; after that, only
  // statistics, profile and ForEachEntry may be used.
  bool Next();
  // Whether it is known that there are no more answers. When Next has returned false, this is false
  // only if the stage bound ended the search.
  bool complete() const;

  // After Next has thrown: whether kept tables took memory that it lacked, and nothing could tell
  // if it were run again. They are dropped when it goes.
  bool was_crowded_out() const;

  // Of the answer that Next just found.
  Solution solution();
  // Its values as they stand in the heap, until Next. Nothing if it has equations or constraints.
  std::optional<Terms> plain_values() const;
  bool undefined() const;  // In the well-founded model.
  // Requires that. The last is an earlier one again, which closes a cycle through negation.
  std::vector<Doubt> doubts() const;
  bool has_witness() const;
  Witness witness();  // Requires has_witness.
  size_t choice_points() const;
  // The ground assumptions that the table has met, in the order of their FormulaNumbers.
  std::vector<Term> numbered_assumptions() const;

  // For a built-in: a number for the tabled call whose clause is running, if one is.
  uint32_t running_entry() const;

  Statistics statistics() const;
  Profile profile();
  // In the order the calls were first made.
  void ForEachEntry(const std::function<void(const EntryView&)>& visit);
  // Nothing if the search uses no table.
  std::optional<TableExport> ExportTable();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace holt
