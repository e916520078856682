// Checks an answer of a program that has no proof terms: replays its witness, and has the checker
// of proof/harrop/ accept the choices that the replay made.
#pragma once

#include <optional>
#include <string>

#include "engine/program.h"
#include "proof/logic/bridge.h"
#include "proof/replay/replay.h"

namespace holt {

struct CheckedReplay {
  ReplayedProof proof;
  // Nothing if the checker has accepted it. Otherwise a noun phrase for what logic cannot vouch
  // for.
  std::optional<std::string> beyond;
};

// Throws Error(kCertificate) unless the witness proves `claim`.
CheckedReplay CheckReplay(Bridge& bridge, const Goal& goal, const Witness& witness,
                          const Solution& claim);

}  // namespace holt
