// Reads lines: on a terminal with editing, history and completion, and otherwise as they come.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

struct editline;
struct history;

namespace holt::cli {

class LineEditor {
 public:
  // Gives the words that may follow `before`, the start of a line. The editor keeps those that
  // begin with `prefix`.
  using Completer =
      std::function<std::vector<std::string>(std::string_view before, std::string_view prefix)>;

  explicit LineEditor(Completer completer);
  ~LineEditor();
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;

  bool is_interactive() const { return editor_ != nullptr; }
  // None at the end of the input. Ctrl-C gives an empty line.
  std::optional<std::string> ReadLine(std::string prompt);

 private:
  static LineEditor& Owner(editline* editor);
  static char* Prompt(editline* editor);
  static unsigned char Complete(editline* editor, int key);
  std::optional<std::string> Edit();

  Completer completer_;
  std::string prompt_;
  std::string history_path_;  // Empty if history is not saved.
  editline* editor_ = nullptr;
  struct history* history_ = nullptr;
};

}  // namespace holt::cli
