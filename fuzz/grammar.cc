#include "fuzz/harness.h"
#include "holt/parse.h"

namespace holt::fuzz {

// The last line of the input is parsed by the grammar in the rest.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string text = Text(data, size);
  if (MayNameFiles(text)) return 0;
  const size_t sentence = text.rfind('\n') + 1;
  api::Parser parser;
  parser.SetLimits(kLoadLimits);
  if (!Accepted(parser.LoadText(text.substr(0, sentence)))) return 0;
  parser.SetLimits(kSearchLimits);
  Accepted(parser.ParseText(text.substr(sentence),
                            {.solutions = 3, .on_tree = [](std::string_view) {}}));
  return 0;
}

}  // namespace holt::fuzz
