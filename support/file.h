// Whole files, as bytes. Everything here throws Error(kFile), naming the file and the cause.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "support/diagnostic.h"

namespace holt {

inline constexpr size_t kMaxFileBytes = size_t{512} << 20;

// The path "-" is standard input.
std::string ReadBytes(const std::string& path);

// Bounds the waits of this thread for a pipe or a terminal. While one lives, ReadBytes, and an
// OutputFile whose FIFO has no reader yet, call `check` many times a second, and it may throw. Of
// nested ones, only the innermost counts.
class WaitLimit {
 public:
  explicit WaitLimit(std::function<void()> check);
  ~WaitLimit();
  WaitLimit(const WaitLimit&) = delete;
  WaitLimit& operator=(const WaitLimit&) = delete;

  // Calls the innermost one's `check`, if there is one.
  static void Check();

 private:
  std::function<void()> check_;
  const WaitLimit* outer_;
};

// A path to which a whole result will be written. What it names decides how:
//
//   An open descriptor   /dev/stdout, /dev/fd/N, or the file that standard output or standard error
//                        already goes to: written at that descriptor's position.
//   A device or a FIFO   Opened and written.
//   A regular file       Made, or replaced with its mode, owner and hard links kept. If there is no
//                        room, it holds what it held before.
//
// A symbolic link stays, and stands for what it points to, even if that does not exist yet.
class OutputFile {
 public:
  // Throws if it is already clear that the path cannot be written. Changes nothing.
  explicit OutputFile(std::string path);

  // The path with its symbolic links followed.
  const std::string& target() const { return target_; }
  // The open descriptor that it names, if it does.
  std::optional<int> descriptor() const { return descriptor_; }
  // Whether it is the regular file that ReadBytes(input) reads.
  bool IsInput(const std::string& input) const;
  // Whether writing both would lose one of the results.
  bool ClashesWith(const OutputFile& other) const;

  void Write(std::string_view bytes) const;
  // In place of Write: leaves a file as it is, and lets the reader of a FIFO see the end.
  void Skip() const;

 private:
  enum class Kind { kNew, kRegular, kFifo, kDevice };

  std::string path_;
  std::string target_;
  Kind kind_ = Kind::kNew;
  std::optional<int> descriptor_;
  std::pair<dev_t, ino_t> identity_;  // Unless kNew.
};

inline void ReplaceFile(const std::string& path, std::string_view bytes) {
  OutputFile(path).Write(bytes);
}

// Returns false, with errno set, if `descriptor` did not take all of `bytes`.
[[nodiscard]] bool WriteAll(int descriptor, std::string_view bytes);

}  // namespace holt
