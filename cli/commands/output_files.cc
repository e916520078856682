#include "cli/commands/output_files.h"

#include <unistd.h>

#include "cli/file_problem.h"
#include "cli/flags.h"
#include "holt/engine.h"

namespace holt::cli {

// `holt run --certificate a.elf b.elf` is an easy slip, and must not cost the user a.elf.
OutputFile CheckOutput(const std::string& path, const std::vector<std::string>& files) {
  const std::string refusal = "'" + path + "' names a program or an input, so it is not written to";
  if (api::LanguageOf(path)) throw UsageError(refusal);
  OutputFile output(path == "-" ? "/dev/fd/1" : path);
  bool is_program = api::LanguageOf(output.target()).has_value();
  for (const std::string& file : files) is_program |= output.IsInput(file);
  if (is_program) throw UsageError(refusal);
  return output;
}

ExitCode Save(const OutputFile& file, std::string_view bytes, Console& console) {
  const api::Status saved = TryFiles(
      [&] { file.descriptor() == STDOUT_FILENO ? console.WriteFile(bytes) : file.Write(bytes); });
  return saved.ok() ? ExitCode::kDone : console.Fail(saved.problem());
}

void Skip(const OutputFile& file) {
  static_cast<void>(TryFiles([&] { file.Skip(); }));
}

}  // namespace holt::cli
