// The switches of the generator.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <string_view>

#include "tests/api/generated/program.h"

namespace holt::generated {

enum class Feature : uint8_t {
  kPi,
  kLambdas,
  kNonPatterns,
  kAssumedFacts,
  kAssumedRules,
  kTables,
  kRecursion,
  kAssumingRecursion,
  kSigma,
  kDisjunction,
  kCut,
  kNegation,
  kIf,
  kFindall,
  kSafes,
  kGoalsAsData,
  kInputs,
  kInstantiation,
  kScope,
  kArithmetic,
};

struct FeatureRow {
  Feature feature;
  std::string_view name;
  Fragment fragment;
  size_t percent;  // Of the programs in a fragment that allows it, how many have it switched on.
};

inline constexpr auto kFeatures = std::to_array<FeatureRow>({
    {Feature::kPi, "pi", Fragment::kLf, 70},
    {Feature::kLambdas, "lambdas", Fragment::kLf, 50},
    {Feature::kNonPatterns, "non-patterns", Fragment::kLf, 35},
    {Feature::kAssumedFacts, "assumed-facts", Fragment::kLf, 50},
    {Feature::kAssumedRules, "assumed-rules", Fragment::kLf, 35},
    {Feature::kTables, "tables", Fragment::kLf, 85},
    {Feature::kRecursion, "recursion", Fragment::kLf, 35},
    {Feature::kAssumingRecursion, "assuming-recursion", Fragment::kLf, 50},
    {Feature::kSigma, "sigma", Fragment::kPure, 65},
    {Feature::kDisjunction, "disjunction", Fragment::kPure, 45},
    {Feature::kCut, "cut", Fragment::kFull, 45},
    {Feature::kNegation, "not", Fragment::kFull, 40},
    {Feature::kIf, "if", Fragment::kFull, 30},
    {Feature::kFindall, "findall", Fragment::kFull, 30},
    {Feature::kSafes, "safes", Fragment::kFull, 15},
    {Feature::kGoalsAsData, "goals-as-data", Fragment::kFull, 35},
    {Feature::kInputs, "inputs", Fragment::kFull, 30},
    {Feature::kInstantiation, "instantiation", Fragment::kFull, 35},
    {Feature::kScope, "scope", Fragment::kFull, 35},
    {Feature::kArithmetic, "arithmetic", Fragment::kFull, 15},
});

class Features {
 public:
  bool operator[](Feature feature) const { return bits_[static_cast<size_t>(feature)]; }
  void Set(Feature feature, bool on = true) { bits_[static_cast<size_t>(feature)] = on; }

 private:
  std::bitset<kFeatures.size()> bits_;
};

}  // namespace holt::generated
