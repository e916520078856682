#include "table/table.h"

namespace holt {
namespace {

// A bound on stages promises the tables that the paper's strategy would start, and reuse skips
// some.
bool Reuses(const SearchOptions& options) {
  return options.reuse && options.strengthen && !options.stages;
}

}  // namespace

Table::Table(Interner& terms, Arena& arena, const SearchOptions& options)
    : arena_(arena),
      sets_(terms, arena),
      entries_(arena, Reuses(options), options.record_witness, options.subsumption),
      reuse_(Reuses(options), terms, sets_, entries_),
      meter_(arena.memory(), [this] { return container_bytes(); }) {}

void Table::BeginSearch(MachineState& state, CallGraph& graph) {
  sets_.BeginSearch(state);
  reuse_.BeginSearch(graph);
}

size_t Table::container_bytes() const {
  return entries_.index_bytes() + sets_.bytes() + proofs_.bytes() + reuse_.bytes();
}

}  // namespace holt
