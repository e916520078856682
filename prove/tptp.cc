#include "prove/tptp.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "prove/lexer.h"
#include "prove/reader.h"
#include "support/check.h"
#include "support/diagnostic.h"
#include "support/escape.h"
#include "support/stack.h"

namespace holt::prove {
namespace {

namespace fs = std::filesystem;
using enum TokenKind;

enum class Role { kAxiom, kConjecture, kType };

constexpr size_t kLongestName = 40;  // In a message.

// Stops before the `)` that ends an annotated formula, or with `at_comma` before its next part.
void SkipBalanced(Lexer& lexer, bool at_comma = false) {
  for (size_t depth = 0;; lexer.Advance()) {
    const TokenKind kind = lexer.token().kind;
    if (kind == kEnd || (kind == kPeriod && lexer.IsBeforeBlank())) lexer.Expected("`)`");
    if (depth == 0 && (kind == kClose || (at_comma && kind == kComma))) return;
    if (kind == kOpen || lexer.text() == "[") ++depth;
    if (kind == kClose || (lexer.text() == "]" && depth > 0)) --depth;
  }
}

std::string ReadName(Lexer& lexer, std::string_view what) {
  if (lexer.token().kind != kWord && lexer.token().kind != kQuoted) lexer.Expected(what);
  std::string name(lexer.name());
  lexer.Advance();
  return name;
}

Dialect ReadLanguage(Lexer& lexer) {
  if (lexer.Accept("fof") || lexer.Accept("cnf")) return Dialect::kUntyped;
  if (lexer.Accept("tff") || lexer.Accept("thf") || lexer.Accept("tcf")) return Dialect::kTyped;
  if (lexer.text() == "tpi") lexer.Refuse(ErrorCode::kUnsupported, "`tpi` is not supported");
  lexer.Expected("`fof`, `cnf`, `tff`, `thf` or `include`");
}

Role ReadRole(Lexer& lexer) {
  constexpr std::string_view kAssumed[] = {"axiom",      "hypothesis", "definition",
                                           "assumption", "lemma",      "theorem",
                                           "corollary",  "plain",      "negated_conjecture"};
  constexpr std::string_view kUnsupported[] = {"question",    "logic",         "interpretation",
                                               "fi_functors", "fi_predicates", "fi_domain"};
  const std::string_view word = lexer.text();
  if (std::ranges::count(kUnsupported, word) > 0) {
    lexer.Refuse(ErrorCode::kUnsupported,
                 absl::StrCat("the role `", std::string(word), "` is not supported"));
  }
  const Role role = word == "conjecture" ? Role::kConjecture
                    : word == "type"     ? Role::kType
                                         : Role::kAxiom;
  if (role == Role::kAxiom && std::ranges::count(kAssumed, word) == 0) {
    lexer.Expected("a role such as `axiom` or `conjecture`");
  }
  lexer.Advance();
  if (lexer.Accept("-")) SkipBalanced(lexer, true);  // A subrole, as in `axiom-local`.
  return role;
}

size_t SkipOpenings(Lexer& lexer) {
  size_t count = 0;
  while (lexer.Accept("(")) ++count;
  return count;
}

// Reads a type, with any `)` that close the `open` parentheses before it. Any type but $o is only
// skipped, since a problem may declare symbols that it does not use.
Sort ReadType(Lexer& lexer, size_t open) {
  open += SkipOpenings(lexer);
  const auto at_end = [&] { return lexer.token().kind == kClose || lexer.token().kind == kComma; };
  if (at_end()) lexer.Expected("a type");
  bool is_boolean = lexer.Accept("$o") || lexer.Accept("$oType");
  for (;; --open) {
    is_boolean &= at_end();
    SkipBalanced(lexer, true);
    if (open == 0) return is_boolean ? Sort::kBoolean : Sort::kOther;
    lexer.Skip(kClose, "`)`");
  }
}

// The first of the places where `name` exists. Throws Error(kFile) if there is none.
std::string FindInclude(const std::string& name, const SourceFile& includer) {
  std::vector<fs::path> places = {fs::path(includer.name()).parent_path() / name};
  const char* root = std::getenv("TPTP");
  const bool has_root = root != nullptr && *root != '\0';
  if (has_root) places.push_back(fs::path(root) / name);
  for (const fs::path& place : places) {
    std::error_code ignored;
    // The path "-" would be standard input.
    if (fs::exists(place, ignored)) return place == "-" ? "./-" : place.string();
  }
  throw Error(ErrorCode::kFile,
              absl::StrCat("cannot find '", name, "' beside ", includer.name(),
                           has_root ? absl::StrCat(" or in ", root) : ", and TPTP is not set"));
}

FormulaId Conjoin(Formulas& formulas, const std::vector<FormulaId>& members) {
  HOLT_ASSERT(!members.empty());
  FormulaId all = members.back();
  for (size_t i = members.size() - 1; i-- > 0;) {
    all = formulas.Binary(Connective::kAnd, members[i], all);
  }
  return all;
}

class ProblemReader {
 public:
  explicit ProblemReader(Limits& limits) : limits_(limits) {}

  Problem Read(const SourceFile& source) {
    ReadFile(source, std::nullopt);
    Formulas& formulas = problem_.formulas;
    problem_.has_conjecture = !conjectures_.empty();
    if (problem_.has_conjecture) problem_.goal = Conjoin(formulas, conjectures_);
    if (!axioms_.empty()) {
      problem_.goal = formulas.Implies(Conjoin(formulas, axioms_), problem_.goal);
    }
    return std::move(problem_);
  }

 private:
  struct Selected {
    Span span;  // In the file that selects it.
    bool is_found = false;
  };
  // The formulas that an include names, or none if it takes them all.
  using Selection = std::optional<std::map<std::string, Selected>>;
  struct OpenFile {
    std::string path;
    Selection selection;
  };

  // Returns `selection`, with what was found marked.
  Selection ReadFile(const SourceFile& source, Selection selection) {
    if (StackIsLow()) return OnFreshStack([&] { return ReadFile(source, std::move(selection)); });
    Lexer lexer(source, limits_);
    // An included file may be empty. An empty problem is more likely a slip than a question.
    if (open_.empty() && lexer.token().kind == kEnd) lexer.Expected("`fof`");
    open_.push_back({source.name(), std::move(selection)});
    while (lexer.token().kind != kEnd) {
      lexer.Accept("include") ? ReadInclude(lexer, source) : ReadAnnotatedFormula(lexer);
    }
    selection = std::move(open_.back().selection);
    open_.pop_back();
    return selection;
  }

  // A formula that is not selected is skipped, so it need not be propositional.
  void ReadAnnotatedFormula(Lexer& lexer) {
    const Dialect dialect = ReadLanguage(lexer);
    lexer.Skip(kOpen, "`(`");
    if (Select(ReadName(lexer, "the formula's name"))) {
      lexer.Skip(kComma, "`,`");
      const Role role = ReadRole(lexer);
      lexer.Skip(kComma, "`,`");
      if (role == Role::kType) {
        ReadDeclaration(lexer);
      } else {
        (role == Role::kConjecture ? conjectures_ : axioms_)
            .push_back(ReadSubformula(lexer, dialect, sorts_, problem_.formulas));
      }
    }
    if (lexer.token().kind == kComma) SkipBalanced(lexer);
    lexer.Skip(kClose, "a connective or `)`");
    lexer.Skip(kPeriod, "`.`");
  }

  // Whether each include on the way to this file, innermost first, lets the formula through.
  bool Select(const std::string& name) {
    for (auto file = open_.rbegin(); file != open_.rend(); ++file) {
      Selection& selection = file->selection;
      if (!selection) continue;
      const auto entry = selection->find(name);
      if (entry == selection->end()) return false;
      entry->second.is_found = true;
    }
    return true;
  }

  void ReadDeclaration(Lexer& lexer) {
    const size_t open = SkipOpenings(lexer);
    const Span span = lexer.token().span;
    std::string symbol = ReadName(lexer, "the symbol to declare");
    if (lexer.text() == "<") lexer.Refuse(ErrorCode::kUnsupported, "subtypes are not supported");
    if (!lexer.Accept(":")) lexer.Expected("`:`");
    const Sort sort = ReadType(lexer, open);
    if (sorts_.try_emplace(std::move(symbol), sort).first->second != sort) {
      throw Error(ErrorCode::kType, "this symbol already has another type", lexer.PlaceOf(span));
    }
  }

  static Selection ReadSelection(Lexer& lexer) {
    if (!lexer.Accept(",") || lexer.Accept("*")) return std::nullopt;
    if (!lexer.Accept("[")) lexer.Expected("a list of names");
    Selection::value_type names;
    do {
      const Span span = lexer.token().span;
      names.try_emplace(ReadName(lexer, "the name of a formula"), Selected{span});
    } while (lexer.Accept(","));
    if (!lexer.Accept("]")) lexer.Expected("`,` or `]`");
    return names;
  }

  void ReadInclude(Lexer& lexer, const SourceFile& includer) {
    lexer.Skip(kOpen, "`(`");
    const Span span = lexer.token().span;
    const std::string quoted(lexer.text());
    lexer.Skip(kQuoted, "a file name in single quotes");
    const std::string name =
        absl::StrReplaceAll(quoted.substr(1, quoted.size() - 2), {{"\\\\", "\\"}, {"\\'", "'"}});
    Selection selection = ReadSelection(lexer);
    if (lexer.token().kind == kComma) {
      lexer.Refuse(ErrorCode::kUnsupported, "name spaces are not supported");
    }
    lexer.Skip(kClose, "`)`");
    lexer.Skip(kPeriod, "`.`");
    try {
      selection = ReadFile(Open(FindInclude(name, includer)), std::move(selection));
    } catch (Error& error) {
      Diagnostic& diagnostic = error.diagnostic();
      if (diagnostic.place.file.empty()) {
        diagnostic.place = lexer.PlaceOf(span);
      } else {
        diagnostic.notes.push_back({lexer.PlaceOf(span), "in the file that is included here"});
      }
      throw;
    }
    if (!selection) return;
    for (const auto& [formula, selected] : *selection) {
      if (selected.is_found) continue;
      throw Error(ErrorCode::kFile,
                  absl::StrCat(quoted, " has no formula `", Abbreviate(formula, kLongestName), "`"),
                  lexer.PlaceOf(selected.span));
    }
  }

  SourceFile Open(const std::string& path) const {
    for (const OpenFile& file : open_) {
      limits_.Poll();
      std::error_code ignored;
      if (fs::equivalent(file.path, path, ignored)) {
        throw Error(ErrorCode::kFile, "the includes form a cycle: " + path + " is being read");
      }
    }
    return SourceFile::Read(path);
  }

  Limits& limits_;
  Problem problem_;
  Sorts sorts_;
  std::vector<FormulaId> axioms_;
  std::vector<FormulaId> conjectures_;
  std::vector<OpenFile> open_;  // The problem, and then each file that the one before includes.
};

}  // namespace

Problem ReadTptp(const SourceFile& source, Limits& limits) {
  return ProblemReader(limits).Read(source);
}

}  // namespace holt::prove
