#include "proof/logic/exhaustion.h"

#include <algorithm>
#include <span>
#include <string>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "proof/refusal.h"
#include "support/escape.h"

namespace holt {
namespace {

class CertificateGuide final : public harrop::Guide {
 public:
  CertificateGuide(Bridge& bridge, const certificate::ClosedTable& table)
      : bridge_(bridge),
        table_(table),
        tabled_(table.predicates.begin(), table.predicates.end()),
        closure_(bridge.logic(), *this) {
    for (const certificate::ClosedEntry& entry : table.entries) {
      entries_.push_back({entry.level, entry.variables, bridge.Import(entry.goal),
                          bridge.Import(entry.set), bridge.Import(entry.listed),
                          bridge.Import(entry.answers)});
    }
  }

  void CheckAll(const harrop::Entry& query) {
    Begin(query, table_.citations);
    closure_.CheckQuery(query);
    for (size_t i = 0; i < entries_.size(); ++i) {
      Begin(entries_[i], table_.entries[i].citations);
      closure_.CheckEntry(entries_[i]);
    }
    Begin(query, {});
  }

 private:
  void Begin(const harrop::Entry& entry, std::span<const uint32_t> citations) {
    if (!rest_.empty()) Refuse("the table cites more entries than the clauses call");
    entry_ = &entry;
    rest_ = citations;
  }

  std::span<const uint32_t> Take(size_t count) {
    if (count > rest_.size()) Refuse("the clauses make a call for which the table cites no entry");
    return std::exchange(rest_, rest_.subspan(count)).first(count);
  }

  bool IsTabled(Symbol predicate) override { return tabled_.contains(predicate); }

  harrop::Citation Cite(const harrop::Call&) override {
    const uint32_t number = Take(1).front();
    if (number == 0) return {};
    if (number > entries_.size()) Refuse("the table cites an entry that it lacks");
    const harrop::Entry& entry = entries_[number - 1];
    return {&entry, Take(entry.level), Take(entry.listed.size())};
  }

  void Lacks(harrop::Term answer) override {
    Refuse("the certificate does not rule out " + ShowInstance(bridge_, *entry_, answer));
  }

  Bridge& bridge_;
  const certificate::ClosedTable& table_;
  const absl::flat_hash_set<Symbol> tabled_;
  std::vector<harrop::Entry> entries_;
  harrop::Closure closure_;
  const harrop::Entry* entry_ = nullptr;
  std::span<const uint32_t> rest_;
};

}  // namespace

harrop::Entry QueryEntry(Bridge& bridge, const Goal& goal, std::vector<harrop::Term> answers) {
  return {.variables = static_cast<uint32_t>(goal.variable_families.size()),
          .goal = bridge.Import(goal.formula),
          .answers = std::move(answers)};
}

void CheckExhaustive(Bridge& bridge, const harrop::Entry& query,
                     const certificate::ClosedTable& table) {
  try {
    CertificateGuide(bridge, table).CheckAll(query);
  } catch (const harrop::Beyond& beyond) {
    Refuse(std::string("the certificate cannot rule out other answers: the goal reaches ") +
           beyond.what());
  }
}

std::string ShowInstance(Bridge& bridge, const harrop::Entry& entry, harrop::Term answer) {
  constexpr size_t kShownLength = 200;
  const harrop::TermList& values = answer->arguments[0]->arguments;
  const harrop::Term instance = bridge.store().Replace(
      entry.goal, harrop::Kind::kVariable, [&](uint32_t variable) { return values[variable]; });
  return "`" + Abbreviate(bridge.program().Show(bridge.Export(instance)), kShownLength) + "`";
}

}  // namespace holt
