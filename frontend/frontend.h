// What api/ asks of a language. A front end fills a Program and states queries; api/ runs them.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/program.h"
#include "frontend/data.h"
#include "frontend/lf_options.h"
#include "support/diagnostic.h"
#include "support/source.h"
#include "table/search.h"
#include "table/witness.h"

namespace holt {

// Takes what a front end has to say short of an error, which is thrown.
class Reporter {
 public:
  virtual ~Reporter() = default;
  virtual void Warn(const Diagnostic& warning) = 0;
  // An error in a theorem, under MetatheoryPolicy::kWarn.
  virtual void Refute(const Diagnostic& failure) { Warn(failure); }
  // A program's own printing.
  virtual void Output(std::string_view text) = 0;
  // What it writes to its standard error.
  virtual void ErrorOutput(std::string_view text) { Output(text); }
};

// Gives the text of a path, or throws as SourceFile::Read does.
using ReadSource = std::function<SourceFile(const std::string& path)>;

// The files that a program may name.
struct FileAccess {
  bool allowed = true;
  // The folders to look in for a file that is not beside the one that names it.
  std::vector<std::string> search_path;
  ReadSource read = SourceFile::Read;  // For those that it accumulates.
};

// What a declaration that states a theorem does if it fails, or that none is checked.
enum class MetatheoryPolicy { kWarn, kRefuse, kSkip };

enum class QueryKind { kQuery, kQueryTabled, kSolve, kGoal };

struct QueryPlan {
  QueryKind kind = QueryKind::kGoal;
  Place place;
  Goal goal;
  Strategy strategy = Strategy::kTabled;
  std::optional<uint32_t> stages;
  std::optional<uint64_t> answer_bound;  // The search stops at this many; 0 skips it.
  bool names_proof = false;              // As in `D : goal`, or `%solve`.
  // An answer counts even if its postponed equations are found to have no solution, as in Teyjus.
  bool counts_refuted = false;
  // If set, Print can show the bindings more as the user wrote them when it has a witness, even
  // where no proof is shown. That is worth recording one for this many steps of the search.
  std::optional<uint64_t> witness_budget;
};

struct PrintedBinding {
  std::string name;
  std::string term;
  Term value;  // The stored term that was printed; null for a proof.
};

struct PrintedAnswer {
  std::vector<PrintedBinding> bindings;
  std::optional<PrintedBinding> proof;
  std::vector<std::string> definitions;  // Shared subproofs that the proof cites, in order.
  std::vector<std::string> constraints;
};

// An answer whose proof a type checker has accepted, unless the solution has constraints.
struct CheckedAnswer {
  Solution solution;
  std::string statement;  // What was proved, with a quantifier for each variable left free.
};

class Query {
 public:
  virtual ~Query() = default;
  virtual const QueryPlan& plan() const = 0;

  // Called while the Search lives. `with_proof` requires a witness. For kSolve this is always
  // called, with both.
  virtual PrintedAnswer Print(const Solution& solution, const Witness* witness,
                              bool with_proof) = 0;
  // Type-checks the proof that `witness` stands for. Throws Error(kCertificate) unless it proves
  // `claim`. Returns nothing in a language without proof terms, where a replay is all the evidence.
  virtual std::optional<CheckedAnswer> Check(const Witness& /*witness*/,
                                             const Solution& /*claim*/) {
    return std::nullopt;
  }
  // The goal, with the user's names for its variables. Nothing in a language whose files hold no
  // queries.
  virtual std::optional<std::string> Statement() { return std::nullopt; }
  // Called once the Search is gone, unless an error ended it or the caller left early. Checks the
  // number of answers, and lets `%solve` define its constants. May throw Error.
  virtual void Finish(uint64_t answers) = 0;
};

// After an Error, a front end holds what was declared before it, and drops the rest of its files.
class Frontend {
 public:
  virtual ~Frontend() = default;

  // Adds a file to those that Load will read, in order.
  virtual void Open(SourceFile source) = 0;
  // Reads declarations up to the next query in the open files, or returns null at their end.
  virtual std::unique_ptr<Query> Load() = 0;
  // A goal given outside any file, with or without a final full stop.
  std::unique_ptr<Query> ReadQuery(SourceFile text) { return ReadQueryWith(std::move(text), {}); }
  // The same, with `values` for some of its variables. Each must be one, or RefuseUnused throws.
  virtual std::unique_ptr<Query> ReadQueryWith(SourceFile text,
                                               std::span<const GivenValue> values) = 0;
  // Adds each as a clause. `shown` is the text that errors point into. Requires no open file.
  virtual void AddFacts(SourceFile shown, std::span<const GivenFact> facts) = 0;
  // How many leading arguments of a constant, in a stored term, are not written.
  virtual size_t ImplicitArity(Symbol /*constant*/) const { return 0; }

  // The declared names, for completion.
  virtual std::vector<std::string> Names() const = 0;
  // The declaration of `name`, as the language writes it.
  virtual std::optional<std::string> Describe(std::string_view name) const = 0;
  // All the user's declarations, reconstructed.
  virtual std::string PrintSignature() const = 0;
  // Where a clause of the program was written.
  virtual Place PlaceOf(ClauseId clause) const = 0;
  // A digest of the declarations so far, which binds a certificate to them. Nothing in a language
  // whose answers rest on the clauses of the program alone.
  virtual std::optional<uint64_t> Fingerprint() { return std::nullopt; }
  // For the declarations read from now on, in a language that has theorems.
  virtual void SetMetatheory(MetatheoryPolicy /*policy*/) {}
  virtual void SetLfOptions(const LfOptions& /*options*/) {}
  // Forgets what Load has not read yet, in a language whose files hold queries.
  virtual void DropFiles() {}
  // From now on, in a language whose programs name files.
  virtual void SetFileAccess(const FileAccess& /*access*/) {}
  // One line that counts what was read but not verified, placed at the first of them.
  virtual std::optional<Diagnostic> Unverified() const = 0;
};

}  // namespace holt
