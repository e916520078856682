// Shows a forest to a person: where it is ambiguous, and the whole of it as a graph.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "engine/program.h"
#include "grammar/forest/forest.h"
#include "grammar/forest/survey.h"
#include "grammar/forest/trees.h"
#include "grammar/input.h"
#include "grammar/modes.h"

namespace holt::grammar {

struct Ambiguity {
  std::string nonterminal;
  Span span;
  // The nonterminal's argument, or the whole item if it has several. `_` stands for a dropped one.
  std::array<std::string, 2> readings;
};

class Readings {
 public:
  Readings(const Grammar& grammar, const Modes& modes, const Input& input, Program& program,
           const Forest& forest, const Survey& survey)
      : grammar_(grammar),
        modes_(modes),
        input_(input),
        program_(program),
        forest_(forest),
        survey_(survey) {}

  // The shortest stretch that one call reads in two ways, each part of a whole parse; the first of
  // those. Nothing if only the equations that the trees rest on differ.
  std::optional<Ambiguity> SmallestAmbiguity(Trees& trees) const;
  // For Graphviz: a box for each node, and a point for each alternative of a node that has several.
  std::string Draw() const;

 private:
  std::string_view NameOf(NodeId node) const;
  std::string Show(NodeId node, Term tree) const;
  void DrawChildren(const std::string& parent, NodeId node, AlternativeId alternative,
                    std::string& dot) const;

  const Grammar& grammar_;
  const Modes& modes_;
  const Input& input_;
  Program& program_;
  const Forest& forest_;
  const Survey& survey_;
};

}  // namespace holt::grammar
