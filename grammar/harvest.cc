#include "grammar/harvest.h"

#include <charconv>
#include <utility>

#include "engine/constraint_rules.h"
#include "grammar/forest/count.h"
#include "grammar/forest/readings.h"

namespace holt::grammar {

void Harvest::SetCount(uint64_t found) {
  outcome_.more = request_.bound && found > *request_.bound;
  outcome_.trees = outcome_.more ? *request_.bound : found;
  outcome_.total = std::to_string(outcome_.trees);
}

void Harvest::Take(std::string_view text, Term term) {
  SetCount(outcome_.trees + 1);
  if (outcome_.more) return;
  if (request_.on_tree) request_.on_tree(text);
  if (request_.on_term) request_.on_term(term);
}

void Harvest::TakeFirst(Forest& forest, NodeId root) {
  if (wants_trees()) Deliver(forest.WithVariables(forest.FirstTree(root)), false);
}

std::string Harvest::Show(Term tuple) const {
  const Program& program = setting_.program;
  std::string text = program.Show(tuple.argument(0));
  const char* separator = " if ";
  for (const Term equation : tuple.arguments().subspan(1)) {
    text += std::exchange(separator, ", ");
    text += ShownConstraint::Is(equation)
                ? program.Show(ShownConstraint(equation).goal())
                : program.Show(equation.argument(0)) + " = " + program.Show(equation.argument(1));
  }
  return text;
}

void Harvest::Deliver(Term tuple, bool is_last) {
  std::string text = Show(tuple);
  if (seen_.contains(text)) return;
  Take(text, tuple.argument(0));
  if (!is_last && !is_done()) seen_.insert(std::move(text));
}

void Harvest::Count(Forest& forest, const Survey& survey, Trees& trees, NodeId root) {
  // To list a few trees is always quick, and to count them all may not be.
  constexpr uint64_t kFew = 256;
  if (request_.bound && *request_.bound < kFew) {
    uint64_t found = 1;
    while (found <= *request_.bound && !trees.At(root, found).is_null()) ++found;
    return SetCount(found);
  }
  std::string total =
      survey.IsInfinite(root) ? "infinite" : CountTrees(forest, survey, trees, root);
  uint64_t found = UINT64_MAX;  // Unless it fits.
  std::from_chars(total.data(), total.data() + total.size(), found);
  SetCount(found);
  if (!outcome_.more) outcome_.total = std::move(total);
}

void Harvest::TakeFrom(Forest& forest, NodeId root, bool is_whole) {
  const Survey survey(forest, root);
  Trees trees(forest, survey);
  if (!wants_trees()) {
    Count(forest, survey, trees, root);
  } else {
    for (size_t i = 1; !is_done(); ++i) {
      const Term tuple = trees.At(root, i);
      if (tuple.is_null()) break;
      Deliver(forest.WithVariables(tuple), is_whole);
    }
  }
  if (!is_whole && !is_done()) return;
  const Readings readings(setting_.grammar, setting_.modes, setting_.input, setting_.program,
                          forest, survey);
  if (!trees.At(root, 1).is_null()) outcome_.ambiguity = readings.SmallestAmbiguity(trees);
  if (request_.draws_forest) outcome_.forest = readings.Draw();
}

}  // namespace holt::grammar
