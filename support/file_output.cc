// OutputFile, of support/file.h.
#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <filesystem>

#include "support/descriptor.h"
#include "support/file.h"

namespace holt {
namespace {

namespace fs = std::filesystem;

constexpr int kWriting = O_WRONLY | O_NOCTTY | O_CLOEXEC;

std::pair<dev_t, ino_t> IdentityOf(const struct stat& status) {
  return {status.st_dev, status.st_ino};
}

fs::path FolderOf(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

bool IsSameFolder(const fs::path& one, const fs::path& other) {
  std::error_code ignored;
  return fs::equivalent(one, other, ignored);
}

// The N of a path such as /dev/fd/N or /proc/self/fd/N.
std::optional<int> DescriptorNamedBy(const fs::path& path) {
  const std::string name = path.filename();
  int number = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
  if (error != std::errc() || *end != '\0') return std::nullopt;
  for (const char* folder : {"/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"}) {
    if (IsSameFolder(FolderOf(path), folder)) return number;
  }
  return std::nullopt;
}

// Unlike realpath, this reaches the end of a dangling link, and it stops at a descriptor.
fs::path FollowLinks(fs::path path) {
  constexpr int kMostLinks = 40;  // The system refuses a longer chain.
  for (int links = 0; links < kMostLinks && !DescriptorNamedBy(path); ++links) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / next;
  }
  return path;
}

bool IsOpenForWriting(int descriptor) {
  const int flags = fcntl(descriptor, F_GETFL);
  return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

std::optional<int> StandardStreamTo(const struct stat& file) {
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat stream {};
    if (IsOpenForWriting(descriptor) && fstat(descriptor, &stream) == 0 &&
        IdentityOf(stream) == IdentityOf(file)) {
      return descriptor;
    }
  }
  return std::nullopt;
}

// A blocking open would wait for the reader beyond any limit.
int OpenFifo(const std::string& path) {
  while (true) {
    const int descriptor = open(path.c_str(), kWriting | O_NONBLOCK);
    if (descriptor >= 0 || errno != ENXIO) return descriptor;
    WaitLimit::Check();
    poll(nullptr, 0, kWaitMilliseconds);
  }
}

// A new file beside `target`, which is removed unless it takes that one's place.
class Temporary {
 public:
  Temporary(const std::string& target, mode_t mode) : target_(target), file_(Create(mode)) {}
  ~Temporary() {
    if (file_.number() >= 0 && !path_.empty()) unlink(path_.c_str());
  }
  Temporary(const Temporary&) = delete;
  Temporary& operator=(const Temporary&) = delete;

  int number() const { return file_.number(); }
  // These two return false with errno set.
  bool Fill(std::string_view bytes) const {
    return number() >= 0 && WriteAll(number(), bytes) && fsync(number()) == 0;
  }
  bool Rename() {
    if (std::rename(path_.c_str(), target_.c_str()) != 0) return false;
    path_.clear();
    return true;
  }

 private:
  int Create(mode_t mode) {
    for (int attempt = 0;; ++attempt) {
      path_ =
          FolderOf(target_) / (".holt-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
      const int descriptor = open(path_.c_str(), kWriting | O_CREAT | O_EXCL, mode);
      if (descriptor >= 0 || errno != EEXIST) return descriptor;
    }
  }

  std::string target_;
  std::string path_;
  Descriptor file_;
};

// Access lists are among these.
bool HasAttributes(int descriptor) { return flistxattr(descriptor, nullptr, 0) > 0; }

// Replaces the open file in one step, which even a crash cannot leave half done. Returns false,
// having changed nothing, if that fails or the new file would differ in more than its bytes.
bool ReplaceByRenaming(int file, const struct stat& old, const std::string& target,
                       std::string_view bytes) {
  struct stat named {};
  if (old.st_nlink != 1 || HasAttributes(file) || lstat(target.c_str(), &named) != 0 ||
      IdentityOf(named) != IdentityOf(old)) {
    return false;
  }
  Temporary temporary(target, S_IRUSR | S_IWUSR);
  return temporary.number() >= 0 && !HasAttributes(temporary.number()) &&
         fchown(temporary.number(), old.st_uid, old.st_gid) == 0 && temporary.Fill(bytes) &&
         fchmod(temporary.number(), old.st_mode & ALLPERMS) == 0 && temporary.Rename();
}

// Writes what lies beyond the old end first, so that a lack of room shows before anything is lost.
// Returns false with errno set.
bool Overwrite(int file, off_t old_size, std::string_view bytes) {
  rlimit largest{};
  if (getrlimit(RLIMIT_FSIZE, &largest) == 0 && bytes.size() > largest.rlim_cur) {
    errno = EFBIG;
    return false;
  }
  const size_t overlap = std::min(static_cast<size_t>(old_size), bytes.size());
  if (lseek(file, old_size, SEEK_SET) < 0 || !WriteAll(file, bytes.substr(overlap))) {
    const int cause = errno;
    if (ftruncate(file, old_size) == 0) errno = cause;
    return false;
  }
  return lseek(file, 0, SEEK_SET) == 0 && WriteAll(file, bytes.substr(0, overlap)) &&
         ftruncate(file, static_cast<off_t>(bytes.size())) == 0;
}

}  // namespace

OutputFile::OutputFile(std::string path)
    : path_(std::move(path)), target_(FollowLinks(path_)), descriptor_(DescriptorNamedBy(target_)) {
  if (descriptor_ && !IsOpenForWriting(*descriptor_)) FailOnFile("write", path_, EBADF);
  struct stat status {};
  if ((descriptor_ ? fstat(*descriptor_, &status) : stat(path_.c_str(), &status)) != 0) {
    if (errno != ENOENT || path_.empty() ||
        faccessat(AT_FDCWD, FolderOf(target_).c_str(), W_OK | X_OK, AT_EACCESS) != 0) {
      FailOnFile("write", path_);
    }
    return;
  }
  identity_ = IdentityOf(status);
  kind_ = S_ISREG(status.st_mode)    ? Kind::kRegular
          : S_ISFIFO(status.st_mode) ? Kind::kFifo
                                     : Kind::kDevice;
  if (!descriptor_) descriptor_ = StandardStreamTo(status);
  if (descriptor_) return;
  if (S_ISDIR(status.st_mode)) FailOnFile("write", path_, EISDIR);
  if (S_ISSOCK(status.st_mode)) FailOnFile("write", path_, ENXIO);
  if (faccessat(AT_FDCWD, path_.c_str(), W_OK, AT_EACCESS) != 0) FailOnFile("write", path_);
}

bool OutputFile::IsInput(const std::string& input) const {
  struct stat status {};
  return kind_ == Kind::kRegular &&
         (input == "-" ? fstat(STDIN_FILENO, &status) : stat(input.c_str(), &status)) == 0 &&
         IdentityOf(status) == identity_;
}

bool OutputFile::ClashesWith(const OutputFile& other) const {
  if (kind_ != other.kind_ || kind_ == Kind::kDevice || (descriptor_ && other.descriptor_)) {
    return false;
  }
  // The reader of a FIFO would leave after the first result.
  if (kind_ != Kind::kNew) return identity_ == other.identity_;
  return fs::path(target_).filename() == fs::path(other.target_).filename() &&
         IsSameFolder(FolderOf(target_), FolderOf(other.target_));
}

void OutputFile::Write(std::string_view bytes) const {
  const auto require = [&](bool has_worked) {
    if (!has_worked) FailOnFile("write", path_);
  };
  if (descriptor_) return require(WriteAll(*descriptor_, bytes));
  // The file is looked at again, since it may have come or gone during a long run.
  const Descriptor file(kind_ == Kind::kFifo ? OpenFifo(path_) : open(path_.c_str(), kWriting));
  if (file.number() < 0 && errno == ENOENT) {
    Temporary temporary(target_, DEFFILEMODE);
    return require(temporary.Fill(bytes) && temporary.Rename());
  }
  struct stat old {};
  require(file.number() >= 0 && fstat(file.number(), &old) == 0);
  if (!S_ISREG(old.st_mode)) return require(WriteAll(file.number(), bytes));
  require(ReplaceByRenaming(file.number(), old, target_, bytes) ||
          Overwrite(file.number(), old.st_size, bytes));
}

void OutputFile::Skip() const {
  if (kind_ == Kind::kFifo && !descriptor_) const Descriptor closed_at_once(OpenFifo(path_));
}

}  // namespace holt
