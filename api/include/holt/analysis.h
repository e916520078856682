// Checks a program for an editor: it goes on after an error, and knows what each name means.
//
//   holt::api::Analysis analysis({.found = [](const Finding& finding) { ... }});
//   for (const std::string& file : holt::api::Analysis::Contents("sources.cfg", {}).files) {
//     analysis.Open(file);
//     while (analysis.Step()) {}
//   }
//
// No program that it runs can open a file, read standard input or run a command. A Place that is
// passed in needs only its file, line and column.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "holt/limits.h"
#include "holt/query.h"
#include "holt/result.h"

namespace holt::api {

struct Finding {
  Problem problem;
  bool is_error = true;  // `holt check` would refuse the program for it.
  // For the missing cases of a proof: a clause for each, one a line, and where to insert them.
  std::string fix;
  Place fix_place;
};

// None of its functions may call the analysis.
struct AnalysisOptions {
  // The unsaved text of a path, if it has any. It is asked before each file is read.
  std::function<std::optional<std::string>(const std::string& path)> unsaved;
  std::vector<std::string> search_path;  // As in FileAccess.
  Limits limits;                         // For each LF declaration, λProlog load, and answer.
  std::function<void(const Finding&)> found;
  std::function<void()> progress;  // A few times a second during long work.
};

// Something that has a name.
struct Entity {
  enum class Id : uint32_t {};

  Id id{};
  std::string name;
  // "type", "predicate", "constant", "variable", "block", "macro", "nonterminal" or "token".
  std::string_view kind;
  Place place;   // Of the name where it is introduced; none for the library's.
  Place extent;  // Of the declaration around that.
};

// The first few answers of a query, or the first few trees of a text.
struct Trial {
  std::vector<Answer> answers;  // A tree is the binding of the name "tree".
  bool is_complete = false;     // There are no others.
  std::string output;           // The start of what the program printed.
  std::optional<Problem> problem;
};

class Analysis {
 public:
  struct Listing {
    std::vector<std::string> files;
    std::vector<Finding> findings;  // In a `.cfg`.
  };
  // Of a `.cfg`: the LF files that it lists, however deeply, in order. Of λProlog in Elpi's
  // dialect, or of a grammar: the file, and those that it accumulates.
  static Listing Contents(const std::string& path, const AnalysisOptions& options);

  explicit Analysis(AnalysisOptions options);
  Analysis(Analysis&&) noexcept;
  Analysis& operator=(Analysis&&) noexcept;
  ~Analysis();

  // Starts on the next file. One that ends in `.elpi`, `.mod`, `.sig` or `.grammar` is a whole
  // program. Any other is LF, and continues the LF before it; its variables are indexed only if it
  // is unsaved.
  void Open(const std::string& path);
  // Checks the next LF declaration, or a whole program, unless that would take bytes_read() past
  // `bound`. False if it did not, or if the open file has ended. `%solve` runs, but no other query.
  bool Step(size_t bound = SIZE_MAX);
  // All that was found so far depends on only this many bytes of the Text of the open file.
  size_t bytes_read() const;
  // Reads the open LF file again, and goes on in it from where it was. Requires that its first
  // bytes_read() bytes are the same.
  void Revise();
  // After the last file. If there was no error, warns of what was read but not verified.
  void Finish();

  // What is known so far. In a process that `progress` has forked, these may be called at once.
  //
  // A file that was read, as UTF-8 with "\n" at the ends of lines; or else nothing.
  std::string_view Text(const std::string& file) const;
  std::optional<Entity> EntityAt(const Place& place) const;
  // Its declaration as reconstructed, with any mode. Empty if nothing is known.
  Result<std::string> Describe(Entity::Id entity) const;
  // In the order of the files, and with the place that introduces it.
  std::vector<Place> Mentions(Entity::Id entity) const;
  // What `file` introduces, other than variables. The name "" stands for all files.
  std::vector<Entity> Declarations(const std::string& file) const;
  // What a name at `place` could mean, if it has `part` in it. Those that start with `part` come
  // first, and variables first among them.
  std::vector<Entity> Visible(const Place& place, std::string_view part, size_t most) const;
  // The place of the query that is written at `place`.
  std::optional<Place> QueryAt(const Place& place) const;

  // These two refuse to run a program of which an error has left out a part.
  //
  // As Step, but it runs the next declaration, which must be a query.
  Trial StepAndRun(size_t most);
  // Runs a goal against what was read so far; or for a grammar, parses a text.
  Trial Run(std::string text, size_t most);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace holt::api
