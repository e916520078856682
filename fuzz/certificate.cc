#include <algorithm>

#include "fuzz/harness.h"
#include "holt/proofs.h"
#include "proof/certificate/format.h"
#include "support/diagnostic.h"

namespace holt::fuzz {

extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t max_size);

// Mostly changes the body and wraps it again, since a wrong checksum hides the rest of the reader.
extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size,
                                          unsigned seed) {
  if (seed % 16 == 0) return LLVMFuzzerMutate(data, size, max_size);
  std::string body;
  try {
    body = certificate::Unwrap(Text(data, size)).body;
  } catch (const Error&) {
    body = Text(data, size);
  }
  const size_t old_size = body.size();
  body.resize(max_size);
  body.resize(LLVMFuzzerMutate(reinterpret_cast<uint8_t*>(body.data()), old_size, max_size));
  const std::string wrapped =
      certificate::Wrap(body, certificate::Version::kLatest).substr(0, max_size);
  std::copy(wrapped.begin(), wrapped.end(), data);
  return wrapped.size();
}

// fuzz/run makes the seeds from the same two programs.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  for (const auto& [language, path] : {std::pair(api::Language::kLf, "examples/sequent.elf"),
                                       {api::Language::kLambdaProlog, "examples/routes.elpi"}}) {
    api::Engine engine(language);
    engine.SetLimits(kLoadLimits);
    if (!engine.OpenFile(path).ok()) Finding("run this from the root of the checkout");
    Accepted(api::Verify(engine, Text(data, size), [](const api::VerifiedAnswer&) {}));
  }
  return 0;
}

}  // namespace holt::fuzz
