// Linked into a shared object, as a binding for another language would be.
#include <holt/engine.h>

extern "C" bool HoltAccepts(const char* text) {
  return holt::api::Engine(holt::api::Language::kLambdaProlog).LoadText(text).ok();
}
