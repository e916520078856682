#include "lf/metatheory/metatheory.h"

#include <algorithm>
#include <memory>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "lf/metatheory/clause.h"
#include "lf/metatheory/coverage.h"
#include "lf/metatheory/measures.h"
#include "lf/metatheory/termination.h"
#include "lf/metatheory/totality.h"
#include "lf/metatheory/uniqueness.h"
#include "lf/metatheory/worlds.h"

namespace holt::lf {
namespace {

using Kind = Assertion::Kind;

std::vector<Symbol> FamiliesOf(const Assertion& assertion) {
  std::vector<Symbol> families;
  const auto add = [&](Symbol family) {
    if (std::ranges::find(families, family) == families.end()) families.push_back(family);
  };
  for (const CallPattern& call : assertion.calls) add(call.family);
  for (const ModeDeclaration& declaration : assertion.modes) add(declaration.family);
  return families;
}

void Weaken(Standing& standing) { standing = std::min(standing, Standing::kAssumed); }

}  // namespace

Metatheory::Metatheory(Signature& signature, Subordination& subordination, const ModeTable& modes,
                       Reporter& reporter)
    : subordination_(subordination), reporter_(reporter), theory_(signature, subordination, modes) {
  subordination.set_on_change(
      [this](Symbol family, Error error) { OnFrozenChange(family, std::move(error)); });
}

void Metatheory::Declare(const Assertion& assertion) {
  std::vector<Symbol> families = FamiliesOf(assertion);
  Status status = Status::kFailed;
  if (assertion.is_trusted) {
    status = Status::kTrusted;
  } else if (policy_ == MetatheoryPolicy::kSkip || assertion.kind == Kind::kTheorem) {
    status = Status::kUnchecked;
  } else if (CannotCheck(assertion, families)) {
    status = Status::kDependent;
  } else {
    try {
      status = Verify(assertion, families);
    } catch (Error& error) {
      Diagnostic& diagnostic = error.diagnostic();
      if (diagnostic.code == ErrorCode::kLimit) throw;
      const Place place = assertion.origin.place();
      if (diagnostic.place.file != place.file || diagnostic.place.line < place.line) {
        diagnostic.notes.push_back(
            {place, absl::StrCat("this ", std::string(assertion.directive), " requires it")});
      }
      if (policy_ == MetatheoryPolicy::kRefuse) throw;
      reporter_.Refute(diagnostic);
    }
  }
  if (status != Status::kVerified) Record(assertion, families, Standing::kAssumed);
  if (policy_ != MetatheoryPolicy::kSkip && assertion.kind != Kind::kTheorem &&
      status != Status::kFailed) {
    for (const Symbol family : families) {
      subordination_.Freeze(theory_.signature()[family].declared_family, Freezer::kTheorem);
    }
  }
  if (assertion.kind == Kind::kTheorem && assertion.directive != "%assert") {
    unproved_.insert(unproved_.end(), families.begin(), families.end());
  }
  entries_.push_back({assertion.directive, assertion.origin, status, std::move(families)});
}

bool Metatheory::CannotCheck(const Assertion& assertion, const std::vector<Symbol>& families) {
  const bool needs_modes = assertion.kind == Kind::kTerminates || assertion.kind == Kind::kTotal;
  return std::ranges::any_of(families, [&](Symbol family) {
    const Symbol declared = theory_.signature()[family].declared_family;
    return (needs_modes && trusted_modes_.contains(family)) ||
           std::ranges::any_of(unproved_,
                               [&](Symbol theorem) { return theory_.IsBelow(theorem, declared); });
  });
}

Metatheory::Status Metatheory::Verify(const Assertion& assertion,
                                      const std::vector<Symbol>& families) {
  theory_.BeginCheck();
  std::optional<TerminationOrder> order;
  for (const ModeDeclaration& declaration : assertion.modes) {
    RequireWorld(theory_, declaration.family, declaration.origin);
  }
  switch (assertion.kind) {
    case Kind::kWorlds:
      VerifyWorlds(assertion, families);
      break;
    case Kind::kTerminates:
    case Kind::kTotal:
      for (const Symbol family : families) {
        if (!has_stale_modes_ || !theory_.modes().contains(family)) continue;
        CheckStaticModes(theory_, theory_.modes(), family, ErrorCode::kMode);
      }
      order = (assertion.kind == Kind::kTotal ? CheckTotal : CheckTerminates)(theory_, assertion,
                                                                              entries_.size());
      break;
    case Kind::kReduces:
      CheckReductions(theory_, ResolveReductions(theory_, assertion));
      break;
    case Kind::kCovers:
      for (const ModeDeclaration& declaration : assertion.modes) {
        CheckInputCoverage(theory_, declaration, declaration.origin);
      }
      break;
    case Kind::kUnique:
      CheckUniqueness(theory_, assertion.modes);
      break;
    case Kind::kTheorem:
      HOLT_UNREACHABLE();
  }
  if (theory_.uses_assumption()) return Status::kDependent;
  Record(assertion, families, Standing::kVerified, std::move(order));
  return Status::kVerified;
}

void Metatheory::VerifyWorlds(const Assertion& assertion, const std::vector<Symbol>& families) {
  for (const CallPattern& call : assertion.calls) {
    if (subordination_.IsFrozen(call.family, Freezer::kTheorem) ||
        subordination_.IsFrozen(call.family, Freezer::kDirective)) {
      throw Error(ErrorCode::kType,
                  absl::StrCat(theory_.Quoted(call.family),
                               " is frozen, so it is too late to declare its worlds"),
                  call.origin.place());
    }
  }
  CheckWorlds(theory_, families, theory_.WorldOf(assertion.labels));
}

void Metatheory::Record(const Assertion& assertion, const std::vector<Symbol>& families,
                        Standing standing, std::optional<TerminationOrder> order) {
  const auto shared = order ? std::make_shared<const TerminationOrder>(*std::move(order)) : nullptr;
  for (const Symbol family : families) {
    Facts& facts = theory_.FactsOf(family);
    if (assertion.kind == Kind::kWorlds) {
      facts.has_world = standing;
      facts.world = theory_.WorldOf(assertion.labels);
      facts.world_origin = assertion.origin;
      facts.subsumed.clear();
    }
    const bool is_total = assertion.kind == Kind::kTotal || assertion.kind == Kind::kTheorem;
    if (is_total) facts.is_total = std::max(facts.is_total, standing);
    if (is_total || assertion.kind == Kind::kTerminates) {
      facts.terminates = std::max(facts.terminates, standing);
      if (facts.order == nullptr) facts.order = shared;
    }
  }
  if (assertion.kind == Kind::kUnique) {
    for (const ModeDeclaration& declaration : assertion.modes) {
      theory_.FactsOf(declaration.family).is_unique = standing;
      theory_.unique_modes()[declaration.family] = declaration;
    }
  }
  if (assertion.kind != Kind::kReduces) return;
  try {
    for (Reduction& reduction : ResolveReductions(theory_, assertion)) {
      reduction.standing = standing;
      theory_.FactsOf(reduction.family).reductions.push_back(std::move(reduction));
    }
  } catch (const Error&) {
    // Its orders do not fit its patterns, so there is nothing to assume.
    HOLT_ASSERT(standing == Standing::kAssumed);
  }
}

void Metatheory::NoteModeChange(Symbol family, bool is_replaced, bool is_trusted, Origin origin) {
  const Symbol declared = theory_.signature()[family].declared_family;
  if (is_replaced && subordination_.IsFrozen(declared, Freezer::kTheorem)) {
    OnFrozenChange(declared,
                   Error(ErrorCode::kMode,
                         absl::StrCat(theory_.Quoted(family), " is frozen, so its mode is final"),
                         origin.place()));
  }
  has_stale_modes_ = has_stale_modes_ || is_replaced;
  if (is_trusted) trusted_modes_.insert(family);
}

void Metatheory::OnFrozenChange(Symbol family, Error error) {
  const auto freezer = std::ranges::find_if(entries_, [&](const Entry& entry) {
    return entry.status != Status::kThawed && entry.status != Status::kFailed &&
           std::ranges::any_of(entry.families, [&](Symbol outer) {
             return subordination_.IsFrozen(outer, Freezer::kTheorem) &&
                    theory_.IsBelow(family, outer);
           });
  });
  if (freezer != entries_.end()) {
    error.diagnostic().notes.push_back(
        {freezer->origin.place(),
         absl::StrCat("this ", std::string(freezer->directive), " froze it")});
  }
  if (policy_ == MetatheoryPolicy::kRefuse) throw std::move(error);
  if (policy_ == MetatheoryPolicy::kWarn) reporter_.Refute(error.diagnostic());
  Thaw(family);
}

void Metatheory::Thaw(Symbol family) {
  if (!subordination_.IsFrozen(family, Freezer::kTheorem)) return;
  subordination_.Thaw(family, Freezer::kTheorem);
  for (Entry& entry : entries_) {
    const auto is_frozen = [&](Symbol outer) {
      return subordination_.IsFrozen(outer, Freezer::kTheorem);
    };
    if (std::ranges::all_of(entry.families, is_frozen)) continue;
    if (entry.status == Status::kVerified) entry.status = Status::kThawed;
    for (const Symbol thawed : entry.families) {
      if (is_frozen(thawed)) continue;
      Facts& facts = theory_.FactsOf(thawed);
      for (Standing* standing :
           {&facts.has_world, &facts.terminates, &facts.is_total, &facts.is_unique}) {
        Weaken(*standing);
      }
      for (Reduction& reduction : facts.reductions) Weaken(reduction.standing);
      facts.order = nullptr;
    }
  }
}

std::optional<Diagnostic> Metatheory::Unverified() const {
  std::vector<std::pair<std::string, size_t>> counts;
  size_t total = 0;
  Place first;
  for (const Entry& entry : entries_) {
    if (entry.status == Status::kVerified) continue;
    if (total++ == 0) first = entry.origin.place();
    std::string label(entry.status == Status::kTrusted ? "%trustme" : entry.directive);
    if (entry.status == Status::kFailed) label += " that failed";
    if (entry.status == Status::kDependent) label += " resting on what is not verified";
    if (entry.status == Status::kThawed) label += " whose families may have changed since";
    auto count = std::ranges::find(counts, label, &std::pair<std::string, size_t>::first);
    if (count == counts.end()) count = counts.emplace(count, std::move(label), 0);
    ++count->second;
  }
  if (total == 0) return std::nullopt;
  std::string message = absl::StrCat(total, total == 1 ? " declaration was" : " declarations were",
                                     " read but not verified");
  const char* separator = ": ";
  for (const auto& [label, count] : counts) {
    absl::StrAppend(&message, std::exchange(separator, ", "), count, " ", label);
  }
  return Diagnostic{ErrorCode::kUnverified, std::move(first), std::move(message)};
}

}  // namespace holt::lf
