#include "holt/tree.h"

#include <utility>

#include "api/internals.h"
#include "api/session.h"
#include "semantics/picture.h"

namespace holt::api {
namespace {

// An LF clause has a name, and a λProlog clause only its place.
std::string NameClause(Session& session, ClauseId clause) {
  if (session.language() == Language::kLf) {
    return std::string(session.program().symbols().name(session.program().name(clause)));
  }
  const holt::Place place = session.frontend().PlaceOf(clause);
  return place.file.substr(place.file.rfind('/') + 1) + ":" + std::to_string(place.line);
}

}  // namespace

Result<SearchTree> DrawSearchTree(Engine& engine, std::string goal, const TreeOptions& options) {
  Session& session = Internals::Of(engine);
  return session.Call([&] {
    session.LoadRest();
    const auto query = session.frontend().ReadQuery(SourceFile("<query>", std::move(goal)));
    const semantics::Picture picture =
        semantics::Record(session.program(), *query, options.steps,
                          [&](ClauseId clause) { return NameClause(session, clause); });
    for (const std::string_view caveat : picture.caveats) {
      session.Warn({ErrorCode::kUnsupported, {}, std::string(caveat)});
    }
    return SearchTree{
        options.format == TreeOptions::Format::kDot ? AsDot(picture) : AsText(picture),
        picture.answers, picture.complete,
        picture.error ? std::optional(ToPublic(*picture.error)) : std::nullopt};
  });
}

}  // namespace holt::api
