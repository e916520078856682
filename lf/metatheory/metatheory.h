// Verifies the declarations that state properties of a signature, and keeps account of those that
// are not verified. docs/metatheory.md says what each one means.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "frontend/frontend.h"
#include "lf/metatheory/assertion.h"
#include "lf/metatheory/theory.h"
#include "support/diagnostic.h"

namespace holt::lf {

// A declaration that is not verified still takes effect, as an assumption. Whatever uses it is then
// not verified either.
class Metatheory {
 public:
  Metatheory(Signature& signature, Subordination& subordination, const ModeTable& modes,
             Reporter& reporter);
  Metatheory(const Metatheory&) = delete;
  Metatheory& operator=(const Metatheory&) = delete;

  void set_policy(MetatheoryPolicy policy) { policy_ = policy; }
  Theory& theory() { return theory_; }

  // If it throws, it has no effect.
  void Declare(const Assertion& assertion);
  // Any other declaration that follows %trustme.
  void NoteTrusted(Origin origin) { entries_.push_back({"%trustme", origin, Status::kTrusted}); }
  // Call before `family` gets a mode, where it has had one or `is_trusted`. Throws Error(kMode) if
  // a theorem relies on the old mode, under the policy kRefuse.
  void NoteModeChange(Symbol family, bool is_replaced, bool is_trusted, Origin origin);
  // Lets `family` change. The theorems that this could make false are no longer verified.
  void Thaw(Symbol family);

  // The theorems for which Twelf's prover would have written clauses.
  const std::vector<Symbol>& unproved() const { return unproved_; }
  size_t declaration_count() const { return entries_.size(); }
  // The line that counts what is not verified, placed at the first of them.
  std::optional<Diagnostic> Unverified() const;

 private:
  enum class Status : uint8_t { kVerified, kUnchecked, kTrusted, kFailed, kDependent, kThawed };
  struct Entry {
    std::string_view directive;
    Origin origin;
    Status status;
    std::vector<Symbol> families;
  };

  // Checks `assertion` and records what it says. Returns kVerified or kDependent.
  Status Verify(const Assertion& assertion, const std::vector<Symbol>& families);
  void VerifyWorlds(const Assertion& assertion, const std::vector<Symbol>& families);
  // Records what `assertion` says, with the `order` that was verified if it has one.
  void Record(const Assertion& assertion, const std::vector<Symbol>& families, Standing standing,
              std::optional<TerminationOrder> order = std::nullopt);
  // Whether a clause that the checks would need is missing, or a mode was taken on trust.
  bool CannotCheck(const Assertion& assertion, const std::vector<Symbol>& families);
  // `error` says that a theorem has frozen `family`.
  void OnFrozenChange(Symbol family, Error error);

  Subordination& subordination_;
  Reporter& reporter_;
  Theory theory_;
  MetatheoryPolicy policy_ = MetatheoryPolicy::kWarn;
  std::vector<Entry> entries_;
  std::vector<Symbol> unproved_;
  absl::flat_hash_set<Symbol> trusted_modes_;
  // A mode has been replaced, so a clause may have been checked against one that no longer holds.
  bool has_stale_modes_ = false;
};

}  // namespace holt::lf
