// Tasks that run side by side, and print as if they had run one after another.
//
// Each runs in a forked copy of this process, so it has all that was loaded at no cost, and nothing
// that it changes is seen by others. It sends its output here. That of the oldest task is passed on
// as it comes, and the rest is held until its turn. The process must have only one thread.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstddef>
#include <ctime>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "cli/output/console.h"
#include "cli/signals.h"

namespace holt::cli {

class Workers {
 public:
  // Returns a note for this process. If it ends its own process instead, this one ends with the
  // same status once that output is written, and nothing of later tasks is seen.
  using Task = std::function<std::string()>;
  // Called here, in the order of the tasks. It must not print.
  using OnDone = std::function<void(std::string_view note)>;

  // At most `count` run at once. `memory_mib` is the limit for one process. While the tasks
  // behind the oldest have together grown by half of that, they are paused.
  Workers(size_t count, std::optional<size_t> memory_mib, Console& console, Interrupts& interrupts);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  // Waits for a free worker. If the system refuses a process, the task runs here, in its turn.
  void Start(const Task& task, const OnDone& on_done);
  // The same, but while the latest tasks have been too quick to repay a fork, it runs here.
  void Offer(const Task& task, const OnDone& on_done);
  // Passes on the output that has come. Call it now and then during other work.
  void Poll();
  // Waits until the tasks that this process started are done. Call it before printing.
  void Drain();
  // The same, and in a task it waits for those before it. Call it before any effect.
  void AwaitTurn();

 private:
  struct Worker {
    pid_t process;
    int socket;              // Negative once it has ended.
    size_t inherited_bytes;  // Of resident memory.
    OnDone on_done;
    std::string received{};  // Messages that have not been acted on.
    std::optional<std::string> note{};
    int status = 0;  // From waitpid, once it has ended.
    bool is_paused = false;
    bool was_interrupted = false;
    bool writes_directly = false;
  };

  void RunHere(const Task& task, const OnDone& on_done);
  void Credit(std::clock_t spent);
  bool Fork(const Task& task, const OnDone& on_done);
  [[noreturn]] void Work(const Task& task, int socket, pid_t parent);
  bool HasRoom() const;
  bool IsFull() const;
  void Wait();
  void Exchange(int milliseconds);
  void Supervise();
  static void Receive(Worker& worker);
  void Deliver(Worker& worker);
  [[noreturn]] void EndAs(int status);
  void KillAll();

  size_t count_;
  size_t memory_;
  Console& console_;
  Interrupts& interrupts_;
  std::deque<Worker> queue_;  // Oldest first. Empty in a task.
  int to_parent_ = -1;        // In a task that has not had its turn.
  std::chrono::steady_clock::time_point next_check_;
  std::clock_t credit_;  // By how much the latest tasks have outlasted their forks.
};

}  // namespace holt::cli
