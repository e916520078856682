// Whole files, as bytes. Everything here throws Error(kFile), naming the file and the cause.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace holt {

inline constexpr size_t kMaxFileBytes = size_t{512} << 20;

// The path "-" is standard input.
std::string ReadBytes(const std::string& path);

// Afterwards `path` holds either all of `bytes` or what it held before. A device or a pipe is
// simply written to.
void ReplaceFile(const std::string& path, std::string_view bytes);

// Returns false, with errno set, if `descriptor` did not take all of `bytes`.
[[nodiscard]] bool WriteAll(int descriptor, std::string_view bytes);

}  // namespace holt
