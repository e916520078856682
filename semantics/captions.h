// Short texts for the terms of a search. A variable keeps its name from one text to the next.
#pragma once

#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "frontend/frontend.h"
#include "semantics/backchain.h"

namespace holt::semantics {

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
  // The constant that stands for each variable. Of two variables, unification binds the newer, so
  // the name that was shown first is the one that stays.
  absl::flat_hash_map<Term, Term> names_;
  std::vector<Term> named_in_query_;
};

}  // namespace holt::semantics
