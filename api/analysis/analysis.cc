#include "holt/analysis.h"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "api/analysis/subject.h"

namespace holt::api {
namespace {

using Kind = holt::Entity::Kind;

constexpr auto kKindNames = std::to_array<std::string_view>(
    {"type", "predicate", "constant", "variable", "block", "macro", "nonterminal", "token"});
static_assert(kKindNames.size() == static_cast<size_t>(Kind::kToken) + 1);

bool IsProlog(std::string_view path) {
  return std::ranges::any_of(std::array{".elpi", ".mod", ".sig", ".grammar"},
                             [&](const char* extension) { return path.ends_with(extension); });
}

bool Touches(Span span, uint32_t offset) { return span.begin <= offset && offset <= span.end; }

}  // namespace

class Analysis::State {
 public:
  struct Point {
    FileId file;
    uint32_t offset;
  };

  explicit State(AnalysisOptions given) : options(std::move(given)) {}

  const SourceIndex& index() const { return subject->index(); }

  std::optional<Point> PointOf(const Place& place) const {
    const FileId file = index().Find(place.file);
    if (file == FileId::kNone) return std::nullopt;
    return Point{file, OffsetOf(*index().files[file].source, place.line, place.column)};
  }
  Place PlaceOf(FileId file, Span span) const {
    return file == FileId::kNone ? Place() : ToPublic(index().files[file].source->PlaceOf(span));
  }
  Entity Show(EntityId id) const {
    const holt::Entity& entity = index().entities[id];
    return {Entity::Id{Number(id)}, std::string(entity.name),
            kKindNames[static_cast<size_t>(entity.kind)], PlaceOf(entity.file, entity.span),
            PlaceOf(entity.file, entity.extent)};
  }

  bool IsVisible(const holt::Entity& entity, Point point) const {
    if (entity.kind == Kind::kVariable) {
      return entity.file == point.file && Touches(entity.extent, point.offset) &&
             !Touches(entity.span, point.offset) && entity.name != "_";
    }
    return !subject->is_sequential() ||
           std::pair(entity.file, entity.extent.end) <= std::pair(point.file, point.offset);
  }

  const AnalysisOptions options;
  std::unique_ptr<Subject> subject = MakeLfSubject(options);
};

Analysis::Listing Analysis::Contents(const std::string& path, const AnalysisOptions& options) {
  return IsProlog(path) ? ListAccumulated(path, options) : ListConfiguration(path, options);
}

Analysis::Analysis(AnalysisOptions options) : state_(std::make_unique<State>(std::move(options))) {}
Analysis::Analysis(Analysis&&) noexcept = default;
Analysis& Analysis::operator=(Analysis&&) noexcept = default;
Analysis::~Analysis() = default;

void Analysis::Open(const std::string& path) {
  if (IsProlog(path)) {
    state_->subject = MakePrologSubject(state_->options);
  } else if (!state_->subject->is_sequential()) {
    state_->subject = MakeLfSubject(state_->options);
  }
  state_->subject->Open(path);
}

bool Analysis::Step(size_t bound) {
  const Result<bool> more = Guard([&] { return state_->subject->Step(bound); });
  if (!more.ok() && state_->options.found) state_->options.found({more.problem()});
  return more.ok() && *more;
}

size_t Analysis::bytes_read() const { return state_->subject->bytes_read(); }
void Analysis::Revise() { state_->subject->Revise(); }
void Analysis::Finish() { state_->subject->Finish(); }

Trial Analysis::StepAndRun(size_t most) {
  return TrialOf(Guard([&] { return state_->subject->StepAndRun(most); }));
}

Trial Analysis::Run(std::string text, size_t most) {
  return TrialOf(Guard([&] { return state_->subject->Run(std::move(text), most); }));
}

std::string_view Analysis::Text(const std::string& file) const {
  const FileId id = state_->index().Find(file);
  return id == FileId::kNone ? "" : state_->index().files[id].source->text();
}

std::optional<Entity> Analysis::EntityAt(const Place& place) const {
  const std::optional<State::Point> point = state_->PointOf(place);
  if (!point) return std::nullopt;
  // A name that only ends there counts if no other is there.
  const SourceIndex::Mention* best = nullptr;
  for (const SourceIndex::Mention& mention : state_->index().files[point->file].mentions) {
    if (!Touches(mention.span, point->offset)) continue;
    if (point->offset < mention.span.end) return state_->Show(mention.entity);
    if (best == nullptr) best = &mention;
  }
  return best == nullptr ? std::nullopt : std::optional(state_->Show(best->entity));
}

Result<std::string> Analysis::Describe(Entity::Id entity) const {
  return Guard([&] {
    const EntityId id{Number(entity)};
    if (!state_->index().entities.contains(id)) throw std::invalid_argument("no such entity");
    state_->subject->Rewind();
    const auto& describe = state_->index().entities[id].describe;
    return describe ? describe() : std::string();
  });
}

std::vector<Place> Analysis::Mentions(Entity::Id entity) const {
  const SourceIndex& index = state_->index();
  std::vector<Place> places;
  for (FileId file{}; index.files.contains(file); file = After(file)) {
    std::vector<std::pair<uint32_t, uint32_t>> spans;
    for (const auto& [span, id] : index.files[file].mentions) {
      if (Number(id) == Number(entity)) spans.emplace_back(span.begin, span.end);
    }
    std::ranges::sort(spans);
    spans.erase(std::unique(spans.begin(), spans.end()), spans.end());
    for (const auto& [begin, end] : spans) places.push_back(state_->PlaceOf(file, {begin, end}));
  }
  return places;
}

std::vector<Entity> Analysis::Declarations(const std::string& file) const {
  const SourceIndex& index = state_->index();
  const FileId wanted = index.Find(file);
  // A module that is accumulated twice introduces each private name twice.
  absl::flat_hash_set<std::pair<FileId, uint32_t>> seen;
  std::vector<std::tuple<FileId, uint32_t, EntityId>> found;
  for (EntityId id{}; index.entities.contains(id); id = After(id)) {
    const holt::Entity& entity = index.entities[id];
    if (entity.kind != Kind::kVariable && entity.file != FileId::kNone &&
        (file.empty() || entity.file == wanted) &&
        seen.emplace(entity.file, entity.span.begin).second) {
      found.emplace_back(entity.file, entity.span.begin, id);
    }
  }
  std::ranges::sort(found);
  std::vector<Entity> entities;
  entities.reserve(found.size());
  for (const auto& each : found) entities.push_back(state_->Show(std::get<EntityId>(each)));
  return entities;
}

std::vector<Entity> Analysis::Visible(const Place& place, std::string_view part,
                                      size_t most) const {
  const std::optional<State::Point> point = state_->PointOf(place);
  if (!point) return {};
  const SourceIndex& index = state_->index();
  absl::flat_hash_map<std::string_view, EntityId> by_name;
  for (EntityId id{}; index.entities.contains(id); id = After(id)) {
    const holt::Entity& entity = index.entities[id];
    if (entity.name.find(part) == part.npos || !state_->IsVisible(entity, *point)) continue;
    // A later name hides an earlier one, but the library hides nothing.
    EntityId& chosen = by_name.try_emplace(entity.name, id).first->second;
    if (entity.file != FileId::kNone) chosen = id;
  }
  std::vector<std::tuple<bool, bool, std::string_view, EntityId>> ranked;
  ranked.reserve(by_name.size());
  for (const auto& [name, id] : by_name) {
    ranked.emplace_back(!name.starts_with(part), index.entities[id].kind != Kind::kVariable, name,
                        id);
  }
  std::ranges::sort(ranked);
  std::vector<Entity> entities;
  for (size_t i = 0; i < std::min(most, ranked.size()); ++i) {
    entities.push_back(state_->Show(std::get<EntityId>(ranked[i])));
  }
  return entities;
}

std::optional<Place> Analysis::QueryAt(const Place& place) const {
  const std::optional<State::Point> point = state_->PointOf(place);
  if (!point) return std::nullopt;
  for (const Span span : state_->index().files[point->file].queries) {
    if (span.begin <= point->offset && point->offset < span.end)
      return state_->PlaceOf(point->file, span);
  }
  return std::nullopt;
}

}  // namespace holt::api
