#include <gtest/gtest.h>

#include <cstring>
#include <memory>
#include <thread>
#include <vector>

#include "support/diagnostic.h"
#include "support/engine_memory.h"
#include "support/region.h"
#include "support/stack.h"

namespace holt {
namespace {

constexpr size_t kFirst = size_t{64} << 10;
constexpr size_t kMebibyte = size_t{1} << 20;

TEST(Region, GrowsInPlaceAndKeepsItsContents) {
  Region region(kFirst);
  char* const begin = region.begin();
  std::memset(begin, 'x', kFirst);
  region.Resize(region.SizeFor(9 * kMebibyte));
  EXPECT_EQ(region.begin(), begin);
  EXPECT_EQ(region.size(), kFirst + 10 * kMebibyte);
  begin[region.size() - 1] = 'y';
  region.Resize(region.SizeFor(1));
  EXPECT_EQ(region.size(), kFirst);
  EXPECT_EQ(begin[kFirst - 1], 'x');
}

TEST(Region, ThousandsCanEachGrow) {
  std::vector<std::unique_ptr<Region>> regions(5000);
  for (auto& region : regions) region = std::make_unique<Region>(kFirst);
  for (size_t i = 0; i < regions.size(); i += 97) {
    regions[i]->Resize(regions[i]->SizeFor(1024 * kMebibyte));
    EXPECT_GE(regions[i]->size(), 1024 * kMebibyte);
    regions[i].reset();
  }
}

TEST(EngineMemory, CountsRegionsBlocksAndMeters) {
  EngineMemory memory;
  {
    const EngineMemory::CountedRegion region(memory, kFirst);
    const EngineMemory::Meter meter(memory, [] { return 7; });
    auto* block = static_cast<char*>(memory.ResizeBlock(nullptr, 0, 100));
    block[99] = 'x';
    EXPECT_EQ(memory.bytes(), kFirst + 107);
    block = static_cast<char*>(memory.ResizeBlock(block, 100, 3 * kMebibyte));
    EXPECT_EQ(memory.ResizeBlock(block, 3 * kMebibyte, 6 * kMebibyte), block);
    EXPECT_EQ(block[99], 'x');
    EXPECT_EQ(memory.bytes(), kFirst + 7 + 6 * kMebibyte);
    memory.FreeBlock(block, 6 * kMebibyte);
  }
  EXPECT_EQ(memory.bytes(), 0U);
}

TEST(EngineMemory, GrowthPastTheLimitChangesNothing) {
  EngineMemory memory;
  memory.set_limit(8 * kMebibyte);
  EngineMemory::CountedRegion region(memory, kFirst);
  region.Fit(4 * kMebibyte);
  EXPECT_THROW(region.Fit(9 * kMebibyte), Error);
  EXPECT_THROW(memory.ResizeBlock(nullptr, 0, 5 * kMebibyte), Error);
  EXPECT_EQ(memory.bytes(), region.size());
  EXPECT_EQ(memory.room(), 8 * kMebibyte - region.size());
}

TEST(Stack, AFreshStackIsOnTheSameThread) {
  EXPECT_EQ(OnFreshStack([] { return OnFreshStack([] { return std::this_thread::get_id(); }); }),
            std::this_thread::get_id());
}

}  // namespace
}  // namespace holt
