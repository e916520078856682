#include <gtest/gtest.h>

#include <filesystem>
#include <functional>
#include <string>

#include "support/diagnostic.h"
#include "support/file.h"
#include "support/limits.h"
#include "support/stack.h"

namespace holt {
namespace {

namespace fs = std::filesystem;

std::string ErrorOf(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

class File : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(mkdtemp(folder_.data()), nullptr); }
  void TearDown() override { fs::remove_all(folder_); }

  std::string folder_ = testing::TempDir() + "holt-file-XXXXXX";
};

TEST_F(File, ReplacingKeepsLinksAndPermissionsAndLeavesNothingElse) {
  const std::string target = folder_ + "/target";
  ReplaceFile(target, "old");
  fs::permissions(target, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink(target, folder_ + "/link");
  ReplaceFile(folder_ + "/link", "new");
  EXPECT_EQ(ReadBytes(target), "new");
  EXPECT_EQ(fs::status(target).permissions(), fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder_), {}), 2);
}

TEST_F(File, FailuresNameTheFileAndTheCause) {
  const std::string missing = folder_ + "/no/file";
  EXPECT_EQ(ErrorOf([&] { ReadBytes(missing); }),
            "cannot read " + missing + ": No such file or directory");
  EXPECT_EQ(ErrorOf([&] { ReadBytes(folder_); }), "cannot read " + folder_ + ": Is a directory");
  EXPECT_EQ(ErrorOf([&] { ReplaceFile(missing, "x"); }),
            "cannot write " + missing + ": No such file or directory");
}

TEST_F(File, AHugeFileIsRefusedUnread) {
  const std::string huge = folder_ + "/huge";
  ReplaceFile(huge, "");
  fs::resize_file(huge, kMaxFileBytes + 1);
  EXPECT_EQ(ErrorOf([&] { ReadBytes(huge); }),
            "cannot read " + huge + ": it is larger than 512 MiB");
}

TEST(Limits, EachKindThrows) {
  Limits limits;
  const auto check = [&] { return ErrorOf([&] { limits.Check(); }); };
  EXPECT_EQ(check(), "");
  limits.Cancel();
  EXPECT_EQ(check(), "interrupted");
  EXPECT_EQ(check(), "");
  limits.SetTimeout(0);
  EXPECT_EQ(check(), "the time limit of 0 s was reached");
  EXPECT_NE(ErrorOf([&] { limits.CheckGrowth(size_t{9} << 30); }).find("default memory limit"),
            std::string::npos);
  limits.SetMemory(size_t{1} << 20);
  EXPECT_EQ(ErrorOf([&] { limits.CheckGrowth(0); }), "the memory limit of 1 MiB was reached");
}

TEST(Limits, GraceEnds) {
  Limits limits;
  limits.SetMemory(size_t{1} << 20);
  {
    const Limits::Grace grace(limits);
    EXPECT_NO_THROW(limits.CheckGrowth(0));
  }
  EXPECT_THROW(limits.CheckGrowth(0), Error);
}

size_t Descend(size_t depth, bool throws) {
  if (StackIsLow()) return OnFreshStack([&] { return Descend(depth, throws); });
  volatile char padding[200] = {1};
  if (depth == 0 && throws) throw Error(ErrorCode::kRuntime, "bottom");
  return depth == 0 ? 0 : Descend(depth - 1, throws) + padding[0];
}

TEST(Stack, ResultsAndErrorsPassThroughFreshStacks) {
  EXPECT_EQ(Descend(200000, false), 200000);
  EXPECT_EQ(ErrorOf([] { Descend(100000, true); }), "bottom");
}

}  // namespace
}  // namespace holt
