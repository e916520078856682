#include "index/set_index.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <vector>

#include "tests/term_world.h"

namespace holt {
namespace {

using Members = std::set<uint32_t>;

class SetIndexTest : public testing::Test, public TermWorld {
 protected:
  // Up to `most` of `choices` numbers, which are spread over tries of every height.
  Members Random(int most, int choices) {
    Members members;
    for (int count = Below(most + 1); count > 0; --count) {
      const uint32_t choice = Below(choices);
      members.insert(choice * choice * choice);
    }
    return members;
  }
  FormulaSet Make(const Members& members) {
    FormulaSet set;
    for (const uint32_t member : members) set = set.With(terms, FormulaNumber{member});
    return set;
  }
  static Members List(FormulaSet set) {
    Members members;
    set.ForEach([&](FormulaNumber member) { members.insert(Number(member)); });
    return members;
  }
};

TEST_F(SetIndexTest, SetsAgreeWithTheStandardLibrary) {
  for (int round = 0; round < 3000; ++round) {
    const int choices = 2 + Below(30);
    const Members left = Random(6, choices);
    const Members right = Random(12, choices);
    Members both;
    Members either;
    Members only;
    std::ranges::set_intersection(left, right, std::inserter(both, both.end()));
    std::ranges::set_union(left, right, std::inserter(either, either.end()));
    std::ranges::set_difference(left, right, std::inserter(only, only.end()));
    EXPECT_EQ(List(Make(left)), left);
    EXPECT_EQ(Make(left).Intersection(terms, Make(right)), Make(both));
    EXPECT_EQ(Make(left).Difference(terms, Make(right)), Make(only));
    EXPECT_EQ(Freeze(Make(left).Union(heap, Make(right)).term()), Make(either).term());
    EXPECT_EQ(Make(left).IsSubsetOf(Make(right)), only.empty());
    for (const uint32_t member : either) {
      EXPECT_EQ(Make(left).Contains(FormulaNumber{member}), left.contains(member));
    }
  }
}

TEST_F(SetIndexTest, IndexesAgreeWithScans) {
  SubsetIndexes subsets;
  SupersetIndexes supersets(terms);
  for (const int choices : {5, 20, 60}) {
    auto small = SubsetIndexes::Id::kEmpty;
    auto large = SupersetIndexes::Id::kEmpty;
    std::vector<Members> stored;
    for (uint32_t value = 0; value < 300; ++value) {
      stored.push_back(Random(value % 2 == 0 ? 3 : 30, choices));
      subsets.Insert(small, Make(stored.back()), value);
      supersets.Insert(large, Make(stored.back()), value);

      const Members query = Random(Below(2) == 0 ? 3 : 40, choices);
      std::multiset<uint64_t> within;
      std::multiset<uint64_t> around;
      for (size_t i = 0; i < stored.size(); ++i) {
        if (std::ranges::includes(query, stored[i])) within.insert(i);
        if (std::ranges::includes(stored[i], query)) around.insert(i);
      }
      std::multiset<uint64_t> found;
      const auto note = [&](uint64_t each) {
        found.insert(each);
        return false;
      };
      subsets.ForEachSubset(small, Make(query), note);
      EXPECT_EQ(std::exchange(found, {}), within);
      supersets.ForEachSuperset(large, Make(query), note);
      EXPECT_EQ(found, around);
    }
  }
}

}  // namespace
}  // namespace holt
