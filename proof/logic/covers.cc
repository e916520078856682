#include "proof/logic/covers.h"

#include <algorithm>
#include <bit>
#include <span>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "support/stack.h"

namespace holt {
namespace {

using harrop::Kind;
constexpr size_t kWordBits = 64;

// Which of a call's parameters and variables stand where an entry has its own.
class Correspondence {
 public:
  // For a `variant`, each variable must face a variable.
  Correspondence(Limits& limits, std::span<const Level> scopes, bool variant)
      : limits_(limits), scopes_(scopes), variant_(variant) {}

  // If the terms do not fit, nothing changes.
  bool Add(harrop::Term general, harrop::Term special) {
    seen_.clear();
    added_.clear();
    if (Walk(general, special)) return true;
    for (const Name& name : added_) taken_.erase({name.first, partners_.extract(name).mapped()});
    return false;
  }

  // A parameter of the set that the goal lacks keeps its level, as it does in a key. Any other that
  // has no partner is new to the call.
  std::vector<uint32_t> Levels(harrop::Store& store, const harrop::Entry& entry, Level call_level) {
    for (const harrop::Term formula : entry.set) {
      store.Replace(formula, Kind::kParameter, [&](uint32_t level) -> harrop::Term {
        if (level < call_level) Pair(Kind::kParameter, level, level);
        return nullptr;
      });
    }
    std::vector<uint32_t> levels(entry.level);
    for (Level level = 0; level < entry.level; ++level) {
      const auto partner = partners_.find(Name(Kind::kParameter, level));
      levels[level] = partner == partners_.end() ? call_level++ : partner->second;
    }
    return levels;
  }

 private:
  using Name = std::pair<Kind, int64_t>;

  bool Pair(Kind kind, int64_t own, int64_t other) {
    const auto known = partners_.find(Name(kind, own));
    if (known != partners_.end()) return known->second == other;
    if (!taken_.emplace(kind, other).second) return false;
    partners_.emplace(added_.emplace_back(kind, own), other);
    return true;
  }

  bool Walk(harrop::Term general, harrop::Term special) {
    if (general->variables + general->parameters == 0) return general == special;
    if (!seen_.emplace(general, special).second) return true;
    if (StackIsLow()) return OnFreshStack([&] { return Walk(general, special); });
    limits_.Poll();
    size_t count = general->arguments.size();
    if (general->kind == Kind::kVariable) {
      if (special->kind != Kind::kVariable) return !variant_;
      if (variant_ && !Pair(Kind::kVariable, general->number, special->number)) return false;
      // Only the arguments that raising has not added say anything.
      count = std::min(count - scopes_[general->number], special->arguments.size());
    } else if (general->kind == Kind::kParameter && special->kind == Kind::kParameter) {
      if (count != special->arguments.size()) return false;
      if (!Pair(Kind::kParameter, general->number, special->number)) return false;
    } else if (!general->HasHeadOf(special)) {
      return !variant_ && general->kind == Kind::kLambda;
    }
    return std::ranges::equal(
        harrop::Terms(general->arguments).last(count),
        harrop::Terms(special->arguments).last(count),
        [&](harrop::Term own, harrop::Term other) { return Walk(own, other); });
  }

  Limits& limits_;
  std::span<const Level> scopes_;
  bool variant_;
  absl::flat_hash_map<Name, int64_t> partners_;
  absl::flat_hash_set<Name> taken_;
  // Of the Add in hand.
  std::vector<Name> added_;
  absl::flat_hash_set<std::pair<harrop::Term, harrop::Term>> seen_;
};

}  // namespace

harrop::Term KeepArguments(harrop::Store& store, harrop::Term term,
                           absl::FunctionRef<bool(harrop::Term)> keeps) {
  const auto enters = [](harrop::Term part, uint32_t) { return part->variables > 0; };
  return store.Map(term, enters, [&](harrop::Term part, uint32_t) -> harrop::Term {
    if (part->kind != Kind::kVariable) return nullptr;
    harrop::TermList kept;
    auto index = static_cast<int64_t>(part->arguments.size());
    for (const harrop::Term argument : part->arguments) {
      --index;
      if (keeps(argument)) kept.push_back(store.Make(Kind::kBound, index));
    }
    harrop::Term function = store.Make(Kind::kVariable, part->number, kept);
    for (size_t i = 0; i < part->arguments.size(); ++i) function = store.Lambda(function);
    return function;
  });
}

Covers::Covers(Bridge& bridge, harrop::Closure& closure, const TableExport& table, Options options)
    : bridge_(bridge), store_(bridge.store()), closure_(closure), table_(table), options_(options) {
  for (size_t position = 0; position < table.size(); ++position) {
    store_.limits().Poll();
    if (!options.exact && table.IsProved(position)) continue;
    const harrop::Term shape = ShapeOf(bridge.Import(table.Goal(position)));
    Bucket& bucket = buckets_[shape];
    if (options.subsumption && bucket.positions.empty()) open_[shape->symbol()].push_back(&bucket);
    bucket.positions.push_back(position);
  }
  for (auto& [predicate, buckets] : open_) {
    std::erase_if(buckets, [&](const Bucket* bucket) {
      return std::ranges::all_of(
          bucket->positions, [&](size_t position) { return table.Call(position).scopes.empty(); });
    });
  }
}

// The same for two terms that differ only in their parameters and the scopes of their variables.
harrop::Term Covers::ShapeOf(harrop::Term term) {
  if (term->variables + term->parameters == 0) return term;
  if (const auto known = shapes_.find(term); known != shapes_.end()) return known->second;
  const harrop::Term bare = KeepArguments(store_, term, [](harrop::Term) { return false; });
  return shapes_[term] = store_.Renumber(store_.Renumber(bare, Kind::kVariable), Kind::kParameter);
}

void Covers::Load(Bucket& bucket) {
  if (bucket.positions.empty()) return;
  for (const size_t position : std::exchange(bucket.positions, {})) {
    store_.limits().Poll();
    ExportedCall call = table_.Call(position);
    Member& member = members_.emplace_back(Member{position, std::move(call.scopes)});
    harrop::Entry& entry = member.candidate.entry;
    entry = {call.level, static_cast<uint32_t>(member.scopes.size()),
             bridge_.ImportRaised(table_.Goal(position), member.scopes), bridge_.Import(call.set)};
    for (const Term formula : call.listed) {
      entry.listed.push_back(bridge_.ImportRaised(formula, member.scopes));
    }
    bucket.members.push_back(&member);
  }
  std::ranges::stable_sort(bucket.members, {}, [&](const Member* member) {
    const size_t answers = table_.AnswerCount(member->position);
    const auto size = static_cast<int64_t>(member->candidate.entry.set.size());
    return std::pair(answers, answers == 0 ? -size : size);
  });
  const size_t words = bucket.members.size() / kWordBits + 1;
  bucket.cited_failures.resize(words);
  for (size_t i = 0; i < bucket.members.size(); ++i) {
    store_.limits().Poll();
    const harrop::Entry& entry = bucket.members[i]->candidate.entry;
    for (const auto* formulas : {&entry.set, &entry.listed}) {
      for (const harrop::Term formula : *formulas) {
        Bitmap& holders = bucket.holders.try_emplace(ShapeOf(formula), words).first->second;
        holders[i / kWordBits] |= uint64_t{1} << i % kWordBits;
      }
    }
  }
}

std::optional<Cover> Covers::Find(const harrop::Call& call) {
  const auto same_shape = buckets_.find(ShapeOf(call.atom));
  std::optional<Cover> best;
  if (same_shape != buckets_.end()) best = FindIn(same_shape->second, call);
  const auto open = open_.find(call.atom->symbol());
  if (best || open == open_.end()) return best;
  // Different goals have different numbers of answers, so here the fewest assumptions are best.
  for (Bucket* bucket : open->second) {
    Load(*bucket);
    for (Member* member : bucket->members) {
      const harrop::Entry& entry = member->candidate.entry;
      if (best && best->candidate->entry.set.size() <= entry.set.size()) continue;
      if (std::optional<Cover> cover = Try(*member, call, /*variant=*/false))
        best = std::move(cover);
    }
  }
  return best;
}

std::optional<Cover> Covers::FindIn(Bucket& bucket, const harrop::Call& call) {
  Load(bucket);
  wanted_.clear();
  const harrop::Program::Reach* reach = nullptr;
  for (const harrop::Term formula : call.assumptions) {
    const auto holders = bucket.holders.find(ShapeOf(formula));
    if (holders != bucket.holders.end()) {
      wanted_.push_back(holders->second.data());
      continue;
    }
    if (reach == nullptr) reach = &bridge_.logic().ReachOf(call.atom, call.assumptions);
    if (reach->Uses(bridge_.logic().HeadOf(formula))) return std::nullopt;
  }
  for (const bool cited : {true, false}) {
    for (size_t word = 0; word < bucket.cited_failures.size(); ++word) {
      uint64_t bits = cited ? bucket.cited_failures[word] : ~bucket.cited_failures[word];
      for (size_t i = 0; bits != 0 && i < wanted_.size(); ++i) bits &= wanted_[i][word];
      for (; bits != 0; bits &= bits - 1) {
        const size_t i = word * kWordBits + std::countr_zero(bits);
        if (i >= bucket.members.size()) break;
        std::optional<Cover> cover = Try(*bucket.members[i], call, /*variant=*/true);
        if (!cover) continue;
        if (cover->candidate->entry.answers.empty()) bucket.cited_failures[word] |= bits & -bits;
        return cover;
      }
    }
  }
  return std::nullopt;
}

std::optional<Cover> Covers::Try(Member& member, const harrop::Call& call, bool variant) {
  store_.limits().Poll();
  harrop::Entry& entry = member.candidate.entry;
  Cover cover{&member.candidate};
  // Without variables or parameters a shape is the term itself, so FindIn has done all the work.
  if (!variant || entry.level + entry.variables + entry.listed.size() > 0) {
    Correspondence names(store_.limits(), member.scopes, variant);
    if (!names.Add(entry.goal, call.atom)) return std::nullopt;
    // The listed assumptions are likely to be in the call's order, which is newest first.
    size_t position = 0;
    const size_t count = call.assumptions.size();
    for (const harrop::Term formula : entry.listed) {
      size_t tries = 0;
      do {
        if (tries++ == count) return std::nullopt;
        position = (position + count - 1) % count;
      } while (!names.Add(formula, call.assumptions[position]));
      cover.positions.push_back(static_cast<uint32_t>(position));
    }
    cover.levels = names.Levels(store_, entry, call.level);
    if (!closure_.Covers(call, cover.citation())) return std::nullopt;
  }

  const size_t answers = table_.AnswerCount(member.position);
  if (options_.exact && answers + entry.answers.size() > 0) {
    const auto is_assumed = [&](harrop::Term formula) {
      return std::ranges::count(call.assumptions,
                                store_.Replace(formula, Kind::kParameter, [&](uint32_t level) {
                                  return store_.Make(Kind::kParameter, cover.levels[level]);
                                })) > 0;
    };
    if (!std::ranges::all_of(entry.set, is_assumed)) return std::nullopt;
  }
  if (!std::exchange(member.has_answers, true)) {
    for (size_t i = 0; i < answers; ++i) {
      entry.answers.push_back(
          bridge_.ImportAnswer(table_.Answer(member.position, i), member.scopes));
    }
  }
  return cover;
}

}  // namespace holt
