// Short texts for the terms of a search. A variable keeps its name from one text to the next.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "frontend/frontend.h"
#include "lprolog/tree/backchain.h"

namespace holt::lprolog::tree {

class Captions {
 public:
  Captions(Backchainer& backchainer, Query& query);

  std::string OfTerm(Term term, const Sigma* sigma);
  // "true" for none.
  std::string OfAtoms(const Atoms* atoms, const Sigma* sigma);
  std::string OfAnswer(const Sigma* sigma);

 private:
  Term Named(const std::string& name);
  Term Abridge(Term term, int& budget);

  Backchainer& backchainer_;
  Program& program_;
  const Term ellipsis_;
  // Each variable that has been shown, and the constant that stands for it. The query's come first.
  std::vector<std::pair<Term, Term>> names_;
  size_t query_name_count_ = 0;
  // The same, under one substitution. Of variables that it makes equal, the oldest name wins.
  absl::flat_hash_map<Term, Term> current_names_;
};

}  // namespace holt::lprolog::tree
