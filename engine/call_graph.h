// What a call can reach, and so what it can observe and which assumptions can matter to it.
//
// Twelf asks subordination whether an assumption can contribute to a proof. The graph of which
// predicate can call which says the same more sharply, and needs no types. A goal that is a
// variable can be any goal that the program writes as data, that is, inside an argument.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "engine/compiler/predicates.h"
#include "engine/observes.h"
#include "engine/program.h"
#include "support/ids.h"
#include "term/term.h"

namespace holt {

// What a call can observe of the assumptions about one predicate; each includes the one before.
enum class Sensitivity : uint8_t {
  kNone,
  kSet,       // Which there are.
  kSequence,  // Their order too, through a cut. An older repeat can never be the first to succeed.
  kList,      // Their number too, through a findall.
};

enum class RelevanceId : uint32_t { kNone = UINT32_MAX };

// A Sensitivity for every predicate. Equal relevances are one object.
class Relevance {
 public:
  Sensitivity To(PredicateId predicate) const {
    return Number(predicate) < listed_.size() ? listed_[Number(predicate)] : otherwise_;
  }
  RelevanceId id() const { return id_; }

 private:
  friend class CallGraph;
  std::vector<Sensitivity> listed_;
  Sensitivity otherwise_ = Sensitivity::kNone;
  RelevanceId id_ = RelevanceId::kNone;
};

// What is known of everything that may run during a call.
struct Reach {
  const Relevance* relevance = nullptr;
  Observes observes = Observes::kNothing;
  // Whether a built-in among them observes order or repeats. Unlike a cut, it may do so for any
  // goal that has run before it, in any clause.
  bool keeps_state = false;
  bool has_outside_effect = false;  // Whether one has Effect::kExternal.
  bool prints = false;              // Whether one has Effect::kOutput.
  bool recursive = false;           // Whether they include another call of the same predicate.
  std::vector<bool> predicates;

  bool Calls(PredicateId predicate) const {
    return Number(predicate) < predicates.size() && predicates[Number(predicate)];
  }
};

// For one query. The program is analysed when that is first needed.
class CallGraph {
 public:
  // Without `strengthen`, every sensitivity is kList.
  CallGraph(Program& program, Term query, bool strengthen)
      : program_(program), query_(query), strengthen_(strengthen) {}

  // If `order_observed`, the caller can see the order of the call's answers. The result lives as
  // long as the graph, but a later AddAssumedClause may outdate it.
  const Reach& From(const Predicate& predicate, bool order_observed = false) {
    const Reach*& known = known_.Reach(predicate.id)[order_observed ? 1 : 0];
    if (known == nullptr) known = &Compute(predicate.id, order_observed);
    return *known;
  }
  const Reach& FromQuery() { return From(program_.predicates().interpreter()); }
  // The same as FromQuery().keeps_state, but it seldom has to analyse the program.
  bool QueryKeepsState();
  // Whether a cut is written as data anywhere, so that an unknown goal may turn out to be one.
  bool PassesCut() { return Data().has_cut; }

  // For a stored clause whose head no clause of the program writes out.
  void AddAssumedClause(Term clause);

 private:
  struct Edge {
    PredicateId callee;
    Sensitivity least;  // What the caller's clause can observe of this call.
    friend bool operator==(Edge, Edge) = default;
  };
  struct Node {
    std::vector<Edge> edges;
    Observes observes = Observes::kNothing;  // By its clauses themselves.
    // kSequence if some assumed clause for it has a cut. That hides the older assumptions, so their
    // order counts for every caller.
    Sensitivity own = Sensitivity::kNone;
    // The most that a clause can observe of a goal that is a variable; kNone if there is none.
    Sensitivity of_variables = Sensitivity::kNone;
  };
  // What the terms inside arguments mention.
  struct Mentions {
    std::vector<Symbol> constants;
    Observes observes = Observes::kNothing;  // By the constructs and patterns among them.
    bool has_cut = false;
  };
  // A formula still to be read: a goal in a clause for `caller`, or else assumed clauses.
  struct Pending {
    Term formula;
    std::optional<PredicateId> caller;
    Sensitivity least = Sensitivity::kSet;
  };

  void Analyse();
  void ReadPending();
  void ReadClause(Term clause, bool assumed);
  bool ReadBody(std::vector<Term> goals, PredicateId caller, Sensitivity least);
  template <typename Value>
  void Update(Value& fact, Value value);
  const Mentions& Data();
  const Reach& Compute(PredicateId predicate, bool order_observed);
  const Relevance& Share(Relevance relevance);

  Program& program_;
  const Term query_;
  const bool strengthen_;
  bool analysed_ = false;
  bool changed_ = false;  // Whether reading has taught it anything.
  IdVector<PredicateId, Node, std::deque<Node>> nodes_;
  std::vector<Pending> pending_;
  std::vector<Term> atoms_;  // Those whose arguments Data has yet to read.
  std::optional<Mentions> data_;
  std::deque<Relevance> relevances_;
  std::deque<Reach> reaches_;
  IdVector<PredicateId, std::array<const Reach*, 2>> known_;
};

}  // namespace holt
