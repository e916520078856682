#include "cli/repl/saved_history.h"

#include <fcntl.h>
#include <histedit.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <optional>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "cli/file_problem.h"
#include "support/file.h"

namespace holt::cli {
namespace {

// libedit changes the mode of the file that it saves to, and H_SAVE empties it first.
std::optional<std::string> Bytes(History* lines) {
  FILE* scratch = std::tmpfile();
  if (scratch == nullptr) return std::nullopt;
  const absl::Cleanup close_scratch = [scratch] { std::fclose(scratch); };
  HistEvent event{};
  if (history(lines, &event, H_SAVE_FP, scratch) < 0 || std::fflush(scratch) != 0) {
    return std::nullopt;
  }
  std::string bytes(static_cast<size_t>(std::ftell(scratch)), '\0');
  std::rewind(scratch);
  if (std::fread(bytes.data(), 1, bytes.size(), scratch) != bytes.size()) return std::nullopt;
  return bytes;
}

}  // namespace

SavedHistory::SavedHistory(std::string path) : path_(std::move(path)) { Load(lines_); }

SavedHistory::Lines SavedHistory::NoLines() {
  constexpr int kRememberedLines = 1000;
  Lines lines(history_init(), history_end);
  HistEvent event{};
  history(lines.get(), &event, H_SETSIZE, kRememberedLines);
  history(lines.get(), &event, H_SETUNIQUE, 1);
  return lines;
}

bool SavedHistory::Load(const Lines& lines) const {
  struct stat status {};
  if (stat(path_.c_str(), &status) != 0) return errno == ENOENT && !path_.empty();
  HistEvent event{};
  return S_ISREG(status.st_mode) &&
         (status.st_size == 0 || history(lines.get(), &event, H_LOAD, path_.c_str()) >= 0);
}

void SavedHistory::Add(const std::string& line) {
  HistEvent event{};
  history(lines_.get(), &event, H_ENTER, line.c_str());
  // The file is read again for the lines that other sessions have added.
  const Lines all = NoLines();
  if (!Load(all)) return;
  history(all.get(), &event, H_ENTER, line.c_str());
  const std::optional<std::string> bytes = Bytes(all.get());
  // A new history is for its owner's eyes only.
  const int file = open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (file < 0) return;
  close(file);
  if (bytes) static_cast<void>(TryFiles([&] { ReplaceFile(path_, *bytes); }));
}

}  // namespace holt::cli
