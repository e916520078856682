#include "prove/naming.h"

#include <algorithm>
#include <utility>

namespace holt::prove {
namespace {

class Namer {
 public:
  Namer(const Problem& problem, Limits& limits)
      : formulas_(problem.formulas),
        limits_(limits),
        parents_(formulas_.size()),
        last_part_(size_t{formulas_.size()} * 2),
        described_(size_t{formulas_.size()} * 2),
        is_named_(formulas_.size()) {
    for (FormulaId id = 0; id < formulas_.size(); ++id) {
      if (!formulas_[id].is_binary()) continue;
      ++parents_[formulas_[id].left];
      ++parents_[formulas_[id].right];
    }
  }

  // A depth-first walk from right to left, reversed, lists a formula before its subformulas and
  // otherwise keeps the order in which the user wrote them.
  Naming Run(FormulaId goal) {
    Name(goal);
    naming_.goal = Later(goal);
    ScheduleOperands(naming_.goal);
    while (!tasks_.empty()) {
      limits_.Poll();
      const Task task = tasks_.back();
      tasks_.pop_back();
      task.is_entered ? Leave(task) : Enter(task.literal);
    }
    std::ranges::reverse(naming_.parts);
    return std::move(naming_);
  }

 private:
  struct Task {
    Literal literal;
    bool is_entered = false;
    size_t first_part = 0;  // In open_parts_.
  };

  Connective ConnectiveOf(Literal literal) const { return formulas_[literal.formula].connective; }
  bool IsConjunctive(Literal literal) const {
    return ConnectiveOf(literal) == (literal.forced ? Connective::kAnd : Connective::kOr);
  }
  bool NeedsLaterWorld(Literal literal) const {
    return ConnectiveOf(literal) == Connective::kImplies && !literal.forced;
  }
  bool IsDisjunctive(Literal literal) const {
    return formulas_[literal.formula].is_binary() && !IsConjunctive(literal) &&
           !NeedsLaterWorld(literal);
  }
  bool MergesInto(Literal literal, Literal guard) const {
    return literal.formula == guard.formula || parents_[literal.formula] == 1;
  }

  void Name(FormulaId formula) {
    if (!is_named_[formula]) naming_.named.push_back(formula);
    is_named_[formula] = true;
  }

  void Enter(Literal literal) {
    if (described_[literal.index()]) return;
    described_[literal.index()] = true;
    Name(literal.formula);
    const size_t first = open_parts_.size();
    tasks_.push_back({literal, true, first});
    if (NeedsLaterWorld(literal)) {
      open_parts_.push_back(Later(literal.formula));
    } else if (formulas_[literal.formula].is_binary() || IsAbsurd(literal)) {
      AddDemands(literal);
    }
    for (size_t i = first; i < open_parts_.size(); ++i) ScheduleOperands(open_parts_[i]);
  }

  void Leave(const Task& task) {
    if (task.literal.forced) naming_.persistent.push_back(task.literal);
    for (; open_parts_.size() > task.first_part; open_parts_.pop_back()) {
      naming_.parts.push_back(std::move(open_parts_.back()));
    }
  }

  void ScheduleOperands(const Part& part) {
    const bool is_later = part.kind == Part::Kind::kLater;
    for (const Literal literal : part.literals) {
      tasks_.push_back({is_later ? literal : literal.opposite()});
    }
    if (is_later) tasks_.push_back({{part.consequent, false}});
  }

  static bool IsAbsurd(Literal literal) {
    return literal.forced && literal.formula == Formulas::kFalse;
  }

  void AddDemands(Literal guard) {
    std::vector<Demand> pending = {{guard, guard.formula}};
    while (!pending.empty()) {
      limits_.Poll();
      const auto number = static_cast<uint32_t>(naming_.demands.size());
      naming_.demands.push_back(pending.back());
      const Literal literal = {pending.back().formula, guard.forced};
      pending.pop_back();
      if (IsConjunctive(literal) && MergesInto(literal, guard)) {
        pending.push_back({guard, formulas_[literal.formula].right, number});
        pending.push_back({guard, formulas_[literal.formula].left, number});
      } else {
        open_parts_.push_back(Some(guard, literal, number));
      }
    }
  }

  Part Some(Literal guard, Literal demanded, uint32_t demand) {
    Part part = {Part::Kind::kSome, guard, {}, demand};
    ++part_count_;
    std::vector<Literal> pending = {demanded};
    while (!pending.empty()) {
      limits_.Poll();
      const Literal literal = pending.back();
      pending.pop_back();
      if (IsDisjunctive(literal) && MergesInto(literal, guard)) {
        const Formula& formula = formulas_[literal.formula];
        pending.push_back({formula.right, literal.forced});
        pending.push_back({formula.left, formula.connective == Connective::kOr});
      } else if (!IsAbsurd(literal)) {
        AddOnce(part, literal.opposite());
      }
    }
    return part;
  }

  Part Later(FormulaId implication) {
    Part part = {Part::Kind::kLater, {implication, false}};
    ++part_count_;
    Literal rest = part.guard;
    while (NeedsLaterWorld(rest) && MergesInto(rest, part.guard)) {
      limits_.Poll();
      AddOnce(part, {formulas_[rest.formula].left, true});
      rest.formula = formulas_[rest.formula].right;
    }
    part.consequent = rest.formula;
    return part;
  }

  void AddOnce(Part& part, Literal literal) {
    if (std::exchange(last_part_[literal.index()], part_count_) != part_count_) {
      part.literals.push_back(literal);
    }
  }

  const Formulas& formulas_;
  Limits& limits_;
  std::vector<uint32_t> parents_;    // By formula, how many times it is an operand.
  std::vector<uint32_t> last_part_;  // By literal, part_count_ when it was last added.
  uint32_t part_count_ = 0;
  std::vector<bool> described_;  // By literal.
  std::vector<bool> is_named_;   // By formula.
  std::vector<Task> tasks_;
  std::vector<Part> open_parts_;  // Of the literals that were entered and not left.
  Naming naming_;
};

}  // namespace

Naming NameSubformulas(const Problem& problem, Limits& limits) {
  return Namer(problem, limits).Run(problem.goal);
}

}  // namespace holt::prove
