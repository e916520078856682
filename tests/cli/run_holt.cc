#include "tests/cli/run_holt.h"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "support/file.h"

namespace holt::cli {
namespace {

std::string Quoted(std::string_view word) {
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "'";
}

}  // namespace

testing::AssertionResult Gives(const Outcome& outcome, int status, std::string_view text) {
  constexpr size_t kShown = 2000;
  const std::string all = outcome.out + outcome.err;
  if (outcome.status == status && all.find(text) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << "wanted status " << status << " and:\n"
         << text.substr(0, kShown) << "\nfound status " << outcome.status << " and:\n"
         << all.substr(0, kShown);
}

Workspace::Workspace() : folder_(std::filesystem::temp_directory_path() / "holt-test-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
}

Workspace::~Workspace() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Workspace::Path(std::string_view name) const {
  return folder_ + "/" + std::string(name);
}

void Workspace::Write(std::string_view name, std::string_view bytes) const {
  std::filesystem::create_directories(std::filesystem::path(Path(name)).parent_path());
  std::ofstream(Path(name), std::ios::binary) << bytes;
}

std::string Workspace::Read(std::string_view name) const { return ReadBytes(Path(name)); }

Outcome Workspace::Holt(const std::vector<std::string>& arguments, std::string_view input) const {
  std::string line = "holt";
  for (const std::string& argument : arguments) line += " " + Quoted(argument);
  return Shell(line, input);
}

Outcome Workspace::Shell(const std::string& line, std::string_view input) const {
  Write(".in", input);
  const std::string script = "cd " + Quoted(folder_) + " && PATH=" + Quoted(HOLT_BINARY_DIR) +
                             ":$PATH && {\n" + line + "\n} <.in >.out 2>.err";
  const int status = std::system(script.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), Read(".out"),
          Read(".err")};
}

}  // namespace holt::cli
