#include "cli/repl/line_editor.h"

#include <histedit.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "support/escape.h"
#include "support/file.h"
#include "support/utf8.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace holt::cli {
namespace {

std::optional<std::string> ReadPlainLine() {
  std::string line;
  for (int byte = std::getchar(); byte != '\n'; byte = std::getchar()) {
    if (byte == EOF || line.size() > kMaxFileBytes) {
      return line.empty() ? std::nullopt : std::optional(line);
    }
    line += static_cast<char>(byte);
  }
  return line;
}

void List(const std::vector<std::string>& words) {
  constexpr size_t kMostListed = 60;
  std::string text = "\n";
  for (size_t at = 0; at < std::min(words.size(), kMostListed); ++at) {
    AppendTerminalText(text, words[at] + "  ");
  }
  text += words.size() > kMostListed ? "...\n" : "\n";
  std::fputs(text.c_str(), stdout);
}

}  // namespace

LineEditor::LineEditor(Completer completer) : completer_(std::move(completer)) {
  if (isatty(STDIN_FILENO) == 0 || isatty(STDOUT_FILENO) == 0) return;
  // Input is UTF-8 whatever the environment says, as files are.
  if (std::setlocale(LC_CTYPE, "C.UTF-8") == nullptr) std::setlocale(LC_CTYPE, "");
  editor_ = el_init("holt", stdin, stdout, stderr);
  const char* home = std::getenv("HOME");
  history_.emplace(home == nullptr ? "" : std::string(home) + "/.holt_history");
  el_set(editor_, EL_CLIENTDATA, this);
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(editor_, EL_SIGNAL, 1);
  el_set(editor_, EL_PROMPT, Prompt);
  el_set(editor_, EL_HIST, history, history_->lines());
  {
#ifdef __SANITIZE_ADDRESS__
    // libedit copies these two strings, and el_end does not free them.
    const __lsan::ScopedDisabler known_leak;
#endif
    el_set(editor_, EL_ADDFN, "complete", "Complete a name", Complete);
  }
  el_set(editor_, EL_BIND, "^I", "complete", nullptr);
  el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor_, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
  el_set(editor_, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
  el_source(editor_, nullptr);
}

LineEditor::~LineEditor() {
  if (editor_ != nullptr) el_end(editor_);
}

LineEditor& LineEditor::Owner(editline* editor) {
  void* owner = nullptr;
  el_get(editor, EL_CLIENTDATA, &owner);
  return *static_cast<LineEditor*>(owner);
}

char* LineEditor::Prompt(editline* editor) {
  LineEditor& owner = Owner(editor);
  // libedit has just set its own handlers, which pass a signal on to the whole process group.
  if (owner.interrupts_ != nullptr) owner.interrupts_->BreakSystemCalls();
  return owner.prompt_.data();
}

unsigned char LineEditor::Complete(editline* editor, int /*key*/) {
  const LineInfo* info = el_line(editor);
  const std::string line(info->buffer, info->cursor);
  const size_t start = line.find_last_of(" \t()[]{},\\\"") + 1;
  const std::string prefix = line.substr(start);
  std::vector<std::string> words = Owner(editor).completer_(line.substr(0, start), prefix);
  std::erase_if(words, [&](const std::string& word) { return !word.starts_with(prefix); });
  std::sort(words.begin(), words.end());
  words.erase(std::unique(words.begin(), words.end()), words.end());
  if (words.empty()) return CC_ERROR;

  const std::string& first = words.front();
  size_t shared = std::ranges::mismatch(first, words.back()).in1 - first.begin();
  while (shared > prefix.size() && IsContinuationByte(first[shared])) --shared;
  std::string addition = first.substr(prefix.size(), shared - prefix.size());
  if (words.size() == 1 && !first.ends_with('/')) addition += ' ';
  if (addition.empty()) {
    List(words);
    return CC_REDISPLAY;
  }
  return el_insertstr(editor, addition.c_str()) == 0 ? CC_REFRESH : CC_ERROR;
}

std::optional<std::string> LineEditor::ReadLine(std::string prompt, const Interrupts& interrupts) {
  prompt_ = std::move(prompt);
  interrupts.BreakSystemCalls();
  interrupts_ = &interrupts;
  std::optional<std::string> line = is_interactive() ? Edit() : ReadPlainLine();
  interrupts_ = nullptr;
  return line;
}

std::optional<std::string> LineEditor::Edit() {
  int count = 0;
  const char* text = el_gets(editor_, &count);
  if (text == nullptr) {
    const bool interrupted = count < 0 && errno == EINTR;
    std::fputs("\n", stdout);
    std::fflush(stdout);
    return interrupted ? std::optional<std::string>("") : std::nullopt;
  }
  std::string line = text;
  if (line.ends_with('\n')) line.pop_back();
  if (line.size() > 1) history_->Add(line);
  return line;
}

}  // namespace holt::cli
