// Each line of the input is sent as one message, and then the whole input as it is. Workers run on
// threads, where their coverage is seen, and so make no checkpoints.
#include <sys/mman.h>
#include <unistd.h>

#include <thread>
#include <vector>

#include "cli/lsp/server.h"
#include "cli/lsp/worker.h"
#include "fuzz/harness.h"
#include "support/descriptor.h"
#include "support/file.h"

namespace holt::fuzz {
namespace {

namespace lsp = cli::lsp;

// No such folder exists, so the run depends on the input alone.
constexpr std::string_view kFolder = "/nonexistent/holt/fuzz/documents/";

bool StaysInFolder(const std::string& line) {
  const lsp::Message message = lsp::ParseMessage(line);
  const std::optional<std::string> path = lsp::PathOfUri(message.uri);
  return !path ||
         (path->starts_with(kFolder) && path->find("..") == path->npos && !path->ends_with(".cfg"));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string text = Text(data, size);
  if (MayNameFiles(text)) return -1;
  std::string stream = lsp::Framed(R"({"id":0,"method":"initialize"})");
  for (size_t start = 0; start < text.size();) {
    const std::string line = text.substr(start, text.find('\n', start) - start);
    stream += lsp::Framed(line);
    start += line.size() + 1;
  }
  stream += text;
  lsp::Framer framer;
  framer.Add(stream);
  while (const std::optional<std::string> body = framer.Next()) {
    if (!StaysInFolder(*body)) return -1;
  }

  const Descriptor input(memfd_create("input", 0));
  const Descriptor output(memfd_create("output", 0));
  if (!WriteAll(input.number(), stream)) Finding("cannot write the input");
  lseek(input.number(), 0, SEEK_SET);
  const api::AnalysisOptions options = {
      .limits = {.seconds = 0.05, .memory_mib = kLoadLimits.memory_mib}};
  std::vector<std::jthread> workers;
  const auto spawn = [&](const lsp::Job& job, lsp::Channel channel) {
    workers.emplace_back([&options, job, channel = std::move(channel)]() mutable {
      lsp::Worker(options, job, std::move(channel), /*forks=*/false).Run();
    });
  };
  lsp::Server(input.number(), output.number(), options, spawn).Run();

  lsp::Framer replies;
  replies.Add(ReadBytes("/dev/fd/" + std::to_string(output.number())));
  while (const std::optional<std::string> body = replies.Next()) {
    if (lsp::ParseMessage(*body).fault || body->find(R"("code":"internal")") != body->npos ||
        body->find(R"("code":-32603)") != body->npos) {
      Finding(*body);
    }
  }
  return 0;
}

}  // namespace holt::fuzz
