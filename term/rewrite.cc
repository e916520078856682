#include "term/rewrite.h"

#include <utility>

#include "absl/container/flat_hash_map.h"
#include "support/diagnostic.h"

namespace holt {

struct Rewriter::Walk::Memo {
  absl::flat_hash_map<std::pair<Term, uint32_t>, Term> results;
};

void Rewriter::Walk::Remember(Term node, uint32_t depth, Term result) {
  if (memo_ == nullptr) memo_ = new Memo;
  memo_->results.try_emplace({node, depth}, result);
}

bool Rewriter::Walk::Find(Term& term, uint32_t depth) const {
  const auto found = memo_->results.find({term, depth});
  if (found == memo_->results.end()) return false;
  term = found->second;
  return true;
}

void Rewriter::Walk::Forget() { delete memo_; }

void CheckArity(size_t arity) {
  if (arity > kMaxArity) throw Error(ErrorCode::kLimit, "a term has more than 65535 arguments");
}

}  // namespace holt
