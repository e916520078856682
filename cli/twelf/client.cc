#include "cli/twelf/client.h"

#include <cstddef>

#include "absl/strings/ascii.h"

namespace holt::cli::twelf {
namespace {

bool IsInName(char letter) {
  return !absl::ascii_isspace(letter) &&
         std::string_view(":.()[]{}%\"").find(letter) == std::string_view::npos;
}

// Knows only as much of LF's tokens as tells where a sentence ends. The engine reads the text.
class SentenceScanner {
 public:
  // How much of `line` belongs to the sentence, if it ends there.
  std::optional<size_t> FindEnd(std::string_view line) {
    for (size_t at = 0; at < line.size(); ++at) {
      const std::string_view rest = line.substr(at);
      if (rest.starts_with("%{")) {
        ++open_comments_;
        ++at;
      } else if (open_comments_ > 0) {
        if (!rest.starts_with("}%")) continue;
        --open_comments_;
        ++at;
      } else if (rest[0] == '%' && (rest.size() == 1 || !IsInName(rest[1]))) {
        const size_t stop = line.find("%.", at);
        return stop == std::string_view::npos ? std::nullopt : std::optional(stop);
      } else if (!absl::ascii_isspace(rest[0])) {
        has_token_ = true;
        const bool joins_names =
            at > 0 && IsInName(line[at - 1]) && rest.size() > 1 && IsInName(rest[1]);
        if (rest[0] == '.' && !joins_names) return at + 1;
      }
    }
    return std::nullopt;
  }

  bool has_token() const { return has_token_; }

 private:
  size_t open_comments_ = 0;
  bool has_token_ = false;
};

}  // namespace

std::optional<std::string> ReadSentence(Client& client) {
  SentenceScanner scanner;
  std::string text;
  while (const std::optional<std::string> line = client.ReadLine()) {
    const std::optional<size_t> end = scanner.FindEnd(*line);
    text.append(*line, 0, end.value_or(line->size()));
    if (end) break;
    text += '\n';
  }
  if (client.interrupted() || !scanner.has_token()) return std::nullopt;
  return text;
}

}  // namespace holt::cli::twelf
