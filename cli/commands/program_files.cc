#include "cli/commands/program_files.h"

#include <cstdlib>
#include <sstream>
#include <utility>

namespace holt::cli {
namespace {

api::Language LanguageOfFiles(const std::vector<std::string>& files,
                              std::optional<api::Language> chosen) {
  if (files.empty()) throw UsageError("no file was given");
  if (chosen) return *chosen;
  std::optional<api::Language> language;
  for (const std::string& file : files) {
    if (file == "-" && files.size() > 1) continue;
    const std::optional<api::Language> found = api::LanguageOf(file);
    if (!found) {
      throw UsageError("cannot tell the language of '" + file +
                       "': .elf, .quy, .thm and .cfg are LF, and .elpi and .mod are λProlog; for "
                       "another name, give --language");
    }
    if (language && language != found) {
      throw UsageError("'" + file + "' is not in the language of the files before it");
    }
    language = found;
  }
  if (!language) throw UsageError("standard input can be read only once");
  return *language;
}

}  // namespace

void Reading::AddFlags(Flags& flags) {
  using enum api::Language;
  flags.Choice("language", "The language or dialect, where the files do not tell it",
               {{"lf", kLf}, {"lprolog", kLambdaProlog}, {"elpi", kElpi}, {"teyjus", kTeyjus}},
               language);
  AddIncludeFlag(flags);
}

void Reading::AddIncludeFlag(Flags& flags) {
  flags.Add({.name = "include",
             .value_name = "FOLDER",
             .help = "Look here too for files to accumulate; may be repeated",
             .take = [this](std::string_view folder) { search_path.emplace_back(folder); },
             .letter = 'I'});
}

std::vector<std::string> Reading::SearchPath() const {
  std::vector<std::string> path = search_path;
  const char* variable = std::getenv("TJPATH");
  std::istringstream folders(variable != nullptr ? variable : "");
  for (std::string folder; std::getline(folders, folder, ':');) path.push_back(folder);
  return path;
}

api::Engine Reading::MakeEngine(const std::vector<std::string>& files,
                                api::Listener listener) const {
  api::Engine engine(LanguageOfFiles(files, language), std::move(listener));
  engine.SetFileAccess({.search_path = SearchPath()});
  return engine;
}

api::Status OpenFiles(api::Engine& engine, const std::vector<std::string>& files) {
  for (const std::string& file : files) {
    api::Status opened = engine.OpenFile(file);
    if (!opened.ok()) return opened;
  }
  return {};
}

api::Status LoadFiles(api::Engine& engine, const std::vector<std::string>& files) {
  if (api::Status opened = OpenFiles(engine, files); !opened.ok()) return opened;
  while (true) {
    auto query = engine.NextQuery();
    if (!query.ok()) return query.problem();
    if (!*query) return {};
    if (api::Status closed = (*query)->Close(); !closed.ok()) return closed;
  }
}

void Verification::AddFlags(Flags& flags) {
  flags.Switch("strict", "Refuse declarations that fail or are not verified", strict);
  flags.Switch("no-metatheory", "Read %total and the like without verifying them", is_skipped);
}

ExitCode ReportUnverified(api::Engine& engine, bool strict, Console& console) {
  const auto unverified = engine.Unverified();
  if (!unverified.ok()) return console.Fail(unverified.problem());
  if (!*unverified) return ExitCode::kDone;
  if (strict) return console.Fail(**unverified);
  console.Warn(**unverified);
  return ExitCode::kDone;
}

}  // namespace holt::cli
