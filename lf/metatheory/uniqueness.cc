#include "lf/metatheory/uniqueness.h"

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "lf/metatheory/clause.h"
#include "lf/metatheory/splitter.h"
#include "lf/terms/conversion.h"
#include "lf/terms/telescope.h"

namespace holt::lf {
namespace {

// A clause with new variables.
struct Head {
  Symbol source;
  const Expr* instance;  // Of an assumption, the variable that tells instances of its block apart.
  std::vector<const Expr*> inputs;  // Null for the other arguments.
};

class OverlapChecker {
 public:
  OverlapChecker(Theory& theory, const ModeDeclaration& modes)
      : theory_(theory),
        signature_(theory.signature()),
        modes_(modes),
        splitter_(theory, theory.FactsOf(modes.family).world) {}

  void Check();

 private:
  Head MakeHead(Symbol source, const Expr* type, const Expr* instance);
  Head MakeAssumption(const BlockParameter& parameter);
  // `are_twins` if they are two copies of one assumption. Those may overlap in a single instance.
  void RequireApart(const Head& first, const Head& second, bool are_twins);
  // A constant of a defined family is a derivation, but no clause that the checks would see.
  void RequireClause(Symbol source, Symbol predicate) const;
  std::string Describe(const Head& head) const {
    return absl::StrCat(head.instance == nullptr ? "" : "an assumption of block ",
                        theory_.Quoted(head.source));
  }

  Theory& theory_;
  const Signature& signature_;
  const ModeDeclaration& modes_;
  Splitter splitter_;
};

void OverlapChecker::Check() {
  const Splitter::Attempt attempt(splitter_);
  for (const Constructor& constructor : theory_.ConstructorsOf(modes_.family)) {
    RequireClause(constructor.symbol, constructor.conclusion->constant());
  }
  std::vector<Head> heads;
  for (const Symbol clause : signature_.clauses(modes_.family)) {
    heads.push_back(MakeHead(clause, signature_[clause].type, nullptr));
  }
  for (const Block* block : splitter_.world()) {
    for (const BlockParameter& parameter : block->parameters) {
      if (signature_[parameter.predicate].declared_family != modes_.family) continue;
      RequireClause(block->label, parameter.predicate);
      heads.push_back(MakeAssumption(parameter));
      RequireApart(heads.back(), MakeAssumption(parameter), true);
    }
  }
  for (size_t second = 1; second < heads.size(); ++second) {
    for (size_t first = 0; first < second; ++first)
      RequireApart(heads[first], heads[second], false);
  }
}

Head OverlapChecker::MakeHead(Symbol source, const Expr* type, const Expr* instance) {
  Telescope telescope(signature_, type, MakeConstructor(source, type).quantifiers);
  while (telescope.TakesArgument()) {
    const bool binds = telescope.binder()->binds();
    telescope.Supply(binds ? splitter_.NewVariable(telescope.Domain(), nullptr) : nullptr);
  }
  const Expr* atom = telescope.Rest();
  Head head{source, instance};
  for (size_t i = 0; i < atom->count; ++i) {
    head.inputs.push_back(modes_.modes[i] == Mode::kInput ? atom->parts[i] : nullptr);
  }
  return head;
}

Head OverlapChecker::MakeAssumption(const BlockParameter& parameter) {
  const Exprs instance = splitter_.NewInstance(*parameter.block);
  return MakeHead(parameter.block->label, splitter_.TypeOf(parameter, instance), instance[0]);
}

void OverlapChecker::RequireApart(const Head& first, const Head& second, bool are_twins) {
  for (size_t i = first.inputs.size(); theory_.takes_shortcuts() && i-- > 0;) {
    if (first.inputs[i] != nullptr && !MayUnify(signature_, first.inputs[i], second.inputs[i])) {
      return;
    }
  }
  const Splitter::Attempt attempt(splitter_);
  const Splitter::Outcome outcome = splitter_.Unify(nullptr, first.inputs, second.inputs);
  if (outcome == Splitter::Outcome::kClash) return;
  if (are_twins && AreConvertible(signature_, first.instance, second.instance)) return;
  Error error =
      FaultIn(theory_, second.source, nullptr, ErrorCode::kUniqueness,
              absl::StrCat("the inputs of ", theory_.Quoted(modes_.family),
                           outcome == Splitter::Outcome::kStuck ? " may overlap" : " overlap",
                           " with those in ",
                           are_twins ? "another instance of the block" : Describe(first)));
  if (!are_twins) {
    error.diagnostic().notes.push_back(
        {signature_[first.source].origin.place(), "the other is declared here"});
  }
  throw std::move(error);
}

void OverlapChecker::RequireClause(Symbol source, Symbol predicate) const {
  if (predicate == modes_.family) return;
  throw FaultIn(theory_, source, nullptr, ErrorCode::kUniqueness,
                absl::StrCat(theory_.Quoted(modes_.family), " is derived under the defined name ",
                             theory_.Quoted(predicate), ", so its uniqueness cannot be checked"));
}

}  // namespace

void CheckUniqueness(Theory& theory, std::span<const ModeDeclaration> declarations) {
  std::vector<Clause> clauses;
  for (const ModeDeclaration& declaration : declarations) {
    OverlapChecker(theory, declaration).Check();
    AddStaticClauses(theory, declaration.family, clauses);
    AddBlockClauses(theory, theory.FactsOf(declaration.family).world, declaration.family, clauses);
  }
  // Only the modes that the clauses mention, so that the cost does not grow with the signature.
  ModeTable table;
  for (const ModeDeclaration& declaration : declarations) table[declaration.family] = declaration;
  const auto require = [&](const Clause& clause, Symbol family, const Path* path) {
    if (table.contains(family)) return;
    if (!theory.Use(theory.FactsOf(family).is_unique)) {
      throw FaultIn(theory, clause.source, path, ErrorCode::kUniqueness,
                    absl::StrCat(theory.Quoted(family), " is used, but has no %unique"));
    }
    table[family] = theory.unique_modes().at(family);
  };
  for (const Clause& clause : clauses) {
    require(clause, clause.family(), clause.path);
    for (const Goal& goal : clause.premises) require(clause, goal.family(), goal.path);
  }
  for (const ModeDeclaration& declaration : declarations) {
    CheckStaticModes(theory, table, declaration.family, ErrorCode::kUniqueness);
    CheckBlockModes(theory, table, declaration.family, ErrorCode::kUniqueness);
  }
}

}  // namespace holt::lf
