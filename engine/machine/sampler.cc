#include "engine/machine/sampler.h"

#include <bit>

namespace holt {
namespace {

// `term` down to a small depth, with `_` below that.
Term Abridge(Heap& heap, Term term, int depth) {
  constexpr size_t kWidest = 12;
  term = Dereference(term);
  if (!term.has_arguments()) return term;
  if (depth == 0 || term.is_flex() || term.arity() > kWidest) return Term::Constant(Symbol::kNone);
  std::vector<Term> arguments;
  for (const Term argument : term.arguments()) {
    arguments.push_back(Abridge(heap, argument, term.arity() > 3 ? depth / 2 : depth - 1));
  }
  return heap.Rebuild(term, arguments);
}

}  // namespace

void Sampler::Sample(const MachineState& state) {
  constexpr uint64_t kFirstKept = 8;
  constexpr uint64_t kLongestGap = 1 << 13;
  constexpr size_t kMostKept = 3;
  constexpr int kDepth = 6;
  ++total_;
  ++counts_.Reach(state.predicate().id);
  const bool due =
      total_ >= kFirstKept && (std::has_single_bit(total_) || total_ % kLongestGap == 0);
  if (!due || !state.predicate().special.Has(Special::kNamed)) return;
  if (calls_.size() == kMostKept) calls_.erase(calls_.begin());
  calls_.push_back(state.Freeze(Abridge(state.heap(), state.Atom(), kDepth)));
}

}  // namespace holt
