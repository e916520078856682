// Every candidate has a substitution of its own, and every move is made under one. So a
// substitution names the branch that a move belongs to.
#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "semantics/captions.h"
#include "semantics/picture.h"
#include "semantics/tree.h"

namespace holt::semantics {
namespace {

using Fate = Branch::Fate;
using Origin = Candidate::Origin;

class Recorder {
 public:
  Recorder(Program& program, Query& query, const ClauseNamer& name_clause)
      : backchainer_(program, query.plan().goal),
        captions_(backchainer_, query),
        name_clause_(name_clause) {
    picture_.branches.emplace_back();
    branches_[backchainer_.substitutions().empty()] = 0;
  }

  Picture Run(uint64_t most_steps) && {
    TreeSearch search(backchainer_);
    if (backchainer_.query() != nullptr && backchainer_.query()->rest != nullptr) {
      const Sigma* empty = backchainer_.substitutions().empty();
      picture_.branches[0].lines = {"query " + captions_.OfAtoms(backchainer_.query(), empty)};
    }
    Move move;
    for (uint64_t steps = 0; search.tree() != nullptr && !picture_.error; ++steps) {
      if (steps >= most_steps && !search.tree()->success()) break;
      try {
        search.Advance(move);
      } catch (const Error& error) {
        if (error.diagnostic().code == ErrorCode::kLimit) throw;
        picture_.error = error.diagnostic();
      }
      Note(move);
    }
    picture_.complete = search.tree() == nullptr;
    for (const Choice& choice : choices_) AddUnentered(choice);
    for (Branch& branch : picture_.branches) {
      if (branch.fate == Fate::kUnexplored) branch.lines.emplace_back("not explored");
    }
    return std::move(picture_);
  }

 private:
  // A call with several candidates. They are entered in order.
  struct Choice {
    size_t branch;
    Term goal;
    std::vector<Candidate> candidates;
  };

  std::string Caption(Term goal, const Candidate& candidate) {
    const std::string premises = captions_.OfAtoms(candidate.premises, candidate.sigma);
    if (candidate.origin == Origin::kConnective) return "by " + premises;
    return "by " + captions_.OfTerm(goal, candidate.sigma) +
           (candidate.premises == nullptr ? "" : " :- " + premises) + "  [" +
           (candidate.origin == Origin::kClause ? name_clause_(candidate.clause) : "assumed") + "]";
  }

  size_t AddChild(size_t parent, std::string line) {
    picture_.branches[parent].children.push_back(picture_.branches.size());
    picture_.branches.push_back({{std::move(line)}});
    return picture_.branches.size() - 1;
  }

  // Opens the branch of the next candidate of a choice.
  size_t Enter(const Choice& choice) {
    const Candidate& next = choice.candidates[picture_.branches[choice.branch].children.size()];
    return branches_[next.sigma] = AddChild(choice.branch, Caption(choice.goal, next));
  }

  void Finish(size_t branch, Fate fate, std::string line) {
    picture_.branches[branch].fate = fate;
    picture_.branches[branch].lines.push_back(std::move(line));
  }

  void Note(const Move& move) {
    const auto known = branches_.find(move.sigma);
    const size_t branch =
        known != branches_.end() ? known->second : Enter(choices_[choice_of_.at(move.sigma)]);
    if (!move.atom) {
      return Finish(
          branch, Fate::kAnswer,
          "answer " + std::to_string(++picture_.answers) + captions_.OfAnswer(move.sigma));
    }
    std::vector<std::string>& lines = picture_.branches[branch].lines;
    if (move.meaning.kind == Meaning::Kind::kCut) {
      lines.push_back(move.killed.empty() ? "?- !" : "?- !  [cut " + std::to_string(++cuts_) + "]");
      for (const Sigma* sigma : move.killed) killers_[sigma] = cuts_;
      return;
    }
    lines.push_back("?- " + captions_.OfTerm(move.atom->goal, move.sigma));
    if (picture_.error) return Finish(branch, Fate::kError, "error: " + picture_.error->message);
    if (move.meaning.kind == Meaning::Kind::kCall) NoteCall(branch, move);
  }

  void NoteCall(size_t branch, const Move& move) {
    const Term goal = backchainer_.substitutions().heap().HeadNormal(move.atom->goal);
    const PredicateTraits& traits = backchainer_.program().traits(goal.symbol());
    if (traits.tabled) {
      picture_.caveats.insert(
          "the goal calls a tabled predicate; this tree is the search without tables");
    }
    if (!traits.occurs_check) {
      picture_.caveats.insert("the goal calls a :nooc predicate; this tree keeps the occurs check");
    }
    const std::vector<Candidate>& candidates = move.meaning.candidates;
    if (candidates.empty()) return Finish(branch, Fate::kFailure, "fails");
    if (candidates.size() == 1) {
      branches_[candidates[0].sigma] = branch;
      if (candidates[0].origin == Origin::kBuiltin) return;
      return picture_.branches[branch].lines.push_back(Caption(goal, candidates[0]));
    }
    picture_.branches[branch].fate = Fate::kChoice;
    for (const Candidate& candidate : candidates) choice_of_[candidate.sigma] = choices_.size();
    choices_.push_back({branch, goal, candidates});
  }

  // The candidates that were never entered all share one fate, so a long run of them is counted.
  void AddUnentered(const Choice& choice) {
    constexpr size_t kMostShown = 4;
    const size_t left = choice.candidates.size() - picture_.branches[choice.branch].children.size();
    const auto killer = killers_.find(choice.candidates.back().sigma);
    for (size_t i = 1; i <= std::min(left, kMostShown); ++i) {
      const size_t branch =
          i == kMostShown && left > i
              ? AddChild(choice.branch, "by " + std::to_string(left - i + 1) + " more clauses")
              : Enter(choice);
      if (killer == killers_.end()) continue;
      Finish(branch, Fate::kKilled, "killed by cut " + std::to_string(killer->second));
    }
  }

  Backchainer backchainer_;
  Captions captions_;
  const ClauseNamer& name_clause_;
  Picture picture_;
  std::vector<Choice> choices_;
  absl::flat_hash_map<const Sigma*, size_t> branches_;
  absl::flat_hash_map<const Sigma*, size_t> choice_of_;
  absl::flat_hash_map<const Sigma*, size_t> killers_;
  size_t cuts_ = 0;  // Only those that kill something are numbered.
};

}  // namespace

Picture Record(Program& program, Query& query, uint64_t most_steps,
               const ClauseNamer& name_clause) {
  return Recorder(program, query, name_clause).Run(most_steps);
}

}  // namespace holt::semantics
