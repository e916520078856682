#include "fuzz/harness.h"

namespace holt::fuzz {

// The last line of the input is a goal for the rest.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string text = Text(data, size);
  if (MayNameFiles(text)) return 0;
  const size_t goal = text.rfind('\n') + 1;
  api::Engine engine(api::Language::kLambdaProlog);
  engine.SetLimits(kLoadLimits);
  Accepted(engine.LoadText(text.substr(0, goal), "fuzz.elpi"));
  Accepted(engine.Signature());
  auto query = engine.Ask(text.substr(goal));
  engine.SetLimits(kSearchLimits);
  if (Accepted(query)) Drain(*query);
  return 0;
}

}  // namespace holt::fuzz
