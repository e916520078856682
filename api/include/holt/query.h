// A query and its answers, which are found one at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "holt/result.h"
#include "holt/term.h"

namespace holt::api {

enum class Strategy { kDepthFirst, kTabled, kStaged, kDeepening };

struct TraceEvent {
  // "call", "exit" or "fail"; for a tabled call "generate", "reuse", "weaken", "answer", "suspend",
  // "resume", "delay", "withdraw" or "complete".
  std::string_view port;
  uint32_t depth = 0;
  std::string predicate;
  std::string goal;
  std::vector<std::string> assumptions;  // Oldest first.
  // For "weaken": the assumptions that the answer used, or those under which the goal is complete.
  std::vector<std::string> source;
};

struct QueryOptions {
  enum class Proofs {
    kIfNamed,  // As in `D : goal`.
    kAlways,
    kNever,  // The fastest. LF bindings may then have less familiar names for bound variables.
  };

  std::optional<Strategy> strategy;  // The default is what the query asks for.
  bool subsumption = false;          // An instance of a tabled call uses that call's answers.
  bool strengthen = true;
  Proofs proofs = Proofs::kIfNamed;
  bool witnesses = false;  // Keeps what a certificate or a derivation is made from.
  // Must not call the engine. Sees the predicates in `traced`, or all if that is empty.
  std::function<void(const TraceEvent&)> trace;
  std::vector<std::string> traced;
  // A tabled call uses what is known of its goal under other assumptions, or of a more general one.
  bool reuse = true;
  bool exhaustive = false;  // Keeps witnesses, and what Certificate::AddExhaustive needs besides.
  std::optional<uint64_t> call_depth;  // A tabled call is generalised below this depth.
  // A goal uses the complete tables of earlier goals, and keeps its own. Without this, and for a
  // query in a file, that holds only of the families that `%keepTable` names.
  bool keep_tables = true;
};

struct Binding {
  std::string name;
  std::string term;  // In the syntax of the program.
};

struct Answer {
  std::vector<Binding> bindings;
  std::optional<Binding> proof;
  // The answer holds only where these do: postponed equations, and then suspended goals.
  std::vector<std::string> constraints;
  // Where the proof would be huge as a tree: the declarations of the subproofs that it cites.
  std::vector<std::string> definitions;
  bool undefined = false;  // Neither true nor false, in the well-founded model.
};

// A tabled goal that is undefined, as a premise of the one before.
struct Doubt {
  bool negated = false;
  std::string goal;
  std::vector<std::string> assumptions;  // After strengthening, oldest first.
};

struct Statistics {
  uint64_t steps = 0;  // Calls of predicates.
  uint64_t entries = 0;
  uint64_t answers = 0;  // In tables.
  uint64_t suspensions = 0;
  size_t bytes = 0;
  uint64_t reused = 0;  // Calls that were served across assumptions.
  uint64_t kept = 0;    // Entries of earlier queries that it used. The other counts leave them out.
};

// Where a search went.
struct Profile {
  struct Predicate {
    std::string name;
    bool tabled = false;
    uint64_t steps = 0;  // Estimated from samples.
    uint64_t entries = 0;
  };
  std::vector<Predicate> predicates;      // Most steps first.
  std::vector<std::string> latest_calls;  // A few, cut off at a small depth.
  std::string hint;                       // What may keep the search from ending; may be empty.
};

struct TableEntry {
  std::string goal;
  std::vector<std::string> assumptions;  // After strengthening, oldest first.
  size_t answers = 0;
  bool complete = false;
  // If it was completed across assumptions: those that its answer used, or else those under which
  // the goal has the same answers.
  std::optional<std::vector<std::string>> source;
  bool kept = false;  // From an earlier query, so the calls that it made are not listed.
};

class QueryRun;

// An engine has one open query: asking another, or loading, closes it. Copies of a Query refer to
// the same search, and keep the engine's program alive.
class Query {
 public:
  enum class State {
    kOpen,      // There may be more answers.
    kComplete,  // There are no other answers.
    kStopped,   // By the query's own bound on answers or stages, or by Close.
    kFailed,    // By an error or a limit.
  };

  // "query", "querytabled" or "solve" in a file; otherwise "goal".
  std::string_view kind() const;
  const Place& place() const;
  State state() const;
  uint64_t answer_count() const;     // So far.
  uint64_t undefined_count() const;  // Among those.

  // Whether searching changes nothing that a later query, or the world, can see, and depends on no
  // earlier search. False for a `%solve`, and if it may use kept tables, state, files or a clock.
  // Printing does not count. Ask before Next.
  Result<bool> IsIndependent();

  // Searches for one more answer. False means that the state is kComplete or kStopped. After a
  // problem, every call returns that problem.
  Result<bool> Next();
  // The answer that Next just found. Answers that are not read cost nothing to print.
  Result<Answer> Read();
  // The value of one of its variables.
  Result<Term> Value(std::string_view variable);
  // Why it is undefined; nothing if it is true. The last goal is an earlier one again, which closes
  // a cycle through negation.
  Result<std::vector<Doubt>> ReadDoubts();

  // These work after an error or a limit too. Only the statistics outlive Close.
  Statistics statistics() const;
  Result<Profile> ReadProfile();
  enum class Entries { kAll, kFailed };  // A failed call is complete, and has no answer.
  // Visits tabled calls, in the order they were made, until `visit` returns false.
  Status VisitTable(Entries which, const std::function<bool(const TableEntry&)>& visit);

  // Frees the search and the tables that are not kept. Checks the number of answers of a `%query`
  // that ran to its end, and runs a `%solve` so that it defines its constant.
  Status Close();

 private:
  friend struct Internals;
  explicit Query(std::shared_ptr<QueryRun> run);

  std::shared_ptr<QueryRun> run_;
};

}  // namespace holt::api
