#include "prove/naming.h"

#include <algorithm>
#include <utility>

#include "support/check.h"

namespace holt::prove {
namespace {

class Namer {
 public:
  Namer(const Problem& problem, Limits& limits)
      : formulas_(problem.formulas),
        limits_(limits),
        occurs_(formulas_.size() * 2),
        last_part_(formulas_.size() * 2),
        described_(formulas_.size() * 2),
        is_named_(formulas_.size()) {
    parents_.resize(formulas_.size());
    occurs_[Literal{problem.goal, false}.index()] = true;
    for (FormulaId id = Before(formulas_.next_id()); id != Formulas::kFalse; id = Before(id)) {
      if (!formulas_[id].is_binary()) continue;
      ++parents_[formulas_[id].left];
      ++parents_[formulas_[id].right];
      for (const Literal literal : {Literal{id, false}, Literal{id, true}}) {
        if (!occurs_[literal.index()]) continue;
        occurs_[Left(literal).index()] = true;
        occurs_[Right(literal).index()] = true;
      }
    }
  }

  // A depth-first walk from right to left, reversed, lists a formula before its subformulas and
  // otherwise keeps the order in which the user wrote them. So what a choice demands is met before
  // unrelated choices are made.
  Naming Run(FormulaId goal) {
    Name(goal);
    naming_.goal = Later(goal);
    ScheduleOperands(naming_.goal);
    while (!tasks_.empty()) {
      limits_.Poll();
      const Task task = tasks_.back();
      tasks_.pop_back();
      Do(task);
    }
    HOLT_ASSERT(open_parts_.empty());
    std::ranges::reverse(naming_.parts);
    return std::move(naming_);
  }

 private:
  struct Task {
    // The last two are about the top of open_parts_.
    enum class Kind : uint8_t { kEnterLiteral, kLeaveLiteral, kEnterPart, kLeavePart };
    Kind kind;
    Literal literal;
  };

  Connective ConnectiveOf(Literal literal) const { return formulas_[literal.formula].connective; }
  Literal Left(Literal literal) const {
    HOLT_ASSERT(formulas_[literal.formula].is_binary());
    return {formulas_[literal.formula].left,
            literal.forced != (ConnectiveOf(literal) == Connective::kImplies)};
  }
  Literal Right(Literal literal) const {
    HOLT_ASSERT(formulas_[literal.formula].is_binary());
    return {formulas_[literal.formula].right, literal.forced};
  }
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
    if (literal.formula == guard.formula) return true;
    // An implication that occurs with both signs has a name anyway. Using it for both lets later
    // worlds and lemmas mention the implication alone.
    const bool has_name = ConnectiveOf(literal) == Connective::kImplies &&
                          occurs_[literal.index()] && occurs_[literal.opposite().index()];
    return parents_[literal.formula] == 1 && !has_name;
  }

  void Name(FormulaId formula) {
    if (!is_named_[Number(formula)]) naming_.named.push_back(formula);
    is_named_[Number(formula)] = true;
  }

  void Do(Task task) {
    switch (task.kind) {
      case Task::Kind::kEnterLiteral:
        if (!described_[task.literal.index()]) Describe(task.literal);
        break;
      case Task::Kind::kLeaveLiteral:
        if (task.literal.forced) naming_.persistent.push_back(task.literal);
        break;
      case Task::Kind::kEnterPart:
        tasks_.push_back({Task::Kind::kLeavePart});
        ScheduleOperands(open_parts_.back());
        break;
      case Task::Kind::kLeavePart:
        naming_.parts.push_back(std::move(open_parts_.back()));
        open_parts_.pop_back();
        break;
    }
  }

  void Describe(Literal literal) {
    described_[literal.index()] = true;
    Name(literal.formula);
    const size_t earlier_parts = open_parts_.size();
    if (NeedsLaterWorld(literal)) {
      open_parts_.push_back(Later(literal.formula));
    } else if (formulas_[literal.formula].is_binary() || IsAbsurd(literal)) {
      AddDemands(literal);
    }
    tasks_.push_back({Task::Kind::kLeaveLiteral, literal});
    tasks_.insert(tasks_.end(), open_parts_.size() - earlier_parts, {Task::Kind::kEnterPart});
  }

  void ScheduleOperands(const Part& part) {
    const bool is_later = part.kind == Part::Kind::kLater;
    for (const Literal literal : part.literals) {
      tasks_.push_back({Task::Kind::kEnterLiteral, is_later ? literal : literal.opposite()});
    }
    if (is_later) tasks_.push_back({Task::Kind::kEnterLiteral, {part.consequent, false}});
  }

  static bool IsAbsurd(Literal literal) {
    return literal.forced && literal.formula == Formulas::kFalse;
  }

  void AddDemands(Literal guard) {
    std::vector<Demand> pending = {{guard, guard.formula}};
    while (!pending.empty()) {
      limits_.Poll();
      const DemandId number = naming_.demands.next_id();
      naming_.demands.push_back(pending.back());
      const Literal literal = {pending.back().formula, guard.forced};
      pending.pop_back();
      if (IsConjunctive(literal) && MergesInto(literal, guard)) {
        pending.push_back({guard, Right(literal).formula, number});
        pending.push_back({guard, Left(literal).formula, number});
      } else {
        open_parts_.push_back(Some(guard, literal, number));
      }
    }
  }

  Part Some(Literal guard, Literal demanded, DemandId demand) {
    Part part = {Part::Kind::kSome, guard, {}, demand};
    ++part_count_;
    // Each with whether it lies within a disjunction. An implication there keeps its name, since
    // A | (B => C) demands more than B => A | C: later worlds must stand by the choice.
    std::vector<std::pair<Literal, bool>> pending = {{demanded, false}};
    while (!pending.empty()) {
      limits_.Poll();
      const auto [literal, is_case] = pending.back();
      pending.pop_back();
      const Connective connective = ConnectiveOf(literal);
      if (IsDisjunctive(literal) && MergesInto(literal, guard) &&
          !(is_case && connective == Connective::kImplies)) {
        pending.emplace_back(Right(literal), connective == Connective::kOr);
        pending.emplace_back(Left(literal), connective == Connective::kOr);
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
      AddOnce(part, Left(rest));
      rest = Right(rest);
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
  IdVector<FormulaId, uint32_t> parents_;  // How many times each is an operand.
  std::vector<bool> occurs_;               // By literal.
  std::vector<uint32_t> last_part_;        // By literal, part_count_ when it was last added.
  uint32_t part_count_ = 0;
  std::vector<bool> described_;  // By literal.
  std::vector<bool> is_named_;   // By formula.
  std::vector<Task> tasks_;
  std::vector<Part> open_parts_;  // Made, and not yet left.
  Naming naming_;
};

}  // namespace

Naming NameSubformulas(const Problem& problem, Limits& limits) {
  return Namer(problem, limits).Run(problem.goal);
}

}  // namespace holt::prove
