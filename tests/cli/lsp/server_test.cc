#include <gmock/gmock.h>
#include <sys/stat.h>

#include <filesystem>
#include <random>
#include <string>
#include <vector>

#include "tests/cli/lsp/client.h"

namespace holt::cli::lsp {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

const std::string kNat = "nat : type.\nz : nat.\ns : nat -> nat.\n";
const std::string kPlus =
    "plus : nat -> nat -> nat -> type.\n"
    "%mode plus +M +N -P.\n"
    "pz : plus z N N.\n"
    "%worlds () (plus _ _ _).\n"
    "%total M (plus M _ _).\n";
// It takes no memory, so only time ends it.
const std::string kLoop =
    "p : type. b : type. y : b. n : b. no : type.\n"
    "t : type. t/ : t <- b <- b <- b <- b <- b <- b <- b <- b.\n"
    "c : p <- t <- t <- t <- t <- t <- t <- t <- t <- no.\n";

std::string From(int line, int character) {
  return "'start':{'line':" + std::to_string(line) + ",'character':" + std::to_string(character) +
         "}";
}

class Lsp : public testing::Test, public Workspace {};

TEST_F(Lsp, FindsTheConfigurationAndUsesUnsavedText) {
  Write("sources.cfg", "nat.elf\nsub/plus.elf\n");
  Write("nat.elf", kNat);
  Write("sub/plus.elf", "on disk");
  Client client(*this);
  client.Open("sub/plus.elf", "one : nat = s z.\n");
  EXPECT_EQ(client.Diagnostics("sub/plus.elf"), "[]");
  EXPECT_THAT(client.Ask("textDocument/definition", client.At("sub/plus.elf", {0, 12})),
              HasSubstr("'uri':'nat.elf','range':{" + From(2, 0)));

  client.Open("nat.elf", "nat : type.\nz : nat.\n");
  EXPECT_THAT(client.Await("is not declared"),
              AllOf(HasSubstr("plus.elf"), HasSubstr(From(0, 12))));
  client.Notify("textDocument/didClose", client.Document("nat.elf"));
  EXPECT_EQ(client.Diagnostics("sub/plus.elf"), "[]");

  Write("nat.elf", "nat : type. s : nat -> nat. z : nut.");
  EXPECT_THAT(client.Ask("textDocument/references", client.At("sub/plus.elf", {0, 12})),
              HasSubstr(From(0, 12)));
  EXPECT_THAT(client.Await("'nut' is not declared"), HasSubstr("'uri':'nat.elf'"));
}

TEST_F(Lsp, ReportsAConfigurationsOwnFaultsAndWaitsForNoPipe) {
  ASSERT_EQ(mkfifo(Path("pipe.elf").c_str(), 0600), 0);
  Client client(*this);
  client.Open("a.cfg", "pipe.elf\nnone.elf\n");
  EXPECT_THAT(client.Diagnostics("a.cfg"),
              AllOf(HasSubstr("not a regular file"), HasSubstr(From(1, 0))));
  client.Edit("a.cfg", {{0, 0}, {2, 0}}, "");
  EXPECT_EQ(client.Diagnostics("a.cfg"), "[]");
}

TEST_F(Lsp, CountsUtf16AndAnyEndOfLine) {
  Client client(*this);
  client.Open("é a.elf", "𝔸 : type.\r\n𝕓 : 𝔸 -> x.\r\n");
  EXPECT_THAT(client.Await("is not declared"), HasSubstr(From(1, 11)));
  client.Edit("é a.elf", {{1, 11}, {1, 12}}, "𝔸");
  EXPECT_THAT(client.Ask("textDocument/hover", client.At("é a.elf", {1, 0})),
              HasSubstr("𝕓 : 𝔸 -> 𝔸."));
}

TEST_F(Lsp, OffersSymbolsCompletionsAndActions) {
  Client client(*this);
  client.Open("a.elf", kNat + kPlus + "%query 1 * plus z z X.\nq : plus/");
  EXPECT_THAT(client.Diagnostics("a.elf"), HasSubstr("'severity':1,'code':'coverage'"));
  EXPECT_THAT(client.Ask("textDocument/documentSymbol", client.Document("a.elf")),
              HasSubstr("'name':'pz'"));
  EXPECT_THAT(client.Ask("workspace/symbol", JsonObject().Add("query", "PL")),
              AllOf(HasSubstr("'plus'"), Not(HasSubstr("'pz'"))));
  EXPECT_THAT(client.Ask("textDocument/completion", client.At("a.elf", {9, 6})),
              AllOf(HasSubstr("'label':'plus'"), HasSubstr(From(9, 4))));
  EXPECT_THAT(client.Ask("textDocument/codeAction", client.At("a.elf", {7, 0})),
              AllOf(HasSubstr(From(6, 0)), HasSubstr("'newText':'- : plus (s X1) X2 X3.\\n'")));
  EXPECT_THAT(client.Ask("textDocument/codeAction", client.At("a.elf", {8, 9})),
              HasSubstr("'arguments':['a.elf',{'line':8,'character':0}]"));
  EXPECT_THAT(client.Ask("workspace/executeCommand",
                         client.Command("a.elf", Written(ToJson(Position{8, 0})))),
              HasSubstr("X = z\\n1 answer"));
}

TEST_F(Lsp, ChecksASignatureWithItsModule) {
  Write("m.mod", "module m.\ntype q t -> o.\np X :- q X.\np 1.\nq a.\n");
  Write("m.sig", "sig m.\n");
  Client client(*this);
  client.Open("m.sig", "sig m.\nkind t type.\ntype p t -> o.\n");
  EXPECT_EQ(client.Diagnostics("m.sig"), "[]");
  EXPECT_THAT(client.Await("'uri':'m.mod'"), AllOf(HasSubstr(From(3, 2)), HasSubstr(From(4, 2))));
  EXPECT_THAT(client.Ask("textDocument/references", client.At("m.sig", {2, 5})),
              HasSubstr("'uri':'m.mod','range':{" + From(2, 0)));
  client.Edit("m.sig", {{3, 0}, {3, 0}}, "type a t.\n");
  EXPECT_THAT(client.Await("'uri':'m.mod'"),
              AllOf(HasSubstr(From(3, 2)), Not(HasSubstr(From(4, 2)))));
}

TEST_F(Lsp, ChecksAFragmentInTheProgramThatAccumulatesItAndRunsNothing) {
  const std::string written = Path("written");
  Write("main.elpi", "kind t type. type a t.\naccumulate \"lib/part\".\nmain :- open_out \"" +
                         written + "\" S, close_out S.\n");
  Write("lib/part.elpi", "");
  Client client(*this);
  client.Open("lib/part.elpi", "pred p o:t.\np a.\n% ?- p X.\n");
  EXPECT_EQ(client.Diagnostics("lib/part.elpi"), "[]");
  EXPECT_THAT(client.Ask("textDocument/codeAction", client.At("lib/part.elpi", {2, 0})),
              HasSubstr("'p X.']"));
  const auto run = [&](std::string_view goal) {
    return client.Ask("workspace/executeCommand", client.Command("lib/part.elpi", Written(goal)));
  };
  EXPECT_THAT(run("p X."), HasSubstr("X = a\\n1 answer, and there are no others"));
  EXPECT_THAT(run("main"), HasSubstr("access to files is forbidden"));
  EXPECT_FALSE(std::filesystem::exists(written));
}

TEST_F(Lsp, ALoopingSolveHoldsUpNothing) {
  Client client(*this, "1000");
  client.Open("a.elf", kLoop + "bad : q.\n%solve d : p.\n");
  EXPECT_THAT(client.Diagnostics("a.elf"), HasSubstr("'q' is not declared"));
  EXPECT_THAT(client.Ask("textDocument/hover", client.At("a.elf", {0, 0})), HasSubstr("p : type."));
  for (const int id :
       {client.Send("textDocument/references", client.At("a.elf", {0, 0})),
        client.Send("workspace/executeCommand", client.Command("a.elf", Written("p")))}) {
    client.Notify("$/cancelRequest", JsonObject().Add("id", id));
    EXPECT_THAT(client.Reply(id), HasSubstr("'code':-32800"));
  }
  const int outdated = client.Send("textDocument/references", client.At("a.elf", {0, 0}));
  client.Edit("a.elf", {{3, 0}, {5, 0}}, "");
  EXPECT_THAT(client.Reply(outdated), HasSubstr("'code':-32801"));
  EXPECT_EQ(client.Diagnostics("a.elf"), "[]");
}

TEST_F(Lsp, ALimitIsReportedAsOne) {
  Client client(*this, "0.5");
  client.Open("a.elf", kLoop + "%solve d : p.\nbad : q.\n");
  EXPECT_THAT(client.Await("'q' is not declared"), HasSubstr("so this is not checked"));
  client.Edit("a.elf", {{3, 0}, {5, 0}}, "");
  EXPECT_THAT(client.Ask("workspace/executeCommand", client.Command("a.elf", Written("p"))),
              HasSubstr("stopped: the time limit"));
}

TEST_F(Lsp, SurvivesMalformedMessagesAndEndsAsTheProtocolSays) {
  Client client(*this);
  client.Write("nonsense\r\n\r\n" + Framed("{]") + Framed("7"));
  EXPECT_THAT(client.Await("-32700"), HasSubstr("'id':null"));
  client.Await("-32600");
  client.Notify("textDocument/didChange", client.Document("never.elf"));
  client.Notify("textDocument/didOpen", JsonObject().Add("textDocument", 1));
  EXPECT_THAT(client.Ask("no/such", {}), HasSubstr("-32601"));
  EXPECT_THAT(client.Ask("textDocument/hover", {}), HasSubstr("-32602"));
  EXPECT_THAT(client.Ask("textDocument/hover", client.At("never.elf", {0, 0})),
              HasSubstr("'result':null"));
  client.Open("a.elf", kNat);
  EXPECT_THAT(client.Ask("textDocument/hover", client.At("a.elf", {99, 99})),
              HasSubstr("'result':null"));
  EXPECT_THAT(client.Ask("shutdown", {}), HasSubstr("'result':null"));
  EXPECT_THAT(client.Ask("textDocument/hover", client.At("a.elf", {0, 0})), HasSubstr("-32600"));
  client.Notify("exit", {});
  EXPECT_EQ(client.Finish(), 0);
  EXPECT_EQ(Client(*this).Finish(), 1);
}

// The slow twin of a check from a checkpoint is a new server. The files are long enough to get
// some.
TEST_F(Lsp, ChecksAfterEditsAreThoseOfANewServer) {
  constexpr uint32_t kLines = 1000;
  const std::vector<std::string> files = {"a.elf", "b.elf"};
  const std::vector<std::string> pieces = {"", "", " ", ".", "(", "x", "%{", "}%", "z : type. "};
  std::vector<std::string> texts = {kNat, ""};
  for (std::string& text : texts) {
    for (uint32_t i = 0; i < kLines; ++i) text += "c : {n:nat} nat = [m] s (s (s m)).\n";
  }
  Write("sources.cfg", "a.elf\nb.elf\n");
  const auto open = [&](Client& client) {
    for (size_t i = 0; i < files.size(); ++i) client.Open(files[i], texts[i]);
  };
  const auto state = [&](Client& client) {
    std::string found = client.Ask("textDocument/references", client.At("a.elf", {0, 0}));
    client.Edit("b.elf", {{kLines + 1, 0}, {kLines + 1, 0}}, "");
    return found.substr(found.find("'result'")) + client.Diagnostics("b.elf");
  };
  Client client(*this);
  open(client);
  std::mt19937 random(1);
  for (int round = 0; round < 15; ++round) {
    const size_t file = random() % 3 == 0 ? 0 : 1;
    const Position start = {static_cast<uint32_t>(3 + random() % (kLines - 3)),
                            static_cast<uint32_t>(random() % 36)};
    const Range range = {start, {start.line, start.character + 1}};
    const std::string& piece = pieces[random() % pieces.size()];
    const Lines lines(texts[file]);
    const size_t first = lines.OffsetOf(range.start);
    texts[file].replace(first, lines.OffsetOf(range.end) - first, piece);
    client.Edit(files[file], range, piece);
    if (round % 3 != 2) continue;
    Client fresh(*this);
    open(fresh);
    ASSERT_EQ(state(client), state(fresh)) << round;
  }
}

}  // namespace
}  // namespace holt::cli::lsp
