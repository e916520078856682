#include <filesystem>
#include <fstream>

#include "fuzz/harness.h"
#include "tests/cli/twelf/script.h"

namespace holt::fuzz {
namespace {

// The working directory, with a few files for commands to name.
class Project {
 public:
  Project() {
    if (mkdtemp(folder_.data()) == nullptr) Finding("cannot make " + folder_);
    std::ofstream(folder_ + "/sources.cfg") << "nat.elf\nloop.elf\n";
    std::ofstream(folder_ + "/nat.elf") << "n : type. z : n. s : n -> n. p : n -> type. pz : p z.\n"
                                           "ps : p (s N) <- p N. %mode p +N. %query 2 2 p N.\n";
    std::ofstream(folder_ + "/loop.elf") << "o : type. %tabled o. c : o <- o. %solve x : o.\n";
  }
  ~Project() { std::filesystem::remove_all(folder_); }

  const std::string& folder() const { return folder_; }

 private:
  std::string folder_ = std::filesystem::temp_directory_path() / "holt-fuzz-XXXXXX";
};

}  // namespace

// The input is what a client sends. A first line that starts with '!' says at what output it
// interrupts the server.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string input = Text(data, size);
  // A command might name a file outside the project.
  if (input.find('/') != std::string::npos || input.find("..") != std::string::npos) return -1;
  static const Project project;
  const std::filesystem::path home = std::filesystem::current_path();
  std::filesystem::current_path(project.folder());
  const std::string trigger = input.starts_with('!') ? input.substr(1, input.find('\n') - 1) : "";
  cli::twelf::Script script(kSearchLimits);
  const std::string output = script.Run(input, trigger);
  if (!output.empty() && !output.ends_with("%% OK %%\n") && !output.ends_with("%% ABORT %%\n")) {
    Finding("a reply has no status");
  }
  if (!script.Run("version").ends_with("%% OK %%\n")) Finding("the server does not go on");
  std::filesystem::current_path(home);
  return 0;
}

}  // namespace holt::fuzz
