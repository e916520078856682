#include "table/entries/feeds.h"

#include <algorithm>

#include "table/entries/datalog.h"

namespace holt {
namespace {

bool Has(uint64_t columns, size_t column) { return (columns >> column & 1) != 0; }

}  // namespace

std::optional<Feeds::Columns> Feeds::ShapeOf(const CallKey& key) {
  const Terms arguments = key.arguments();
  if (key.level > 0 || key.set != SetId::kEmpty || key.words[CallKey::kConditions] != kEmptyList ||
      arguments.size() >= 64) {
    return std::nullopt;
  }
  Columns ground = 0;
  uint32_t slots = 0;
  for (size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i].is_interned_ground()) {
      ground |= Columns{1} << i;
    } else if (arguments[i] != Term::Slot(slots++)) {
      return std::nullopt;
    }
  }
  return ground;
}

Entry* Feeds::FindSource(const Entry& entry, absl::FunctionRef<bool(const Entry&)> may_wait_for) {
  const std::optional<Columns> shape = ShapeOf(entry.key);
  if (!shape) return nullptr;
  Calls& calls = calls_.Reach(entry.predicate->id);
  // Each shape costs a lookup for each new entry.
  constexpr size_t kMostShapes = 16;
  if (std::ranges::find(calls.shapes, *shape) == calls.shapes.end() &&
      calls.shapes.size() < kMostShapes) {
    calls.shapes.push_back(*shape);
  }
  for (const Columns general : calls.shapes) {
    if (general == *shape || (general & ~*shape) != 0) continue;
    Entry* const source = FindGeneralisation(entry, general);
    if (source != nullptr && (source->complete || may_wait_for(*source)) && MayFeed(*source, calls))
      return source;
  }
  return nullptr;
}

Entry* Feeds::FindGeneralisation(const Entry& entry, Columns shape) {
  absl::InlinedVector<Term, 8> words(entry.key.words.begin(), entry.key.words.end());
  CallKey key = entry.key;
  key.variable_count = 0;
  for (size_t i = 0; i < entry.key.arguments().size(); ++i) {
    if (!Has(shape, i)) words[CallKey::kArguments + i] = Term::Slot(key.variable_count++);
  }
  key.words = words;
  return entries_.Find(*entry.predicate, key);
}

bool Feeds::MayFeed(const Entry& source, Calls& calls) {
  // A large table is not worth indexing for a few calls.
  constexpr uint64_t kRowsPerInstance = 256;
  if (++calls.instance_count <= patience_ || source.has_open_answer || !source.answers.is_bare() ||
      (source.complete && source.answers.size() > kRowsPerInstance * calls.instance_count)) {
    return false;
  }
  // The answers come in another order.
  if (graph_.FromQuery().sees_table_order) return false;
  const Reach& reach = graph_.From(*source.predicate);
  if (reach.prints || reach.has_outside_effect) return false;
  if (source.complete && reach.observes == Observes::kNothing) return true;
  if (!calls.is_datalog) calls.is_datalog = IsDatalog(program_, *source.predicate);
  return *calls.is_datalog;
}

Feeds::Words Feeds::Project(const Entry& source, uint32_t position, Columns columns) {
  const AnswerRow row = source.answers[position];
  HOLT_ASSERT(!row.is_open());
  Words words;
  for (uint32_t i = 0; i < source.key.variable_count; ++i) {
    if (Has(columns, i)) words.push_back(row.words()[i]);
  }
  return words;
}

Entry* Feeds::Extend(Index& index, const Entry& source) {
  const auto position = static_cast<uint32_t>(index.next.size());
  const auto [entry, is_new] = index.groups.try_emplace(Project(source, position, index.bound));
  Group& group = entry->second;
  index.next.push_back(kEnd);
  (group.first == kEnd ? group.first : index.next[group.last]) = position;
  group.last = position;
  bytes_ += sizeof(uint32_t) + (is_new ? sizeof(*entry) : 0);
  return group.instance;
}

void Feeds::DeliverRow(const Entry& source, uint32_t position, Columns bound, Entry& instance,
                       Deliver deliver) {
  if (instance.complete) return;
  Words row = Project(source, position, ~bound);
  if (row.empty()) row.push_back(kEmptyList);
  deliver(instance, AnswerRow(row.data()));
}

void Feeds::Subscribe(Entry& source, Entry& instance, Deliver deliver) {
  Columns bound = 0;
  Words values;
  for (size_t i = 0; i < source.key.arguments().size(); ++i) {
    const Term general = source.key.arguments()[i];
    const Term own = instance.key.arguments()[i];
    if (!general.is_slot() || own.is_slot()) continue;
    bound |= Columns{1} << general.slot();
    values.push_back(own);
  }
  std::vector<Index>& indexes = indexes_[source.id];
  auto index = std::ranges::find(indexes, bound, &Index::bound);
  if (index == indexes.end()) index = indexes.insert(index, {bound, {}, {}});
  source.feeds = true;
  while (index->next.size() < source.answers.size()) {
    program_.limits().Poll();
    Extend(*index, source);
  }
  Group& group = index->groups[values];
  group.instance = &instance;
  for (uint32_t position = group.first; position != kEnd; position = index->next[position]) {
    DeliverRow(source, position, bound, instance, deliver);
  }
}

void Feeds::Forward(const Entry& source, Deliver deliver) {
  const uint32_t position = source.answers.size() - 1;
  for (Index& index : indexes_.at(source.id)) {
    HOLT_ASSERT(index.next.size() == position);
    if (Entry* instance = Extend(index, source))
      DeliverRow(source, position, index.bound, *instance, deliver);
  }
}

}  // namespace holt
