// Prints expressions as Twelf does: on one line, implicit arguments hidden, operators with the
// fewest parentheses, and a shadowed constant `c` as `%c%`.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "frontend/lf_options.h"
#include "lf/terms/expression.h"
#include "lf/terms/signature.h"

namespace holt::lf {

// One printer gives a variable the same name in all that it prints.
class Printer {
 public:
  using Layout = LfOptions::Layout;

  explicit Printer(const Signature& signature, const LfOptions& options = {})
      : signature_(signature),
        shows_implicit_(options.implicit),
        depth_left_(options.depth),
        most_arguments_(options.length) {}

  // Keeps invented names and binders away from `name`. Do this for every named variable.
  void Reserve(std::string_view name) { taken_.emplace(name); }
  // Prints `variable` as `name`, which it reserves. Otherwise a variable goes by its own name, or
  // by one invented from the %name of its family.
  void Call(const Variable* variable, std::string_view name);
  // Stops a text with "..." once it is this long.
  void set_length_limit(size_t bytes) { length_limit_ = bytes; }
  // Shows implicit arguments too, and then writes operators as ordinary constants.
  void set_shows_implicit(bool shows) { shows_implicit_ = shows; }

  // A lambda whose domain is `type` is shown without one.
  std::string Print(const Expr* expr, const Binding* context = nullptr);
  // `left = right`.
  std::string Print(const Constraint& constraint);
  // `c : A.` or `c : A = M.`, by default with the implicit arguments bound. Not for a block.
  std::string Declaration(Symbol symbol, Layout layout = Layout::kWithDirectives);

 private:
  // Where a subexpression stands. It needs parentheses unless it binds tighter than `precedence`,
  // or equally tightly with the fixity `chain`.
  struct Position {
    int precedence;
    Fixity::Kind chain = Fixity::kNonfix;
    bool is_clause = false;  // Its arrows point backward.
  };
  struct Local {
    std::string name;
    // If the name was invented: its stem, and the stem's entry in next_suffix_ before that.
    std::string stem;
    uint32_t earlier_suffix = 0;
  };

  void Write(const Expr* expr, Position position);
  // The same, one level deeper: for an argument or a domain.
  void WriteInner(const Expr* expr, Position position);
  void WriteBinder(const Expr* expr, bool is_clause);
  void WriteOperator(Symbol symbol, Exprs operands, Position position);
  void WriteApplication(const Expr* expr, Position position);
  void WriteHead(const Expr* expr);
  void WriteArguments(Exprs arguments);
  bool Open(Position position, Fixity fixity);

  std::string_view Stem(const Expr* type, bool existential) const;
  bool IsTaken(const std::string& name) const;
  const std::string& NameOf(const Variable* variable);
  void Bind(Name name, const Expr* type, bool existential = false);
  void BindAll(const Binding* context);
  void Unbind();
  std::string Finish();
  bool is_full() const { return text_.size() > length_limit_; }

  const Signature& signature_;
  std::string text_;
  size_t length_limit_ = SIZE_MAX;
  bool shows_implicit_;
  uint64_t depth_left_;
  uint64_t most_arguments_;
  uint32_t implicit_left_ = 0;  // Leading binders that are named like free variables.
  bool hides_implicit_binders_ = false;
  std::vector<Local> locals_;
  absl::flat_hash_set<std::string> taken_;
  absl::flat_hash_map<std::string, uint32_t> next_suffix_;  // Those below it are taken.
  absl::flat_hash_map<const Variable*, std::string> variable_names_;
};

}  // namespace holt::lf
