#include "fuzz/harness.h"

namespace holt::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  api::Engine engine(api::Language::kLf);
  engine.SetLimits(kLoadLimits);
  bool going = Accepted(engine.OpenText(Text(data, size), "fuzz.elf"));
  while (going) {
    auto next = engine.NextQuery();
    if (!Accepted(next)) break;
    std::optional<api::Query>& query = *next;
    engine.SetLimits(kSearchLimits);
    going = query && Drain(*query);
    engine.SetLimits(kLoadLimits);
  }
  Accepted(engine.Signature());
  Accepted(engine.Unverified());
  return 0;
}

}  // namespace holt::fuzz
