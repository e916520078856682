#include <holt/engine.h>

#include <cstdio>

namespace {

int Fail(const holt::api::Problem& problem) {
  std::fprintf(stderr, "%s: %s\n", problem.code.c_str(), problem.message.c_str());
  return 1;
}

}  // namespace

int main() {
  holt::api::Engine engine(holt::api::Language::kLambdaProlog);
  engine.SetLimits({.seconds = 5});
  const auto loaded = engine.LoadText(R"(
    pred edge o:int, o:int.
    edge 1 2.  edge 2 3.  edge 3 1.
    :tabled pred reach o:int, o:int.
    reach X Z :- reach X Y, edge Y Z.
    reach X Y :- edge X Y.)");
  if (!loaded.ok()) return Fail(loaded.problem());

  auto query = engine.Ask("reach 1 X");
  if (!query.ok()) return Fail(query.problem());
  while (true) {
    const auto found = query->Next();
    if (!found.ok()) return Fail(found.problem());
    if (!*found) return 0;
    const auto value = query->Value("X");
    if (!value.ok()) return Fail(value.problem());
    std::printf("%lld\n", static_cast<long long>(value->number()));
  }
}
