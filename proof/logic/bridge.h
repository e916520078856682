// Hands a program and its terms to the checker of proof/harrop/, and runs built-ins for it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/program.h"
#include "proof/certificate/program_names.h"
#include "proof/harrop/program.h"
#include "proof/harrop/terms.h"
#include "table/search.h"
#include "term/heap.h"
#include "unify/unifier.h"

namespace holt {

// The program gains no clause while this lives.
class Bridge final : private harrop::Source {
 public:
  Bridge(Program& program, certificate::ProgramNames& names)
      : program_(program), names_(names), store_(program.limits()), logic_(store_, *this) {}

  Program& program() const { return program_; }
  harrop::Store& store() { return store_; }
  harrop::Program& logic() { return logic_; }

  // Slot i is variable i. Parameters lose their families.
  harrop::Term Import(Term stored);
  std::vector<harrop::Term> Import(Terms stored);
  Term Export(harrop::Term term);
  // The same, with each variable applied to the parameters below its entry in `scopes`.
  harrop::Term ImportRaised(Term stored, std::span<const Level> scopes);
  // As harrop::Entry keeps it, for a call whose variables have these levels; 0 if there are none.
  harrop::Term ImportAnswer(const Solution& solution, std::span<const Level> scopes = {});
  // Call before the interner frees a term that has crossed.
  void Forget();

 private:
  harrop::Definition Define(Symbol predicate) override;
  harrop::Term Run(harrop::Term atom) override;

  Program& program_;
  certificate::ProgramNames& names_;
  harrop::Store store_;
  harrop::Program logic_;
  absl::flat_hash_map<Term, harrop::Term> imported_;
  absl::flat_hash_map<harrop::Term, Term> exported_;
  // For built-ins, once one is run.
  std::optional<Heap> heap_;
  std::optional<Unifier> unifier_;
};

}  // namespace holt
