// A logic program, and the way to ask it questions.
//
//   holt::api::Engine engine(holt::api::Language::kLf);
//   if (auto loaded = engine.LoadFile("graph.elf"); !loaded.ok()) return Show(loaded.problem());
//   auto query = engine.Ask("reach a X");
//
// Engines share nothing, so each may run on its own thread. One engine and its queries are used by
// one thread at a time, except for Cancel.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "holt/limits.h"
#include "holt/query.h"
#include "holt/result.h"
#include "holt/term.h"

namespace holt::api {

std::string_view Version();

enum class Language {
  kLf,
  // Elpi's dialect, unless the first files that are loaded are `.mod` files that only Teyjus's
  // fits.
  kLambdaProlog,
  kElpi,
  kTeyjus,
};

// By the file's extension.
std::optional<Language> LanguageOf(std::string_view path);

// What to do with LF's %worlds, %total and the like.
enum class Metatheory {
  kWarn,    // Verify them. One that fails is a warning, and counts as not verified.
  kRefuse,  // Verify them. One that fails is a problem.
  kSkip,    // Read them, and count them as not verified.
};

// Twelf's parameters. Other languages ignore them.
struct LfOptions {
  // Of a declaration, for Describe and Signature.
  enum class Layout {
    kWithDirectives,  // As kQuantified, with its %abbrev, mode, fixity and tabling.
    kQuantified,      // `c : {N:nat} p N -> q N.`
    kPlain,           // `c : p N -> q N.`
    kProgram,         // `c : q N <- p N.`
  };

  bool unsafe = true;  // If false, %trustme, %assert and %thaw are problems.
  // Each declaration goes to Listener::output once it is accepted: a constant as reconstructed, and
  // a directive as written.
  bool echo = false;
  Layout layout = Layout::kWithDirectives;
  // These three apply to declarations and answers.
  bool implicit = false;           // Shows implicit arguments.
  std::optional<uint64_t> depth;   // A subterm that is this deep is shown as `%%`.
  std::optional<uint64_t> length;  // The arguments after this many are shown as `...`.
};

// Any of these may be empty. They must not call the engine, except for Cancel.
struct Listener {
  std::function<void(const Problem&)> warning;
  std::function<void(std::string_view)> output;  // The program's own printing.
  // A few times a second during long work. The statistics are zero outside a search.
  std::function<void(const Statistics&)> progress;
  // What the program writes to `std_err`. If this is empty, it goes to `output`.
  std::function<void(std::string_view)> error_output;
};

// What a λProlog program may reach outside the engine.
struct FileAccess {
  // If false, it is a problem for a program to accumulate or open a file, to read standard input or
  // the environment, or to run a command. LoadFile still reads the one file that it is given.
  bool allowed = true;
  // The folders to look in for a file that is not beside the one that accumulates it.
  std::vector<std::string> search_path;
};

// A clause as a term. In LF it declares a constant whose type is `formula`.
struct Fact {
  Term formula;
  std::string name = {};  // Of the constant, or the clause's `:name`. LF makes one up if need be.
};

class Session;

// After a problem an engine is still usable: it keeps what was declared before the problem, and no
// table of a query that the problem ended. A problem in loading drops the rest of its open files.
class Engine {
 public:
  explicit Engine(Language language, Listener listener = {});
  Engine(Engine&&) = default;
  Engine& operator=(Engine&&) = default;

  // Also forgets a Cancel that has had no effect yet.
  void SetLimits(const Limits& limits);
  // For the declarations loaded from now on. The default is kWarn.
  void SetMetatheory(Metatheory metatheory);
  void SetLfOptions(const LfOptions& options);
  // From now on. So a trusted program can be loaded first, and access be forbidden then.
  void SetFileAccess(const FileAccess& access);
  // Ends the call in progress, or else the next one, with a limit. Safe from any thread and from a
  // signal handler.
  void Cancel();

  // Load declarations, and skip the queries among them other than `%solve`. `name` stands for the
  // file in problems, and files that the text names are found beside it. The path "-" is
  // standard input.
  Status LoadFile(const std::string& path);
  Status LoadText(std::string text, std::string name = "<text>");

  // To run the queries of files as well, open the files and call NextQuery until it has none.
  Status OpenFile(const std::string& path);
  Status OpenText(std::string text, std::string name = "<text>");
  // Loads declarations up to the next query of the open files.
  Result<std::optional<Query>> NextQuery(const QueryOptions& options = {});
  // Forgets the rest of the open LF files, as is wanted when a limit has ended one of their
  // queries.
  void DropFiles();

  // Reads a goal, after loading the rest of any open files. The search starts at Query::Next.
  // Each of `values` takes the place of the goal's variable of that name.
  Result<Query> Ask(std::string goal, const QueryOptions& options = {},
                    const std::map<std::string, Term>& values = {});
  // Loads the rest of any open files, and then these as if each were a line of the file "<facts>".
  Status AddFacts(const std::vector<Fact>& facts);

  // Closes the open query, and frees the tables that earlier queries have kept.
  Status DropTables();

  Result<std::vector<std::string>> Names();
  // The declaration of `name`; a problem if it has none.
  Result<std::string> Describe(std::string_view name);
  // All the declarations, reconstructed.
  Result<std::string> Signature();
  // Counts the declarations that were read but not verified, if there are any.
  Result<std::optional<Problem>> Unverified();

 private:
  friend struct Internals;

  std::shared_ptr<Session> session_;
};

}  // namespace holt::api
