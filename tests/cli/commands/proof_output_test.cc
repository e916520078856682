// What `holt run` does with each kind of output path.
#include <gtest/gtest.h>
#include <unistd.h>

#include <string>

#include "tests/cli/run_holt.h"

namespace holt::cli {
namespace {

class OutputPath : public testing::Test, protected Workspace {
 protected:
  OutputPath() {
    Write("a.elf", "a : type. c : a. %query 1 * a.");
    Shell("holt run a.elf --derivation-dot plain.dot > plain.out");
    graph_ = Read("plain.dot");
  }

  // Runs `line` where `draw` writes the graph to its argument.
  Outcome Drawing(const std::string& line) const {
    return Shell("draw() { $user holt run a.elf --derivation-dot \"$@\"; }\n" + line);
  }
  // The same, without root's power to write anything.
  Outcome DrawingAsAUser(const std::string& line) const {
    return Drawing((geteuid() == 0 ? "user='setpriv --bounding-set=-all'; " : "") + line);
  }

  std::string graph_;
};

TEST_F(OutputPath, StandardOutputIsAppendedToInOrder) {
  for (const std::string path : {"/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "-", "log"}) {
    EXPECT_EQ(Drawing("echo earlier > log; draw " + path + " >> log").status, 0) << path;
    EXPECT_EQ(Read("log"), "earlier\n" + Read("plain.out") + graph_) << path;
  }
  EXPECT_EQ(Drawing("draw /dev/stdout | cat").out, Read("plain.out") + graph_);
}

TEST_F(OutputPath, AnotherDescriptorIsWrittenAtItsPosition) {
  Drawing("{ echo first >&3; draw /dev/fd/3; echo last >&3; } 3> log");
  EXPECT_EQ(Read("log"), "first\n" + graph_ + "last\n");
  EXPECT_TRUE(Gives(Drawing("draw /dev/fd/3 3< log"), 2, "Bad file descriptor"));
  EXPECT_TRUE(Gives(Drawing("draw /dev/fd/9 9>&-"), 2, "Bad file descriptor"));
  EXPECT_EQ(Read("log"), "first\n" + graph_ + "last\n");
}

TEST_F(OutputPath, DevicesAndFifosAreWrittenTo) {
  EXPECT_EQ(Drawing("draw /dev/null --certificate /dev/null").status, 0);
  EXPECT_TRUE(Gives(Drawing("draw /dev/full"), 2, "No space left"));
  EXPECT_EQ(Drawing("mkfifo pipe; draw pipe > /dev/null & cat pipe; test -p pipe").out, graph_);
  EXPECT_TRUE(Gives(Drawing("draw pipe --timeout 0.2"), 3, "time limit"));
  // The reader is not left waiting for a run that has nothing to write.
  EXPECT_TRUE(Gives(Drawing("draw pipe gone.elf & cat pipe; wait $!"), 2, "cannot read gone.elf"));
}

TEST_F(OutputPath, LinksAndModesStay) {
  Drawing("mkdir in; ln -s ../target in/link; ln -s in/link link; draw link");
  EXPECT_EQ(Read("target"), graph_);
  EXPECT_EQ(Shell("readlink link in/link").out, "in/link\n../target\n");
  for (const size_t size : {3, 5000}) {
    Write("one", std::string(size, 'x'));
    Drawing("chmod 640 one; ln -f one two; draw two");
    EXPECT_EQ(Read("one"), graph_);
    EXPECT_EQ(Shell("stat -c '%a %h' two").out, "640 2\n");
  }
  EXPECT_EQ(Drawing("draw " + std::string(255, 'n')).status, 0);
}

TEST_F(OutputPath, WhatCannotBeWrittenIsRefusedBeforeTheRun) {
  Shell("echo keep > kept; chmod 444 kept; mkdir -m 555 shut; ln -s loop loop; ln -s no/x astray");
  for (const std::string path : {"kept", "shut/new", "shut", "loop", "astray", "kept/x", "''"}) {
    const Outcome outcome = DrawingAsAUser("draw " + path);
    EXPECT_TRUE(Gives(outcome, 2, "cannot write")) << path;
    EXPECT_EQ(outcome.out, "") << path;
  }
  EXPECT_EQ(Read("kept"), "keep\n");
}

TEST_F(OutputPath, AWritableFileMayBeInAReadOnlyFolder) {
  Write("shut/file", "old");
  DrawingAsAUser("chmod 555 shut; draw shut/file; chmod 755 shut");
  EXPECT_EQ(Read("shut/file"), graph_);
}

TEST_F(OutputPath, ALackOfRoomLosesNothing) {
  for (const std::string link : {"true", "ln old twin"}) {
    Write("old", "earlier");
    EXPECT_TRUE(Gives(Drawing(link + "; (ulimit -f 0; draw old 2>&1) | cat"), 0, "File too large"));
    EXPECT_EQ(Read("old"), "earlier");
    EXPECT_EQ(Shell("ls -A | grep holt").out, "");
  }
}

TEST_F(OutputPath, NeitherAProgramNorTheOtherOutputIsReplacedUnderAnotherName) {
  Shell("ln a.elf hard; ln -s other.elf soft; ln -s new alias");
  EXPECT_TRUE(Gives(Drawing("draw hard"), 2, "names a program"));
  EXPECT_TRUE(Gives(Drawing("draw soft"), 2, "names a program"));
  EXPECT_TRUE(Gives(Drawing("draw alias --certificate ./new"), 2, "the same file"));
}

}  // namespace
}  // namespace holt::cli
