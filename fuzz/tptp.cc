#include "fuzz/harness.h"
#include "holt/prover.h"

namespace holt::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string text = Text(data, size);
  if (MayNameFiles(text)) return 0;
  api::Prover prover({.classical = size % 2 == 0, .proofs = true});
  prover.SetLimits({.seconds = 0.2, .memory_mib = kLoadLimits.memory_mib});
  Accepted(prover.ProveText(text));
  Accepted(prover.ProveFormula(text));
  return 0;
}

}  // namespace holt::fuzz
