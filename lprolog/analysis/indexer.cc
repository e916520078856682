#include "lprolog/analysis/indexer.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "lprolog/teyjus/vocabulary.h"
#include "lprolog/types/type_printer.h"

namespace holt::lprolog {
namespace {

using Kind = Entity::Kind;

class Indexer {
 public:
  Indexer(Signature& signature, SourceIndex& index) : signature_(signature), index_(index) {}

  void Enter(const ResolvedProgram& program, std::span<const Occurrence> occurrences) {
    for (const auto& [declaration, formula] : program.clauses) {
      const Location at = declaration->at;
      if (at.file != nullptr) clauses_[{at.file, at.span.begin}] = at.span;
    }
    for (const Declaration& type : program.types) Introduce(type, TypeNamed(type.name));
    for (const Declaration& declaration : program.constants) {
      const auto candidates =
          Signature::Candidates(signature_.Lookup(declaration.name), Author::kUser);
      const auto own = std::ranges::find_if(candidates, [&](const Constant* constant) {
        return constant->at.file == declaration.at.file &&
               constant->at.span.begin == declaration.at.span.begin;
      });
      if (!candidates.empty()) {
        Introduce(declaration, EntityOf(own != candidates.end() ? **own : *candidates[0]));
      }
    }
    for (const Occurrence& occurrence : occurrences) Enter(occurrence);
    EnterLibrary();
  }

 private:
  EntityId TypeNamed(std::string_view name) {
    const auto [entry, is_new] = types_.try_emplace(name, index_.entities.next_id());
    if (is_new) {
      index_.Add(
          {.name = WrittenName(name),
           .kind = Kind::kType,
           .describe = [&table = signature_.type_table(), name] { return table.Describe(name); }});
    }
    return entry->second;
  }

  // `make` gives the entity for `object`, if it has none yet.
  template <typename Make>
  EntityId Find(const void* object, Make make) {
    const auto [entry, is_new] = objects_.try_emplace(object, index_.entities.next_id());
    if (is_new) index_.Add(make());
    return entry->second;
  }

  EntityId EntityOf(const Constant& constant) {
    return Find(&constant, [&] {
      const bool is_predicate = constant.predicate || ResultOf(constant.type)->is_prop();
      Entity entity = {constant.name, is_predicate ? Kind::kPredicate : Kind::kConstant};
      if (constant.origin != Constant::Origin::kUndeclared || constant.inferred) {
        entity.describe = [&signature = signature_, &constant] {
          return signature.Describe(constant);
        };
      }
      return entity;
    });
  }

  // The first place that introduces an entity is its own.
  void Mark(const SourceFile& source, Span span, EntityId id, std::optional<Span> extent) {
    const FileId file = index_.Add(source);
    index_.Mark(file, span, id);
    Entity& entity = index_.entities[id];
    if (!extent || entity.file != FileId::kNone) return;
    entity.file = file;
    entity.span = span;
    entity.extent = *extent;
  }

  void Introduce(const Declaration& declaration, EntityId id) {
    const Location at = declaration.at;
    if (at.file == nullptr) return;
    // In a namespace only the end of the name is written.
    const std::string_view text =
        at.file->text().substr(at.span.begin, at.span.end - at.span.begin);
    const std::string_view name = WrittenName(declaration.name);
    const std::optional<Span> span = name.ends_with(text) ? at.span : SpanOfName(at, name);
    if (span) Mark(*at.file, *span, id, span);
  }

  Span ClauseAround(const SourceFile& file, Span span) const {
    auto next = clauses_.upper_bound({&file, span.begin});
    if (next == clauses_.begin()) return span;
    const auto& [start, clause] = *--next;
    return start.first == &file && clause.end >= span.end ? clause : span;
  }

  void Enter(const Occurrence& occurrence) {
    const std::string_view name = WrittenName(occurrence.written);
    const std::optional<Span> span = SpanOfName(occurrence.at, name, occurrence.is_whole);
    if (!span) return;
    const SourceFile& file = *occurrence.at.file;
    if (const Variable* variable = occurrence.variable) {
      const EntityId id = Find(variable, [&] {
        Entity entity = {name, Kind::kVariable};
        if (Type* type = variable->type) {
          entity.describe = [name, type] {
            return std::string(name) + " : " + TypePrinter().Show(type);
          };
        }
        return entity;
      });
      Mark(file, *span, id, ClauseAround(file, *span));
    } else if (occurrence.macro != nullptr) {
      Mark(file, *span, Find(occurrence.macro, [&] { return Entity{name, Kind::kMacro}; }), span);
    } else if (occurrence.constant == nullptr) {
      Mark(file, *span, TypeNamed(occurrence.type), std::nullopt);
    } else if (const Constant* constant = Chosen(occurrence)) {
      // A predicate with no declaration is introduced by its first clause.
      const Span clause = ClauseAround(file, *span);
      const bool introduces = constant->origin == Constant::Origin::kUndeclared &&
                              clauses_.contains({&file, span->begin});
      Mark(file, *span, EntityOf(*constant), introduces ? std::optional(clause) : std::nullopt);
    }
  }

  // The node may have been copied before it was checked, as in a macro, or rewritten since.
  static const Constant* Chosen(const Occurrence& occurrence) {
    const auto candidates = Signature::Candidates(*occurrence.constant, Author::kUser);
    const Node& node = *occurrence.node;
    if (node.kind == Node::Kind::kConstant && std::ranges::count(candidates, node.constant) > 0) {
      return node.constant;
    }
    return candidates.empty() ? nullptr : candidates[0];
  }

  // Most of these are not loaded until they are described.
  void EnterLibrary() {
    for (const std::string& name : signature_.LibraryNames()) {
      const Name* known = signature_.Mentioned(name);
      if (known != nullptr && (known->standard_hidden || objects_.contains(known->standard)))
        continue;
      index_.Add({.name = index_.Keep(name),
                  .kind = Kind::kPredicate,
                  .describe = [&signature = signature_, name] {
                    const Constant* constant = signature.Standard(name);
                    return constant != nullptr ? signature.Describe(*constant) : "";
                  }});
    }
  }

  Signature& signature_;
  SourceIndex& index_;
  std::map<std::pair<const SourceFile*, uint32_t>, Span> clauses_;  // By their starts.
  absl::flat_hash_map<std::string_view, EntityId> types_;
  absl::flat_hash_map<const void*, EntityId> objects_;  // Constants, variables and macros.
};

}  // namespace

std::optional<Span> SpanOfName(Location at, std::string_view name, bool is_whole) {
  if (at.file == nullptr || name.empty()) return std::nullopt;
  const std::string_view text = at.file->text().substr(at.span.begin, at.span.end - at.span.begin);
  const size_t start = std::min(text.find_first_not_of("( \t\n"), text.size());
  if (!text.substr(start).starts_with(name)) return std::nullopt;
  const std::string_view rest = text.substr(start + name.size());
  if (is_whole ? rest.find_first_not_of(") \t\n") != rest.npos
               : !rest.empty() && absl::ascii_isalnum(rest[0])) {
    return std::nullopt;
  }
  const auto begin = static_cast<uint32_t>(at.span.begin + start);
  return Span{begin, static_cast<uint32_t>(begin + name.size())};
}

void IndexNames(const ResolvedProgram& program, std::span<const Occurrence> occurrences,
                Signature& signature, SourceIndex& index) {
  Indexer(signature, index).Enter(program, occurrences);
}

}  // namespace holt::lprolog
