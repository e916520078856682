// What each name in the text of a program stands for.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "support/ids.h"
#include "support/source.h"
#include "support/utf8.h"

namespace holt {

enum class EntityId : uint32_t {};
// In the order in which files were first seen.
enum class FileId : uint32_t { kNone = UINT32_MAX };

// Something that has a name.
struct Entity {
  enum class Kind : uint8_t {
    kType,
    kPredicate,
    kConstant,
    kVariable,
    kBlock,
    kMacro,
    kNonterminal,
    kToken,
  };

  std::string_view name;
  Kind kind = Kind::kConstant;
  FileId file = FileId::kNone;  // kNone if no file introduces it.
  Span span;                    // Of the name, where it is introduced.
  Span extent;                  // Of the declaration around that; a variable's scope ends with it.
  // Its declaration, in the syntax of the language. May be empty, and may throw Error.
  std::function<std::string()> describe;
};

// It points into the files and the front end that filled it. If a stretch of text has several
// mentions, the first counts.
class SourceIndex {
 public:
  struct Mention {
    Span span;
    EntityId entity;
  };
  struct File {
    const SourceFile* source = nullptr;
    std::vector<Mention> mentions;
    std::vector<Span> queries;
  };

  // A file is known by its name, and `source` is its text from now on.
  FileId Add(const SourceFile& source) {
    const auto [entry, is_new] = ids_.try_emplace(source.name(), files.next_id());
    files.Reach(entry->second).source = &source;
    return entry->second;
  }
  FileId Find(const std::string& name) const {
    const auto entry = ids_.find(name);
    return entry == ids_.end() ? FileId::kNone : entry->second;
  }
  // Mentions it too, where it is introduced.
  EntityId Add(Entity entity) {
    const EntityId id = entities.next_id();
    if (entity.file != FileId::kNone) Mark(entity.file, entity.span, id);
    entities.push_back(std::move(entity));
    return id;
  }
  void Mark(FileId file, Span span, EntityId entity) {
    files[file].mentions.push_back({span, entity});
  }
  // For a name that is in no file.
  std::string_view Keep(std::string name) { return names_.emplace_back(std::move(name)); }

  IdVector<FileId, File> files;
  IdVector<EntityId, Entity, std::deque<Entity>> entities;

 private:
  absl::flat_hash_map<std::string, FileId> ids_;
  std::deque<std::string> names_;
};

// The offset of a line and a column, as a Place counts them; at most that of the line's end.
inline uint32_t OffsetOf(const SourceFile& file, uint32_t line, uint32_t column) {
  const std::string_view text = file.text();
  size_t start = 0;
  for (; line > 1; --line) {
    const size_t end = text.find('\n', start);
    if (end == text.npos) return text.size();
    start = end + 1;
  }
  const std::string_view rest = text.substr(start, text.find('\n', start) - start);
  return start + FirstCodePoints(rest, column > 0 ? column - 1 : 0).size();
}

}  // namespace holt
