#include "cli/lsp/membership.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <tuple>
#include <utility>

#include "holt/engine.h"
#include "support/file.h"

namespace holt::cli::lsp {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLevelsOutsideFolders = 2;
// The server waits for this reading.
constexpr double kSecondsToList = 1;
constexpr uintmax_t kLargestAccumulator = uintmax_t{1} << 20;

bool IsConfiguration(const std::string& path) { return path.ends_with(".cfg"); }

}  // namespace

bool IsProlog(const std::string& path) {
  return path.ends_with(".sig") || path.ends_with(".grammar") ||
         api::LanguageOf(path) == api::Language::kLambdaProlog;
}

bool IsKnown(const std::string& path) { return api::LanguageOf(path) || IsProlog(path); }

Membership::Membership(api::AnalysisOptions options, const Documents& documents,
                       const std::vector<std::string>& folders)
    : options_(std::move(options)), documents_(documents), folders_(folders) {
  options_.limits.seconds = kSecondsToList;
  options_.unsaved = [this](const std::string& path) -> std::optional<std::string> {
    const auto document = documents_.find(Canonical(path));
    if (document != documents_.end()) return *document->second.text;
    // To list an LF file, there is no need to read it.
    std::error_code ignored;
    const bool is_listed = api::LanguageOf(path) == api::Language::kLf && !IsConfiguration(path);
    return is_listed && fs::is_regular_file(path, ignored) ? std::optional("") : std::nullopt;
  };
}

const api::Analysis::Listing& Membership::Contents(const std::string& path) {
  const auto [entry, is_new] = contents_.try_emplace(path);
  if (!is_new) return entry->second;
  entry->second = api::Analysis::Contents(path, options_);
  std::set<std::string> seen;
  std::vector<std::string>& files = entry->second.files;
  for (std::string& file : files) file = Canonical(file);
  std::erase_if(files, [&](const std::string& file) { return !seen.insert(file).second; });
  return entry->second;
}

std::vector<std::string> Membership::FilesIn(
    const std::string& folder, std::initializer_list<std::string_view> extensions) const {
  std::set<std::string> files;
  const auto offer = [&](const fs::path& path) {
    if (std::ranges::count(extensions, path.extension().string()) > 0)
      files.insert(Canonical(path));
  };
  std::error_code error;
  for (fs::directory_iterator each(folder, error); !error && each != fs::directory_iterator();
       each.increment(error)) {
    offer(each->path());
  }
  for (const auto& [path, document] : documents_) {
    if (fs::path(path).parent_path() == folder) offer(path);
  }
  return {files.begin(), files.end()};
}

bool Membership::MayAccumulate(const std::string& path) const {
  constexpr std::string_view kKeyword = "accumulate";
  if (const auto document = documents_.find(path); document != documents_.end()) {
    return document->second.text->find(kKeyword) != kKeyword.npos;
  }
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored) || fs::file_size(path, ignored) > kLargestAccumulator)
    return false;
  try {
    return ReadBytes(path).find(kKeyword) != kKeyword.npos;
  } catch (const std::exception&) {
    return false;
  }
}

std::string Membership::RootOf(const std::string& path) {
  if (path.ends_with(".sig")) {
    const std::string module = fs::path(path).replace_extension(".mod");
    std::error_code ignored;
    return documents_.contains(module) || fs::is_regular_file(module, ignored) ? module : path;
  }
  const bool is_lf = api::LanguageOf(path) == api::Language::kLf;
  if (IsConfiguration(path) || (!is_lf && !path.ends_with(".elpi"))) return path;

  const auto is_workspace = [&](const fs::path& folder) {
    return std::ranges::count(folders_, folder.string()) > 0;
  };
  const bool is_inside = std::ranges::any_of(
      folders_, [&](const std::string& folder) { return path.starts_with(folder + "/"); });
  fs::path folder = fs::path(path).parent_path();
  for (size_t level = 0; is_inside || level <= kLevelsOutsideFolders; ++level) {
    // Twelf's usual name comes first, and then the largest program.
    std::tuple<bool, size_t> best_rank;
    std::string best;
    for (const std::string& candidate :
         is_lf ? FilesIn(folder, {".cfg"}) : FilesIn(folder, {".elpi", ".grammar"})) {
      if (candidate == path || (!is_lf && !MayAccumulate(candidate))) continue;
      const std::vector<std::string>& files = Contents(candidate).files;
      const std::tuple rank(candidate.ends_with("/sources.cfg"), files.size());
      if (rank > best_rank && std::ranges::count(files, path) > 0) {
        best_rank = rank;
        best = candidate;
      }
    }
    if (!best.empty()) return best;
    if (is_workspace(folder) || !folder.has_relative_path()) break;
    folder = folder.parent_path();
  }
  return path;
}

api::Analysis::Listing Membership::Plan(const std::string& root) {
  return IsConfiguration(root) ? Contents(root) : api::Analysis::Listing{{root}};
}

}  // namespace holt::cli::lsp
