#include "cli/output/problem_format.h"

#include <algorithm>
#include <cstddef>

#include "support/escape.h"
#include "support/utf8.h"

namespace holt::cli {
namespace {

constexpr std::string_view kBold = "\x1b[1m";
constexpr std::string_view kRed = "\x1b[1;31m";
constexpr std::string_view kMagenta = "\x1b[1;35m";
constexpr std::string_view kCyan = "\x1b[1;36m";
constexpr std::string_view kGreen = "\x1b[1;32m";
constexpr std::string_view kPlain = "\x1b[0m";

std::string_view SeverityName(Severity severity) {
  return severity == Severity::kError     ? "error"
         : severity == Severity::kWarning ? "warning"
                                          : "note";
}

// The cells that a terminal gives a character, for the common combining and wide ranges.
size_t CellWidth(char32_t value) {
  const auto in = [value](char32_t first, char32_t last) {
    return value >= first && value <= last;
  };
  if (in(0x300, 0x36f) || in(0x200b, 0x200f) || in(0x20d0, 0x20ff) || in(0xfe00, 0xfe0f)) return 0;
  const bool wide = in(0x1100, 0x115f) || in(0x2e80, 0xa4cf) || in(0xac00, 0xd7a3) ||
                    in(0xf900, 0xfaff) || in(0xff00, 0xff60) || in(0x1f300, 0x1faff) ||
                    in(0x20000, 0x3fffd);
  return wide ? 2 : 1;
}

// Appends a piece of a source line as it is shown, and returns its width.
size_t AppendExcerpt(std::string& out, std::string_view text) {
  const size_t start = out.size();
  for (size_t tab = text.find('\t'); tab != std::string_view::npos; tab = text.find('\t')) {
    AppendTerminalText(out, text.substr(0, tab));
    out += "    ";
    text.remove_prefix(tab + 1);
  }
  AppendTerminalText(out, text);
  size_t width = 0;
  for (std::string_view rest = std::string_view(out).substr(start); !rest.empty();) {
    const DecodedCodePoint next = DecodeUtf8(rest);
    width += CellWidth(next.value);
    rest.remove_prefix(next.size);
  }
  return width;
}

class Renderer {
 public:
  explicit Renderer(bool colour) : colour_(colour) {}

  void Message(const api::Place& place, std::string_view label, std::string_view style,
               std::string_view message) {
    std::string where = place.file.empty() ? "holt" : place.file;
    if (place.line != 0) {
      where += ":" + std::to_string(place.line) + ":" + std::to_string(place.column);
    }
    Styled(kBold, where + ":");
    out_ += ' ';
    Styled(style, std::string(label) + ":");
    out_ += ' ';
    AppendTerminalText(out_, message);
    out_ += '\n';
  }

  void Excerpt(const api::Place& place) {
    if (place.line == 0 || place.line_text.empty()) return;
    std::string_view rest = place.line_text;
    const auto take = [&rest](size_t count) {
      const std::string_view taken = FirstCodePoints(rest, count);
      rest.remove_prefix(taken.size());
      return taken;
    };
    const std::string number = std::to_string(place.line);
    const size_t margin = std::max<size_t>(number.size(), 5);
    out_ += std::string(margin - number.size(), ' ') + number + " | ";
    size_t indent = AppendExcerpt(out_, place.text_column > 1 ? "..." : "");
    indent += AppendExcerpt(out_, take(place.column - place.text_column));
    const size_t width = AppendExcerpt(out_, take(place.length));
    AppendExcerpt(out_, rest);
    out_ += '\n' + std::string(margin, ' ') + " | " + std::string(indent, ' ');
    Styled(kGreen, '^' + std::string(std::max<size_t>(width, 1) - 1, '~'));
    out_ += '\n';
  }

  const std::string& text() const { return out_; }

 private:
  void Styled(std::string_view style, std::string_view text) {
    if (colour_) out_ += style;
    AppendTerminalText(out_, text);
    if (colour_) out_ += kPlain;
  }

  bool colour_;
  std::string out_;
};

JsonObject& AddPlace(JsonObject& object, const api::Place& place) {
  if (!place.file.empty()) object.Add("file", place.file);
  if (place.line != 0) object.Add("line", place.line).Add("column", place.column);
  return object;
}

}  // namespace

std::string RenderProblem(Severity severity, const api::Problem& problem, bool colour) {
  Renderer renderer(colour);
  renderer.Message(problem.place, SeverityName(severity),
                   severity == Severity::kError     ? kRed
                   : severity == Severity::kWarning ? kMagenta
                                                    : kCyan,
                   problem.message);
  // The count of unverified declarations is about all of them, not about the line of the first.
  if (problem.code != "unverified") renderer.Excerpt(problem.place);
  for (const api::Note& note : problem.notes) {
    renderer.Message(note.place, "note", kCyan, note.message);
    renderer.Excerpt(note.place);
  }
  return renderer.text();
}

JsonObject ProblemEvent(Severity severity, const api::Problem& problem) {
  JsonObject event = Event(SeverityName(severity)).Add("code", problem.code);
  AddPlace(event, problem.place).Add("message", problem.message);
  if (problem.notes.empty()) return event;
  JsonArray notes;
  for (const api::Note& note : problem.notes) {
    JsonObject object;
    notes.Add(AddPlace(object, note.place).Add("message", note.message));
  }
  return event.Add("notes", notes);
}

}  // namespace holt::cli
