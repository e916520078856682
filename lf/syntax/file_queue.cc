#include "lf/syntax/file_queue.h"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <string_view>

#include "lf/syntax/parser.h"
#include "support/blanks.h"
#include "support/diagnostic.h"

namespace holt::lf {
namespace {

bool IsConfiguration(std::string_view name) {
  constexpr std::string_view kExtension = ".cfg";
  return name.size() >= kExtension.size() &&
         std::ranges::equal(
             name.substr(name.size() - kExtension.size()), kExtension,
             [](unsigned char given, char wanted) { return std::tolower(given) == wanted; });
}

std::string Normalise(const std::filesystem::path& path) {
  const std::string normal = path.lexically_normal().string();
  // That would be standard input.
  return normal == "-" ? "./-" : normal;
}

std::string Beside(const SourceFile& configuration, std::string_view entry) {
  return Normalise(std::filesystem::path(configuration.name()).parent_path() / entry);
}

// `line`, which starts with a word, up to the end of the last word before any that starts with '%'.
std::string_view WithoutComment(std::string_view line) {
  size_t end = 0;
  for (size_t word = 0; word < line.size() && line[word] != '%'; word = SkipBlanks(line, end)) {
    end = FindBlank(line, word);
  }
  return line.substr(0, end);
}

// Twelf takes the first word of a line. A name with blanks is preferred, unless it is only the
// first word that names a file.
std::string_view EntryOf(const SourceFile& configuration, std::string_view line) {
  const std::string_view word = line.substr(0, FindBlank(line, 0));
  const auto exists = [&](std::string_view entry) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(Beside(configuration, entry), ignored);
  };
  return line == word || exists(line) || !exists(word) ? line : word;
}

}  // namespace

void FileQueue::Clear() {
  opened_.clear();
  configurations_.clear();
}

std::optional<SourceFile> FileQueue::Pop() {
  while (true) {
    std::optional<SourceFile> next;
    if (!configurations_.empty()) {
      next = ReadListed(configurations_.back());
      if (!next) configurations_.pop_back();
    } else if (!opened_.empty()) {
      next = std::move(opened_.front());
      opened_.pop_front();
      listed_.clear();
    } else {
      return std::nullopt;
    }
    if (!next) continue;
    if (!IsConfiguration(next->name())) return next;
    listed_.insert(Normalise(next->name()));
    configurations_.push_back({*std::move(next)});
  }
}

std::optional<SourceFile> FileQueue::ReadListed(Configuration& configuration) {
  const SourceFile& source = configuration.source;
  const std::string_view text = source.text();
  while (true) {
    const size_t begin = SkipBlanks(text, configuration.offset);
    if (begin == text.size()) return std::nullopt;
    configuration.offset = std::min(text.find('\n', begin), text.size());
    if (text[begin] == '%') continue;
    const auto place_of = [&](size_t from, size_t to) {
      return source.PlaceOf({static_cast<uint32_t>(from), static_cast<uint32_t>(to)});
    };
    const std::string_view words = WithoutComment(text.substr(begin, configuration.offset - begin));
    const std::string_view entry = EntryOf(source, words);
    if (entry != words) {
      warn_({ErrorCode::kSyntax,
             place_of(SkipBlanks(text, begin + entry.size()), begin + words.size()),
             "a line names one file, so the text after " + Quote(entry) + " is not read"});
    }
    const std::string path = Beside(source, entry);
    if (!listed_.insert(path).second) continue;
    try {
      return read_(path);
    } catch (Error& error) {
      Diagnostic& diagnostic = error.diagnostic();
      if (diagnostic.place.file.empty()) {
        diagnostic.place = place_of(begin, begin + entry.size());
        diagnostic.message += " (listed in " + Quote(source.name()) + ")";
      }
      throw;
    }
  }
}

}  // namespace holt::lf
