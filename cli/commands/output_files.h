// The files that a flag asks a command to write. The path "-" is standard output.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/output/console.h"
#include "support/file.h"

namespace holt::cli {

// Throws UsageError if `path` names a program or one of the input `files`, and Error if it
// is clear that it cannot be written.
OutputFile CheckOutput(const std::string& path, const std::vector<std::string>& files);
ExitCode Save(const OutputFile& file, std::string_view bytes, Console& console);
// For a run that has already reported why it has nothing to write.
void Skip(const OutputFile& file);

}  // namespace holt::cli
