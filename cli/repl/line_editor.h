// Reads lines: on a terminal with editing, history and completion, and otherwise as they come.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/repl/saved_history.h"
#include "cli/signals.h"

struct editline;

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
  // None at the end of the input. A signal that `interrupts` catches ends the wait, and on a
  // terminal gives an empty line.
  std::optional<std::string> ReadLine(std::string prompt, const Interrupts& interrupts);

 private:
  static LineEditor& Owner(editline* editor);
  static char* Prompt(editline* editor);
  static unsigned char Complete(editline* editor, int key);
  std::optional<std::string> Edit();

  Completer completer_;
  std::string prompt_;
  const Interrupts* interrupts_ = nullptr;  // During ReadLine.
  editline* editor_ = nullptr;
  std::optional<SavedHistory> history_;  // If there is an editor.
};

}  // namespace holt::cli
