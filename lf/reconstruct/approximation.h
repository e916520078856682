// The first pass of reconstruction: checks that objects, types and kinds stand where they may, and
// infers the simple types of free variables and holes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lf/reconstruct/simple_types.h"
#include "lf/syntax/syntax.h"
#include "lf/terms/signature.h"

namespace holt::lf {

enum class Sort { kObject, kFamily, kKind };

// An uppercase name that is neither bound nor declared.
struct FreeName {
  Name name;
  Span first_use;
  const SimpleType* erased;
  // Set by the second pass: its closed type, and the closed term that it stands for.
  const Expr* type = nullptr;
  const Expr* object = nullptr;
};

// Throws Error(kType).
class Approximation {
 public:
  explicit Approximation(const Signature& signature)
      : signature_(signature), simple_types_(signature) {}

  // Starts a declaration. Its terms share their free variables.
  void Begin(const SourceFile& file);

  // A type or a kind.
  Sort Classifier(const Syntax* syntax);
  void Type(const Syntax* syntax);
  // An object or a family.
  Sort Subject(const Syntax* syntax);

  // In the order in which they were met.
  std::vector<FreeName>& free_names() { return free_names_; }
  FreeName& Find(Name name) {
    HOLT_ASSERT(positions_.Get(name) > 0);
    return free_names_[positions_.Get(name) - 1];
  }

  // What `syntax` says, cut short and quoted.
  std::string Excerpt(const Syntax* syntax) const;
  [[noreturn]] void Fail(Span span, std::string message) const;

 private:
  struct Result {
    Sort sort;
    const SimpleType* erased;      // Null for an object.
    const SimpleType* classifier;  // Null for a kind.
  };

  // A hole at the head or the end of `syntax` is taken to be of `sort`.
  Result Infer(const Syntax* syntax, Sort sort);
  Result InferConstant(const Syntax* syntax);
  Result InferFree(const Syntax* syntax);
  Result InferApplication(const Syntax* syntax, Sort sort);
  Result InferBinder(const Syntax* syntax, Sort sort);
  Result InferAscription(const Syntax* syntax, Sort sort);
  Result InferClassifier(const Syntax* syntax, Sort sort);
  Result InferSubject(const Syntax* syntax, Sort sort);
  const SimpleType* InferType(const Syntax* syntax);
  void Require(const Syntax* syntax, const Result& found, Sort sort, const SimpleType* classifier);
  // These are apart from their callers to keep the frames of the recursion small.
  [[noreturn]] void FailNotFunction(const Syntax* application, const Result& function);
  [[noreturn]] void FailMismatch(const Syntax* syntax, const Result& found, Sort sort,
                                 const SimpleType* classifier);
  [[noreturn]] void FailSort(const Syntax* syntax, const Result& found, std::string_view wanted);

  const Signature& signature_;
  SimpleTypes simple_types_;
  const SourceFile* file_ = nullptr;
  std::vector<const SimpleType*> bound_;
  std::vector<FreeName> free_names_;
  DenseMap<Name, uint32_t> positions_;  // In free_names_, from 1.
};

}  // namespace holt::lf
