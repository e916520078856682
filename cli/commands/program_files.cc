#include "cli/commands/program_files.h"

namespace holt::cli {

void AddLanguageFlag(Flags& flags, std::optional<api::Language>& language) {
  flags.Choice("language", "The language, where no file extension tells it",
               {{"lf", api::Language::kLf}, {"lprolog", api::Language::kLambdaProlog}}, language);
}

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
