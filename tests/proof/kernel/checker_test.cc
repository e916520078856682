#include "proof/kernel/checker.h"

#include <gtest/gtest.h>

#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "support/diagnostic.h"

namespace holt::kernel {
namespace {

// Reads prefix notation: `pi x A B`, `-> A B`, `fn x M`, `@ M N`, `type`, `kind` and names.
class KernelTest : public testing::Test {
 protected:
  void SetUp() override {
    for (const char* declaration :
         {"nat type", "z nat", "s -> nat nat", "vec -> nat type", "nil @ vec z",
          "cons pi n nat -> @ vec n @ vec @ s n", "all -> -> nat nat type",
          "same pi f -> nat nat @ all f", "one nat @ s z", "endo type -> nat nat",
          "longer -> nat type fn n @ vec @ s n", "twice -> endo endo fn f fn x @ f @ f x"}) {
      ASSERT_TRUE(Accepts(declaration)) << declaration;
    }
  }

  // `NAME CLASSIFIER [DEFINITION]`.
  bool Accepts(const std::string& text) {
    std::istringstream words(text);
    Checker::Declaration declaration;
    words >> declaration.name;
    declaration.classifier = Read(words);
    if (!words.eof()) declaration.definition = Read(words);
    try {
      const Expression constant = checker_.Declare(declaration);
      constants_[declaration.name] = constant;
      return true;
    } catch (const Error& error) {
      EXPECT_EQ(error.diagnostic().code, ErrorCode::kCertificate);
      return false;
    }
  }

  Expression Read(std::istream& words) {
    std::string word;
    words >> word;
    if (word == "type" || word == "kind") {
      return word == "type" ? Expression::kType : Expression::kKind;
    }
    if (word == "@") {
      const Expression function = Read(words);
      return store_.Apply(function, Read(words));
    }
    if (word == "pi" || word == "->" || word == "fn") {
      std::string name;
      if (word != "->") words >> name;
      const Expression domain = word == "fn" ? Expression::kNone : Read(words);
      bound_.push_back(name);
      const Expression body = Read(words);
      bound_.pop_back();
      return word == "fn" ? store_.Lambda(body) : store_.Pi(domain, body);
    }
    for (uint32_t index = 0; index < bound_.size(); ++index) {
      if (bound_[bound_.size() - 1 - index] == word) return store_.Variable(index);
    }
    if (word == "loose") return store_.Variable(bound_.size());
    return word == "undeclared" ? store_.Constant(1000) : constants_.at(word);
  }

  Limits limits_;
  Checker checker_{limits_};
  Expressions& store_ = checker_.store();
  std::map<std::string, Expression> constants_;
  std::vector<std::string> bound_;
};

TEST_F(KernelTest, AcceptsWhatIsWellTyped) {
  for (const char* declaration : {
           "dependent @ vec @ s z @ @ cons z nil",
           "unfolds-an-object @ vec one @ @ cons z nil",
           "unfolds-a-family @ longer z @ @ cons z nil",
           "unfolds-to-a-pi endo fn x x",
           "eta-short endo s",
           "eta @ all s @ same fn x @ s x",
           "beta @ all @ twice s @ same fn x @ s @ s x",
           "eta-after-unfolding @ all @ twice fn x x @ same fn y y",
           "shifts pi n nat -> @ vec n -> nat @ vec n fn n fn v fn m v",
           "higher-order pi f endo -> @ vec @ f z @ longer @ f z fn f fn v @ @ cons @ f z v",
       }) {
    EXPECT_TRUE(Accepts(declaration)) << declaration;
  }
}

TEST_F(KernelTest, RejectsWhatIsNot) {
  for (const char* declaration : {
           "wrong-index @ vec z @ @ cons z nil",
           "wrong-argument @ vec @ s one @ @ cons one nil",
           "too-few nat s",
           "too-many nat @ z z",
           "lambda-at-a-base-type nat fn x x",
           "wrong-variable pi n nat pi m nat -> @ vec n @ vec m fn n fn m fn v v",
           "not-eta @ all s @ same fn x @ s z",
           "object-as-type z",
           "family-as-type vec",
           "ill-typed-index @ vec nil",
           "polymorphism pi a type -> a a",
           "kind-as-classifier kind",
           "type-in-type type type",
           "type-as-object nat nat",
           "open nat loose",
           "unknown nat undeclared",
           "object-after-pi -> nat z",
       }) {
    EXPECT_FALSE(Accepts(declaration)) << declaration;
  }
  EXPECT_TRUE(Accepts("still-works nat z"));
}

TEST_F(KernelTest, RemembersATypeOnlyForItsOwnContext) {
  ASSERT_TRUE(Accepts("both -> -> nat nat -> -> @ vec z nat nat"));
  EXPECT_FALSE(Accepts("confused nat @ @ both fn x @ s x fn x @ s x"));
}

TEST_F(KernelTest, ChecksAGraphWithoutUnfoldingIt) {
  ASSERT_TRUE(Accepts("pair -> nat -> nat nat"));
  Expression body = store_.Variable(0);
  for (int i = 0; i < 100; ++i) body = store_.Apply(store_.Apply(constants_["pair"], body), body);
  constants_["huge"] = checker_.Declare({"huge", constants_["endo"], store_.Lambda(body)});
  EXPECT_TRUE(Accepts("equal @ all huge @ same fn x @ huge x"));
  EXPECT_FALSE(Accepts("unequal @ all huge @ same fn x @ huge @ s x"));
}

TEST_F(KernelTest, ChecksDeepTerms) {
  Expression body = store_.Variable(0);
  for (int i = 0; i < 200'000; ++i) body = store_.Apply(constants_["s"], body);
  constants_["deep"] = checker_.Declare({"deep", constants_["endo"], store_.Lambda(body)});
  EXPECT_FALSE(Accepts("unequal @ vec @ deep z nil"));
}

}  // namespace
}  // namespace holt::kernel
