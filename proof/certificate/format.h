// The bytes of a certificate. docs/proofs.md describes them, and no number here may change.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "engine/step.h"

namespace holt::certificate {

// Each version reads all the records of those before it. A certificate has the lowest that it
// needs.
enum class Version : uint8_t { kAnswers = 1, kExhaustive = 2, kValues = 3, kLatest = kValues };

enum class Record : uint8_t {
  kQuery = 1,
  kSymbol = 2,
  kClause = 3,
  kLemma = 4,
  kAnswer = 5,
  // Terms.
  kConstant = 6,
  kLambda = 7,
  kApply = 8,
  kBound = 9,
  kParameter = 10,
  kVariable = 11,
  kInteger = 12,
  // From version 2.
  kEntry = 13,
  kExhaustive = 14,
  // From version 3.
  kValues = 15,
};

// What a table's entries for one predicate are closed under.
enum class Reading : uint8_t { kLeastFixedPoint = 0 };

// A step is its number above its kind.
inline constexpr int kStepKindBits = 3;
static_assert(Step::Kind{0} == Step::Kind::kClause && Step::Kind{1} == Step::Kind::kAssumption &&
              Step::Kind{2} == Step::Kind::kOuterAssumption &&
              Step::Kind{3} == Step::Kind::kLemma && Step::Kind{4} == Step::Kind::kArgument &&
              Step::Kind{5} == Step::Kind::kBranch && Step::Kind{6} == Step::Kind::kCollected);

inline bool NamesFormula(Step step) {
  return step.kind == Step::Kind::kOuterAssumption || step.kind == Step::Kind::kCollected;
}

// Which query the answers that follow belong to.
struct QueryHeader {
  uint64_t number = 0;  // From 1; the queries of the files come first.
  std::string text;     // Of a goal that is not in the files; otherwise empty.
  uint64_t fingerprint = 0;
  std::string values = {};  // What the variables of that goal were given; api/given.h reads it.
};

// 64-bit FNV-1a. It detects accidents only: no proof rests on it.
class Digest {
 public:
  Digest& Add(std::string_view bytes);
  Digest& Add(uint64_t word);  // Its eight bytes, lowest first.
  uint64_t value() const { return value_; }

 private:
  uint64_t value_ = 0xcbf29ce484222325;
};

// Puts the header before `body`, and the checksum after it.
std::string Wrap(std::string_view body, Version version = Version::kAnswers);
struct Unwrapped {
  std::string_view body;
  Version version;
};
// Throws Error(kCertificate) with the cause, if the bytes are not as they were wrapped.
Unwrapped Unwrap(std::string_view bytes);

void AppendNumber(std::string& out, uint64_t number);
void AppendText(std::string& out, std::string_view text);

// Each method throws Error(kCertificate) if the bytes are not of the form that it reads.
class Cursor {
 public:
  explicit Cursor(std::string_view bytes) : rest_(bytes) {}

  bool at_end() const { return rest_.empty(); }
  uint64_t Number();
  uint32_t Below(uint64_t bound);
  // The length of a list whose elements take a byte or more each.
  uint32_t Count() { return Below(rest_.size()); }
  std::string_view Text();

 private:
  std::string_view rest_;
};

[[noreturn]] void RefuseMalformed();
// For a number that version 2 leaves free for later use. `what` is a noun phrase.
[[noreturn]] void RefuseLater(const std::string& what, uint64_t number);

}  // namespace holt::certificate
