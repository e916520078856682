// The constants of a program. A name may have several, which the type checker tells apart.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "engine/program.h"
#include "lprolog/library/library.h"
#include "lprolog/types/type_table.h"
#include "lprolog/types/types.h"

namespace holt::lprolog {

class Runtime;

struct Constant {
  enum class Origin : uint8_t {
    kPrimitive,  // The machine or a C++ function runs it, so it takes no clauses.
    kLibrary,
    kUser,
    kUndeclared,  // `type` is inferred from its uses, and has no parameters.
  };
  Origin origin = Origin::kUser;
  Symbol symbol = Symbol::kNone;
  std::string_view name;
  Location at;  // Of the declaration, or else of the first use.
  Type* type = nullptr;
  uint32_t parameter_count = 0;
  bool predicate = false;   // Declared as one.
  bool functional = false;  // Declared as a `func`.
  bool inferred = false;    // Undeclared, and used where types count.
  bool hidden = false;      // No query can name it.
  uint32_t implicit = 0;    // The arguments that lprolog/teyjus/implicit.h puts first.
  uint64_t inputs = 0;      // As in PredicateTraits.
  std::span<const uint32_t> index;

  bool is_input(size_t position) const { return position < 64 && (inputs >> position & 1) != 0; }
  bool is_standard() const { return origin <= Origin::kLibrary; }
};

struct Name {
  std::string_view text;
  Constant* standard = nullptr;  // The library's.
  bool standard_hidden = false;  // From the user, who has a predicate in its place.
  bool has_clauses = false;      // Among the user's, at top level.
  std::vector<Constant*> own;
};

class Signature {
 public:
  Signature(Workspace& workspace, Program& program, Runtime& runtime);

  Types& types() { return types_; }
  TypeTable& type_table() { return type_table_; }
  SymbolTable& symbols() { return program_.symbols(); }

  // Loads the library's constant of that name, if there is one. The result never moves.
  Name& Lookup(std::string_view text);
  // Null if it has not been looked up.
  Name* Mentioned(std::string_view text) const {
    const auto found = names_by_text_.find(text);
    return found == names_by_text_.end() ? nullptr : found->second;
  }
  Constant* Standard(std::string_view text) { return Lookup(text).standard; }
  void LoadLibrary();
  // The constants that `name` may mean, the user's first.
  static absl::InlinedVector<Constant*, 2> Candidates(const Name& name, Author author);

  // Throws Error(kType) if it conflicts with an earlier declaration. Returns null if it declares
  // nothing of the user's.
  Constant* Declare(const Declaration& declaration);
  // Lets an undeclared predicate that has clauses keep a name that the library has since taken.
  void YieldNewNames();
  // Makes a kUndeclared constant for a name that has no candidates.
  Constant* Invent(Name& name);

  // The clauses of the library's constants that were loaded and are not yet compiled.
  std::vector<Declaration>& library_clauses() { return library_clauses_; }
  // In the order they were made.
  const std::vector<Constant*>& user_constants() const { return user_constants_; }
  // Forgets the kUndeclared among the user's constants from `start` on.
  void DropUndeclared(size_t start);

  std::vector<std::string> Names() const;
  std::vector<std::string> LibraryNames() const { return library_.Names(); }
  // With its attributes and full stop.
  std::string Describe(const Constant& constant) const;

 private:
  Constant Build(const Declaration& declaration, Author author);
  Constant* DeclareOnce(Name& name, const Constant& constant, const Declaration& declaration);
  Constant* Add(Name& name, const Constant& constant);
  void SetTraits(Constant& constant, const Declaration& declaration);
  Constant* LoadStandard(std::string_view text);
  bool Restates(Name& name, const Constant& constant, const Attributes& attributes);

  const bool teyjus_;
  Pool& pool_;
  Program& program_;
  Runtime& runtime_;
  Types types_;
  Library library_;
  TypeTable type_table_;
  std::deque<Name> names_;
  absl::flat_hash_map<std::string_view, Name*> names_by_text_;
  std::vector<Constant*> user_constants_;
  std::vector<Declaration> library_clauses_;
};

}  // namespace holt::lprolog
