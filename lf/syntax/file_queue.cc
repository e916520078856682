#include "lf/syntax/file_queue.h"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <string_view>

#include "lf/syntax/parser.h"
#include "support/diagnostic.h"

namespace holt::lf {
namespace {

constexpr std::string_view kSpaces = " \t\v\f";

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

// Twelf takes the first word of a line. A name with spaces is preferred, up to any comment, unless
// it is only the first word that names a file.
std::string_view EntryOf(const SourceFile& configuration, std::string_view line) {
  const std::string_view word = line.substr(0, line.find_first_of(kSpaces));
  line = line.substr(0, std::min(line.find(" %"), line.find("\t%")));
  line = line.substr(0, line.find_last_not_of(kSpaces) + 1);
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
    const size_t begin = text.find_first_not_of(" \t\v\f\n", configuration.offset);
    if (begin == std::string_view::npos) return std::nullopt;
    configuration.offset = std::min(text.find('\n', begin), text.size());
    if (text[begin] == '%') continue;
    const std::string_view entry =
        EntryOf(source, text.substr(begin, configuration.offset - begin));
    const std::string path = Beside(source, entry);
    if (!listed_.insert(path).second) continue;
    try {
      return SourceFile::Read(path);
    } catch (Error& error) {
      Diagnostic& diagnostic = error.diagnostic();
      if (diagnostic.place.file.empty()) {
        diagnostic.place = source.PlaceOf(
            {static_cast<uint32_t>(begin), static_cast<uint32_t>(begin + entry.size())});
        diagnostic.message += " (listed in " + Quote(source.name()) + ")";
      }
      throw;
    }
  }
}

}  // namespace holt::lf
