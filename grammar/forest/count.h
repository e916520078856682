// Counts the distinct trees of a forest without listing them.
//
// A forest is a tree automaton, and where no tree has two derivations its count is a sum of
// products. In general the problem is #P-hard. So alternatives are told apart by their constructors
// and by the sizes of their trees, and only those that may still share a tree go through the subset
// construction (Comon and others, "Tree automata techniques and applications", section 1.1).
#pragma once

#include <string>

#include "grammar/forest/forest.h"
#include "grammar/forest/survey.h"
#include "grammar/forest/trees.h"

namespace holt::grammar {

// In decimal. Requires the root of the survey, and that it is not infinite.
std::string CountTrees(Forest& forest, const Survey& survey, Trees& trees, NodeId root);

}  // namespace holt::grammar
