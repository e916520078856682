#include <gtest/gtest.h>
#include <sys/stat.h>

#include <string>

#include "support/file.h"
#include "tests/lf/harness.h"

namespace holt::lf {
namespace {

TEST(LfConfiguration, ListsFilesOnceEachRelativeToItself) {
  const std::string folder = testing::TempDir() + "holt lf configuration/";
  mkdir(folder.c_str(), 0700);
  mkdir((folder + "inner").c_str(), 0700);
  ReplaceFile(folder + "first one.elf", "p : type. c : p.");
  ReplaceFile(folder + "inner/last.quy", "%query 1 * D : p.");
  ReplaceFile(folder + "inner/more.cfg", "../first one.elf\r\n../all.cfg\r\nlast.quy");
  ReplaceFile(folder + "all.cfg", "% comment\n\n  first one.elf % comment\ninner/more.cfg\n");
  EXPECT_EQ(Harness().Run(SourceFile::Read(folder + "all.cfg")), "D = c\n");

  EXPECT_EQ(Harness().Run(SourceFile(folder + "UPPER.CFG", "all.cfg")), "D = c\n");

  const std::string error = Harness().Run(SourceFile(folder + "bad.cfg", "\n absent.elf\n"));
  EXPECT_TRUE(error.starts_with("file 2:2: ")) << error;
  EXPECT_NE(error.find("absent.elf"), std::string::npos);
  EXPECT_NE(error.find("bad.cfg"), std::string::npos);
}

TEST(LfConfiguration, TakesUnicodeBlanksAndWarnsOfSpareWords) {
  const std::string folder = testing::TempDir() + "holt lf blanks/";
  mkdir(folder.c_str(), 0700);
  ReplaceFile(folder + "p.elf", "p : type. c : p. %query 1 * p.");
  const auto run = [&](const char* text) {
    return Harness().Run(SourceFile(folder + "a.cfg", text));
  };
  EXPECT_EQ(run("\u00a0% comment\n\u3000\n\u2003p.elf\u00a0\n"), "yes\n");
  EXPECT_EQ(run("p.elf\u00a0% comment"), "yes\n");
  EXPECT_EQ(run("p.elf\u00a0q.elf"),
            "warning: a line names one file, so the text after 'p.elf' is not read\nyes\n");
}

}  // namespace
}  // namespace holt::lf
