#include "index/assumptions.h"

#include <algorithm>
#include <bit>

#include "index/keys.h"
#include "support/diagnostic.h"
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

// Filing 0 is under the predicate alone. Odd ones are shallow keys, and the rest deep keys.
uint32_t FilingKey(uint32_t predicate, size_t filing, uint64_t key) {
  const uint64_t seed = MixWord(filing + 1, uint64_t{predicate} << 8);
  return static_cast<uint32_t>(MixWord(seed, key) >> 20) & kKeyMask;
}

constexpr Term kAnyKey = Term::Unbound(0);

// The key of the first argument, as a word that the collector will not take for a pointer.
Term FirstKey(Terms arguments) {
  const uint64_t key = arguments.empty() ? kNoKey : PrincipalKey(Dereference(arguments[0]));
  return key == kNoKey ? kAnyKey : Term::FromBits(key);
}

bool MayResolve(Context assumption, Terms arguments) {
  const Term head = assumption.head();
  for (size_t i = 0; i < arguments.size(); ++i) {
    const Term left = Dereference(head.has_arguments() ? head.argument(i) : head);
    const Term right = Dereference(arguments[i]);
    if (left == right || left.is_variable() || right.is_variable()) continue;
    const uint64_t left_key = PrincipalKey(left);
    const uint64_t right_key = PrincipalKey(right);
    if (left_key != right_key && left_key != kNoKey && right_key != kNoKey) return false;
  }
  return true;
}

// Returns whether the pair is now full.
bool Add(AssumptionIndex::Pair& found, Context assumption) {
  found[found[0].empty() ? 0 : 1] = assumption;
  return !found[1].empty();
}

}  // namespace

Context AssumptionIndex::Assume(Arena& arena, Context older, Term formula, Term head,
                                uint32_t predicate) {
  const uint32_t position = older.size();
  if (position == kEnd / 16) throw Error(ErrorCode::kLimit, "too many assumptions");
  const size_t arity = position < kFirstFiled ? Context::kSerial : Context::kKeys + kKeyedArguments;
  const auto number = [](uint64_t value) {
    return Term::SmallInteger(static_cast<int64_t>(value));
  };
  Term* node = arena.Allocate(arity + 1);
  Term* fields = node + 1;
  *node = Term::Header(Symbol::kRecord, arity, kOpen);
  fields[Context::kOlder] = older.link();
  fields[Context::kFormula] = formula;
  fields[Context::kHead] = head;
  fields[Context::kPlace] = number(uint64_t{predicate} << 32 | position);
  fields[Context::kFirstKey] = FirstKey(head.arguments());
  fields[Context::kNote] = Term::Constant(Symbol::kNil);
  if (position >= kFirstFiled) {
    fields[Context::kSerial] = number(next_serial_++);
    for (size_t i = 0; i < kKeyedArguments; ++i) {
      const bool present = i < head.arity();
      const Term argument = present ? Dereference(head.argument(i)) : Term();
      const uint64_t shallow = present ? PrincipalKey(argument) : kNoKey;
      const uint64_t deep = present ? DeepKey(argument) : kNoKey;
      fields[Context::kKeys + i] =
          number(uint64_t{FilingKey(predicate, 2 * i + 1, shallow)} << kKeyBits |
                 FilingKey(predicate, 2 * i + 2, deep));
    }
  }
  return Context(Term::FromPointer(node, Term::kNodeTag));
}

AssumptionIndex::Pair AssumptionIndex::Scan(Pair found, Context from, uint32_t predicate,
                                            Terms arguments) {
  const Term wanted = FirstKey(arguments);
  for (; !from.empty(); from = from.older()) {
    const Term key = from.link().argument(Context::kFirstKey);
    if (key != wanted && key != kAnyKey && wanted != kAnyKey) continue;
    if (from.predicate() == predicate && MayResolve(from, arguments) && Add(found, from)) break;
  }
  return found;
}

AssumptionIndex::Pair AssumptionIndex::Look(Context scope, Context from, uint32_t predicate,
                                            Terms arguments) {
  MoveTo(scope);
  // Candidates are on two chains: those filed under the call's key, and those with no key there.
  // The first argument with a deep key is used, or else the first with a shallow one.
  std::array<uint32_t, 2> chains = {Newest(FilingKey(predicate, 0, kNoKey)), kEnd};
  if (chains[0] != kEnd) {
    const size_t count = std::min(arguments.size(), kKeyedArguments);
    for (size_t choice = 0; choice < 2 * count; ++choice) {
      const bool deep = choice < count;
      const size_t i = deep ? choice : choice - count;
      const uint64_t key = deep ? DeepKey(arguments[i]) : PrincipalKey(Dereference(arguments[i]));
      if (key == kNoKey) continue;
      const size_t filing = 2 * i + (deep ? 2 : 1);
      chains = {Newest(FilingKey(predicate, filing, key)),
                Newest(FilingKey(predicate, filing, kNoKey))};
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
    const Context candidate = filed_[newer / kFilings].context;
    newer = Seek(filings_[newer].previous, filings_[newer].key);
    if (candidate.position() >= below) {
      // Many candidates have been tried already. Skipping them on every retry would be quadratic.
      if (found[0].empty() && ++skipped > kMostSkipped) return Scan({}, from, predicate, arguments);
      continue;
    }
    below = candidate.position();
    if (candidate.predicate() == predicate && MayResolve(candidate, arguments) &&
        Add(found, candidate)) {
      return found;
    }
  }
  return Scan(found, filed_[0].context.older(), predicate, arguments);
}

uint32_t AssumptionIndex::Seek(uint32_t filing, uint32_t key) const {
  while (filing != kEnd && filings_[filing].key != key) filing = filings_[filing].previous;
  return filing;
}

void AssumptionIndex::MoveTo(Context scope) {
  // The serial number tells a link from a later one that backtracking put at the same address.
  for (; scope.size() > kFirstFiled; scope = scope.older()) {
    const size_t i = scope.position() - kFirstFiled;
    if (i < filed_.size() && filed_[i].context.link() == scope.link() &&
        filed_[i].serial == scope.Number(Context::kSerial)) {
      break;
    }
    arriving_.push_back(scope);
  }
  UnfileDownTo(scope.size() - kFirstFiled);

  const size_t needed = (filed_.size() + arriving_.size()) * kFilings;
  if (needed > buckets_.size()) {
    buckets_.assign(std::bit_ceil(needed * 2), kEnd);
    for (uint32_t filing = 0; filing < filings_.size(); ++filing) Link(filing);
  }
  const auto file = [&](uint64_t key) {
    filings_.push_back({static_cast<uint32_t>(key) & kKeyMask, kEnd});
    Link(static_cast<uint32_t>(filings_.size() - 1));
  };
  for (; !arriving_.empty(); arriving_.pop_back()) {
    const Context link = arriving_.back();
    filed_.push_back({link, link.Number(Context::kSerial)});
    file(FilingKey(link.predicate(), 0, kNoKey));
    for (size_t i = 0; i < kKeyedArguments; ++i) {
      file(link.Number(Context::kKeys + i) >> kKeyBits);
      file(link.Number(Context::kKeys + i));
    }
  }
}

void AssumptionIndex::Link(uint32_t filing) {
  uint32_t& bucket = buckets_[filings_[filing].key & (buckets_.size() - 1)];
  filings_[filing].previous = bucket;
  bucket = filing;
}

// Reads no link, since backtracking may have freed them.
void AssumptionIndex::UnfileDownTo(size_t count) {
  for (; filings_.size() > count * kFilings; filings_.pop_back()) {
    buckets_[filings_.back().key & (buckets_.size() - 1)] = filings_.back().previous;
  }
  filed_.resize(count);
}

void AssumptionIndex::ForgetLinksIn(const Arena& heap) {
  size_t count = filed_.size();
  while (count > 0 && heap.Reserves(filed_[count - 1].context.link().pointer())) --count;
  UnfileDownTo(count);
}

}  // namespace holt
