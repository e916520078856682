// Which assumptions can matter to a call, and how: the analysis behind strengthening.
//
// Twelf asks subordination whether an assumption can contribute to a proof. The graph of which
// predicate can call which says the same more sharply, and needs no types.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "engine/predicates.h"
#include "engine/program.h"
#include "term/term.h"

namespace holt {

// What a call can observe of the assumptions about one predicate; each includes the one before.
enum class Sensitivity : uint8_t {
  kNone,
  kSet,       // Which there are.
  kSequence,  // Their order too, through a cut. An older repeat can never be the first to succeed.
  kList,      // Their number too, through a findall.
};

class Relevance {
 public:
  Sensitivity To(uint32_t predicate) const {
    return predicate < sensitivities_.size() ? sensitivities_[predicate] : otherwise_;
  }
  // Equal relevances have one id.
  uint32_t id() const { return id_; }
  // Whether the answers to an instance of a call are just the instances of its answers.
  bool logical() const { return logical_; }

 private:
  friend class Dependencies;
  std::vector<Sensitivity> sensitivities_;
  Sensitivity otherwise_ = Sensitivity::kNone;
  bool logical_ = true;
  uint32_t id_ = 0;
};

class Dependencies {
 public:
  // The analysis is made when it is first needed. Without `strengthen`, everything is a kList.
  Dependencies(Program& program, Term query, bool strengthen)
      : program_(program), query_(query), strengthen_(strengthen) {}

  // If `sequenced`, a cut may see the order of the call's answers.
  const Relevance& For(const Predicate& predicate, bool sequenced = false) {
    const size_t at = size_t{predicate.id} * 2 + (sequenced ? 1 : 0);
    if (at >= known_.size()) known_.resize(at + 1);
    if (known_[at] == nullptr) known_[at] = &Compute(predicate, sequenced);
    return *known_[at];
  }
  // `clause` is stored.
  void AddAssumedClause(Term clause);

 private:
  struct Edge {
    uint32_t callee;
    Sensitivity least;
    friend bool operator==(Edge, Edge) = default;
  };
  struct Node {
    std::vector<Edge> edges;
    Sensitivity own = Sensitivity::kNone;  // The least that any caller has to this predicate.
    bool calls_variable = false;
    bool logical = true;
  };
  // A formula still to be read: a goal in a clause for `owner`, or else an assumed clause.
  struct Part {
    Term formula;
    std::optional<uint32_t> owner;
    Sensitivity least = Sensitivity::kSet;
  };

  void Analyse();
  void Drain();
  void ReadClause(Term clause, bool assumed);
  bool ReadBody(std::vector<Term> goals, uint32_t owner, Sensitivity least);
  void ReadGoal(Term goal, uint32_t owner, Sensitivity least);
  Term BodyOf(Term binder);
  Node& NodeAt(uint32_t predicate);
  void Set(bool& flag, bool value);
  bool MentionsFindAll();
  const Relevance& Compute(const Predicate& predicate, bool sequenced);

  Program& program_;
  Term query_;
  bool strengthen_;
  bool analysed_ = false;
  bool changed_ = false;
  std::optional<bool> mentions_findall_;
  std::deque<Node> nodes_;
  std::vector<Part> agenda_;
  std::deque<Relevance> relevances_;
  std::vector<const Relevance*> known_;  // Two for each predicate.
};

}  // namespace holt
