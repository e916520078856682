#include "index/assumptions.h"

#include <algorithm>
#include <bit>

#include "support/diagnostic.h"
#include "support/ids.h"
#include "term/words.h"

namespace holt {
namespace {

constexpr uint32_t kKeyBits = 30;
constexpr uint32_t kKeyMask = (1U << kKeyBits) - 1;

// A hash of the first symbols of `term`, or kNoKey if a variable is among them.
uint64_t DeepKey(Term term) {
  constexpr size_t kSymbols = 24;
  std::array<Term, kSymbols> queue;
  queue[0] = term;
  uint64_t hash = 1;
  for (size_t next = 0, end = 1; next < end; ++next) {
    const Term subterm = Dereference(queue[next]);
    const uint64_t key = PrincipalKey(subterm);
    if (key == kNoKey) return kNoKey;
    hash = MixWord(hash, key);
    for (const Term argument : subterm.arguments()) {
      if (end < kSymbols) queue[end++] = argument;
    }
  }
  return hash | 1;
}

// Posting 0 is under the predicate alone. Odd ones are shallow keys, and the rest deep keys.
uint32_t PostingKey(PredicateId predicate, size_t posting, uint64_t key) {
  const uint64_t seed = MixWord(posting + 1, uint64_t{Number(predicate)} << 8);
  return static_cast<uint32_t>(MixWord(seed, key) >> 20) & kKeyMask;
}

constexpr Term kAnyKey = Term::Unbound(0);

// The key of the first argument, as a word that the collector will not take for a pointer.
Term FirstKey(Terms arguments) {
  const uint64_t key = arguments.empty() ? kNoKey : PrincipalKey(Dereference(arguments[0]));
  return key == kNoKey ? kAnyKey : Term::FromBits(key);
}

// Returns whether the pair is now full.
bool Add(AssumptionIndex::Pair& found, Context assumption) {
  found[found[0].empty() ? 0 : 1] = assumption;
  return !found[1].empty();
}

}  // namespace

Context AssumptionIndex::Assume(Arena& arena, Context older, Term formula, Term head,
                                PredicateId predicate) {
  const uint32_t position = older.size();
  if (position == kEnd / 16) throw Error(ErrorCode::kLimit, "too many assumptions");
  const size_t arity =
      position < kFirstIndexed ? Context::kSerial : Context::kKeys + kKeyedArguments;
  const auto number = [](uint64_t value) {
    return Term::SmallInteger(static_cast<int64_t>(value));
  };
  Term* node = arena.Allocate(arity + 1);
  Term* fields = node + 1;
  *node = Term::Header(Symbol::kRecord, arity, kOpen);
  fields[Context::kOlder] = older.cell();
  fields[Context::kFormula] = formula;
  fields[Context::kHead] = head;
  fields[Context::kPlace] = number(uint64_t{Number(predicate)} << 32 | position);
  fields[Context::kFirstKey] = FirstKey(head.arguments());
  fields[Context::kCache] = kEmptyList;
  if (position >= kFirstIndexed) {
    fields[Context::kSerial] = number(next_serial_++);
    for (size_t i = 0; i < kKeyedArguments; ++i) {
      const bool present = i < head.arity();
      const Term argument = present ? Dereference(head.argument(i)) : Term();
      const uint64_t shallow = present ? PrincipalKey(argument) : kNoKey;
      const uint64_t deep = present ? DeepKey(argument) : kNoKey;
      fields[Context::kKeys + i] =
          number(uint64_t{PostingKey(predicate, 2 * i + 1, shallow)} << kKeyBits |
                 PostingKey(predicate, 2 * i + 2, deep));
    }
  }
  return Context(Term::FromPointer(node, Term::kNodeTag));
}

AssumptionIndex::Pair AssumptionIndex::Scan(Pair found, Context from, const IndexedCall& call) {
  const Term wanted = FirstKey(call.arguments);
  for (; !from.empty(); from = from.older()) {
    const Term key = from.cell().argument(Context::kFirstKey);
    if (key != wanted && key != kAnyKey && wanted != kAnyKey) continue;
    if (from.predicate() == call.predicate && MayResolve(from.head(), call) && Add(found, from))
      break;
  }
  return found;
}

AssumptionIndex::Pair AssumptionIndex::Look(Context scope, Context from, const IndexedCall& call) {
  MoveTo(scope);
  const PredicateId predicate = call.predicate;
  const Terms arguments = call.arguments;
  // Candidates are on two chains: those posted under the call's key, and those with no key there.
  // The first argument with a deep key is used, or else the first with a shallow one.
  std::array<uint32_t, 2> chains = {Newest(PostingKey(predicate, 0, kNoKey)), kEnd};
  if (chains[0] != kEnd) {
    const size_t count = std::min(arguments.size(), kKeyedArguments);
    for (size_t choice = 0; choice < 2 * count; ++choice) {
      const bool deep = choice < count;
      const size_t i = deep ? choice : choice - count;
      const uint64_t key = deep ? DeepKey(arguments[i]) : PrincipalKey(Dereference(arguments[i]));
      if (key == kNoKey) continue;
      const size_t posting = 2 * i + (deep ? 2 : 1);
      chains = {Newest(PostingKey(predicate, posting, key)),
                Newest(PostingKey(predicate, posting, kNoKey))};
      break;
    }
  }

  Pair found;
  constexpr uint32_t kMostSkipped = 8;
  uint32_t skipped = 0;
  uint32_t below = from.size();
  while (chains[0] != kEnd || chains[1] != kEnd) {
    // Adding 1 turns kEnd into the least number.
    uint32_t& newer = chains[0] + 1 > chains[1] + 1 ? chains[0] : chains[1];
    const Context candidate = indexed_[newer / kPostings].context;
    newer = Seek(postings_[newer].previous, postings_[newer].key);
    if (candidate.position() >= below) {
      // Many candidates have been tried already. Skipping them on every retry would be quadratic.
      if (found[0].empty() && ++skipped > kMostSkipped) return Scan({}, from, call);
      continue;
    }
    below = candidate.position();
    if (candidate.predicate() == call.predicate && MayResolve(candidate.head(), call) &&
        Add(found, candidate)) {
      return found;
    }
  }
  return Scan(found, indexed_[0].context.older(), call);
}

uint32_t AssumptionIndex::Seek(uint32_t posting, uint32_t key) const {
  while (posting != kEnd && postings_[posting].key != key) posting = postings_[posting].previous;
  return posting;
}

void AssumptionIndex::MoveTo(Context scope) {
  // The serial number tells a cell from a later one that backtracking put at the same address.
  for (; scope.size() > kFirstIndexed; scope = scope.older()) {
    const size_t i = scope.position() - kFirstIndexed;
    if (i < indexed_.size() && indexed_[i].context.cell() == scope.cell() &&
        indexed_[i].serial == scope.NumberAt(Context::kSerial)) {
      break;
    }
    arriving_.push_back(scope);
  }
  RemoveDownTo(scope.size() - kFirstIndexed);

  const size_t needed = (indexed_.size() + arriving_.size()) * kPostings;
  if (needed > buckets_.size()) {
    buckets_.assign(std::bit_ceil(needed * 2), kEnd);
    for (uint32_t posting = 0; posting < postings_.size(); ++posting) Chain(posting);
  }
  const auto post = [&](uint64_t key) {
    postings_.push_back({static_cast<uint32_t>(key) & kKeyMask, kEnd});
    Chain(static_cast<uint32_t>(postings_.size() - 1));
  };
  for (; !arriving_.empty(); arriving_.pop_back()) {
    const Context cell = arriving_.back();
    indexed_.push_back({cell, cell.NumberAt(Context::kSerial)});
    post(PostingKey(cell.predicate(), 0, kNoKey));
    for (size_t i = 0; i < kKeyedArguments; ++i) {
      post(cell.NumberAt(Context::kKeys + i) >> kKeyBits);
      post(cell.NumberAt(Context::kKeys + i));
    }
  }
}

void AssumptionIndex::Chain(uint32_t posting) {
  uint32_t& bucket = buckets_[postings_[posting].key & (buckets_.size() - 1)];
  postings_[posting].previous = bucket;
  bucket = posting;
}

// Reads no cell, since backtracking may have freed them.
void AssumptionIndex::RemoveDownTo(size_t count) {
  for (; postings_.size() > count * kPostings; postings_.pop_back()) {
    buckets_[postings_.back().key & (buckets_.size() - 1)] = postings_.back().previous;
  }
  indexed_.resize(count);
}

void AssumptionIndex::ForgetCellsIn(const Arena& heap) {
  size_t count = indexed_.size();
  while (count > 0 && heap.MayHaveContained(indexed_[count - 1].context.cell().pointer())) --count;
  RemoveDownTo(count);
}

}  // namespace holt
