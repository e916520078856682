#include "cli/workers.h"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <utility>
#include <vector>

#include "support/check.h"
#include "support/file.h"
#include "support/memory_cap.h"

namespace holt::cli {
namespace {

constexpr size_t kMostHeldTasks = 4096;

// In processor time. A fork costs page faults too, so this is several times the system call.
constexpr std::clock_t kForkCost = CLOCKS_PER_SEC / 100;
constexpr std::clock_t kMostCredit = 16 * kForkCost;

// A worker sends messages, each a header and then its bytes.
enum class Message : uint64_t { kOutput, kError, kWantsTurn, kSpent, kNote };
struct Header {
  Message message;
  uint64_t size;
};

// Safe in a signal handler. A failure means that nobody is left to tell.
void Send(int socket, Message message, std::string_view bytes) {
  const Header header = {message, bytes.size()};
  if (!WriteAll(socket, {reinterpret_cast<const char*>(&header), sizeof header}) ||
      !WriteAll(socket, bytes)) {
    std::_Exit(static_cast<int>(ExitCode::kRejected));
  }
}

size_t ResidentBytesOf(pid_t process) {
  size_t mapped = 0;
  size_t resident = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> mapped >> resident;
  return resident * static_cast<size_t>(sysconf(_SC_PAGESIZE));
}

int Reap(pid_t process) {
  int status = 0;
  TEMP_FAILURE_RETRY(waitpid(process, &status, 0));
  return status;
}

}  // namespace

Workers::Workers(size_t count, std::optional<size_t> memory_mib, Console& console,
                 Interrupts& interrupts)
    : count_(count),
      memory_(memory_mib ? FromMebibytes(*memory_mib) : DefaultMemoryCap()),
      console_(console),
      interrupts_(interrupts),
      credit_(kMostCredit) {
  HOLT_ASSERT(count > 0);
}

Workers::~Workers() { KillAll(); }

void Workers::Start(const Task& task, const OnDone& on_done) {
  while (!HasRoom()) Wait();
  if (!Fork(task, on_done)) RunHere(task, on_done);
}

void Workers::Offer(const Task& task, const OnDone& on_done) {
  // A slow task among those that are out would restore the credit.
  while (credit_ == 0 && !queue_.empty()) Wait();
  credit_ > 0 ? Start(task, on_done) : RunHere(task, on_done);
}

void Workers::RunHere(const Task& task, const OnDone& on_done) {
  Drain();
  const std::clock_t start = std::clock();
  on_done(task());
  Credit(std::clock() - start);
}

void Workers::Credit(std::clock_t spent) {
  credit_ = std::clamp<std::clock_t>(credit_ + spent - kForkCost, 0, kMostCredit);
}

bool Workers::HasRoom() const {
  const auto running = std::ranges::count_if(queue_, [](auto& each) { return each.socket >= 0; });
  return std::cmp_less(running, count_) && queue_.size() < kMostHeldTasks && !IsFull() &&
         std::ranges::none_of(queue_, &Worker::is_paused);
}

// While it is, no task is started, and those behind the oldest block when they print. What is held
// counts against the limit of this process, so it must be a small part of that.
bool Workers::IsFull() const {
  constexpr size_t kMostHeldBytes = size_t{16} << 20;
  size_t bytes = 0;
  for (const Worker& worker : queue_) bytes += worker.received.size();
  return bytes >= std::min(kMostHeldBytes, memory_ / 32);
}

bool Workers::Fork(const Task& task, const OnDone& on_done) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) return false;
  // If that was ignored, a worker's status would be lost.
  std::signal(SIGCHLD, SIG_DFL);
  console_.Flush();
  const pid_t parent = getpid();
  // A socket must not stand in for a standard stream that is closed.
  const pid_t process = std::min(ends[0], ends[1]) > STDERR_FILENO ? fork() : -1;
  if (process == 0) {
    close(ends[0]);
    Work(task, ends[1], parent);
  }
  close(ends[1]);
  if (process < 0) {
    close(ends[0]);
    return false;
  }
  queue_.push_back({process, ends[0], ResidentBytes(), on_done});
  return true;
}

void Workers::Work(const Task& task, int socket, pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) std::_Exit(static_cast<int>(ExitCode::kRejected));
  for (const Worker& other : std::exchange(queue_, {})) {
    if (other.socket >= 0) close(other.socket);
  }
  // Ctrl-C may come both from the terminal and from the parent.
  interrupts_.IgnoreRepeats();
  to_parent_ = socket;
  console_.Divert([socket](int descriptor, std::string_view bytes) {
    Send(socket, descriptor == STDOUT_FILENO ? Message::kOutput : Message::kError, bytes);
  });
  const std::clock_t start = std::clock();
  const std::string note = task();
  console_.Flush();
  Send(socket, Message::kSpent, std::to_string(std::clock() - start));
  Send(socket, Message::kNote, note);
  std::_Exit(static_cast<int>(ExitCode::kDone));
}

void Workers::Poll() {
  if (!queue_.empty()) Exchange(0);
}

void Workers::Drain() {
  while (!queue_.empty()) Wait();
}

void Workers::AwaitTurn() {
  Drain();
  if (to_parent_ < 0) return;
  console_.Flush();
  const int socket = std::exchange(to_parent_, -1);
  Send(socket, Message::kWantsTurn, "");
  char reply = 0;
  if (TEMP_FAILURE_RETRY(read(socket, &reply, 1)) != 1) {
    std::_Exit(static_cast<int>(ExitCode::kRejected));
  }
  console_.Divert(nullptr);
}

void Workers::Wait() {
  constexpr int kMilliseconds = 50;
  Exchange(kMilliseconds);
}

void Workers::Exchange(int milliseconds) {
  HOLT_ASSERT(!queue_.empty());
  Supervise();
  const bool is_full = IsFull();
  std::vector<pollfd> sockets;
  std::vector<Worker*> senders;
  for (Worker& worker : queue_) {
    if (worker.socket < 0) continue;
    sockets.push_back({worker.socket, POLLIN, 0});
    senders.push_back(&worker);
    if (is_full) break;
  }
  poll(sockets.data(), sockets.size(), milliseconds);
  for (size_t i = 0; i < sockets.size(); ++i) {
    if (sockets[i].revents != 0) Receive(*senders[i]);
  }
  for (; !queue_.empty(); queue_.pop_front()) {
    Worker& oldest = queue_.front();
    Deliver(oldest);
    if (oldest.socket >= 0) break;
    if (!oldest.note) EndAs(oldest.status);
    oldest.on_done(*oldest.note);
  }
}

// Signals, memory and progress.
void Workers::Supervise() {
  for (Worker& worker : queue_) {
    if (worker.socket < 0 || !interrupts_.interrupted()) continue;
    if (!std::exchange(worker.was_interrupted, true)) kill(worker.process, SIGINT);
  }
  Worker& oldest = queue_.front();
  if (std::exchange(oldest.is_paused, false) && oldest.socket >= 0) kill(oldest.process, SIGCONT);

  const auto now = std::chrono::steady_clock::now();
  if (now < next_check_) return;
  next_check_ = now + std::chrono::milliseconds(20);
  if (!oldest.writes_directly) console_.Progress("running jobs");
  std::vector<Worker*> later;
  size_t growth = 0;
  for (Worker& worker : queue_) {
    if (&worker == &oldest || worker.socket < 0) continue;
    later.push_back(&worker);
    growth +=
        std::max(ResidentBytesOf(worker.process), worker.inherited_bytes) - worker.inherited_bytes;
  }
  const bool is_crowded = growth > memory_ / 2;
  for (Worker* worker : later) {
    // A shell's `fg` may have woken one that was paused.
    if (is_crowded || worker->is_paused) kill(worker->process, is_crowded ? SIGSTOP : SIGCONT);
    worker->is_paused = is_crowded;
  }
}

void Workers::Receive(Worker& worker) {
  std::array<char, size_t{16} << 10> bytes;
  constexpr int kMostReads = 16;  // So that one worker cannot keep the others waiting.
  for (int reads = 0; reads < kMostReads; ++reads) {
    const ssize_t size = recv(worker.socket, bytes.data(), bytes.size(), MSG_DONTWAIT);
    if (size < 0 && errno == EAGAIN) return;
    if (size <= 0) {
      close(std::exchange(worker.socket, -1));
      worker.status = Reap(worker.process);
      return;
    }
    worker.received.append(bytes.data(), size);
  }
}

void Workers::Deliver(Worker& worker) {
  std::string_view rest = worker.received;
  while (rest.size() >= sizeof(Header)) {
    Header header{};
    std::memcpy(&header, rest.data(), sizeof header);
    const std::string_view bytes = rest.substr(sizeof header, header.size);
    if (bytes.size() < header.size) break;
    rest.remove_prefix(sizeof header + bytes.size());
    switch (header.message) {
      case Message::kOutput:
        console_.PrintBytes(bytes);
        break;
      case Message::kError:
        console_.WriteError(bytes);
        break;
      case Message::kWantsTurn:
        console_.Flush();
        worker.writes_directly = true;
        // If it has ended, its status says why.
        static_cast<void>(WriteAll(worker.socket, "!"));
        break;
      case Message::kSpent:
        Credit(std::stol(std::string(bytes)));
        break;
      case Message::kNote:
        worker.note = bytes;
        break;
    }
  }
  worker.received.erase(0, worker.received.size() - rest.size());
}

void Workers::EndAs(int status) {
  KillAll();
  int code = WEXITSTATUS(status);
  if (WIFSIGNALED(status)) {
    // That is how the system answers a lack of memory, or a hard limit on processor time.
    const bool is_limit = WTERMSIG(status) == SIGKILL;
    code = static_cast<int>(console_.Fail(
        {is_limit ? "limit" : "internal",
         std::string("a job was ended by a signal: ") + strsignal(WTERMSIG(status))}));
  }
  console_.Flush();
  std::_Exit(code);
}

void Workers::KillAll() {
  for (Worker& worker : queue_) {
    if (worker.socket < 0) continue;
    kill(worker.process, SIGKILL);
    close(std::exchange(worker.socket, -1));
    Reap(worker.process);
  }
}

}  // namespace holt::cli
