// Random well-typed data over the variables that are in scope.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "tests/api/generated/feature.h"
#include "tests/api/generated/program.h"
#include "tests/api/generated/random.h"

namespace holt::generated {

// A variable that a binder around the current place introduces.
struct Local {
  enum class Role : uint8_t {
    kLogical,
    kName,    // Of a `pi` in a goal.
    kBound,   // Of a lambda.
    kHidden,  // Used only by the code that introduced it.
  };

  Type type;
  Role role = Role::kLogical;
  Rank rank{};  // If it stands for a goal, that calls only lower ranks.
};

class TermGenerator {
 public:
  TermGenerator(Random& random, Features switches) : random_(random), switches_(switches) {}

  // With this chance, if the feature is switched on, notes that it is used and returns true.
  bool Use(Feature feature, size_t percent = 100);
  Features used() const { return used_; }
  void set_used(Features used) { used_ = used; }

  void Enter(const Local& local) { scope_.push_back(local); }
  // The binder of `local` over what `body` makes with it in scope.
  Term Under(Kind kind, const Local& local, const std::function<Term()>& body);
  // Positions count from the outermost binder.
  size_t scope_size() const { return scope_.size(); }
  Term VariableAt(size_t position) const;
  // Favours the innermost.
  std::optional<Term> AnyLocal(const std::function<bool(const Local&)>& wanted);

  Type AnyType();
  Term Constant();
  // At depth 0, a term of type `tm` is a constant or a variable.
  Term Data(const Type& type, int depth);
  // A logic variable if there is one, and most often.
  Term Unknown(int depth);
  Term InputPattern(const Type& type, int depth);
  // `function` applied to as many arguments as it takes.
  Term Saturated(const Term& function, int depth);

 private:
  std::optional<Term> Application(int depth);
  std::optional<Term> PatternOf(const Term& variable);

  Random& random_;
  const Features switches_;
  Features used_;
  std::vector<Local> scope_;
};

}  // namespace holt::generated
