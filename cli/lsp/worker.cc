#include "cli/lsp/worker.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <utility>

#include "cli/lsp/features.h"
#include "cli/lsp/view.h"

namespace holt::cli::lsp {
namespace {

using std::chrono::milliseconds;

// How much work makes a checkpoint worth its fork. One before an edit delays that edit's
// diagnostics.
constexpr auto kWorkAtBorders = milliseconds(1);
constexpr auto kWorkBeforeEdits = milliseconds(4);
constexpr auto kWorkAnywhere = milliseconds(100);
// A declaration that takes this long holds up neither diagnostics nor requests.
constexpr auto kStall = milliseconds(150);
// So that to prepare a worker does not slow the one before it.
constexpr int kMillisecondsBeforeSpare = 25;
constexpr size_t kMostAnswers = 10;

// For the signal handler.
volatile std::sig_atomic_t watched = -1;

void EndIfHungUp(int /*signal*/) {
  const int saved = errno;
  pollfd channel = {watched, 0, 0};
  if (poll(&channel, 1, 0) > 0 && (channel.revents & POLLHUP) != 0) std::_Exit(0);
  errno = saved;
}

// Ends this process as soon as the other end is closed, whatever it is doing. So the server needs
// no process's number, and leaves none behind, however it ends itself.
void LiveWhileOpen(const Channel& channel) {
  watched = channel.descriptor();
  struct sigaction action {};
  action.sa_handler = EndIfHungUp;
  action.sa_flags = SA_RESTART;
  sigaction(SIGIO, &action, nullptr);
  fcntl(channel.descriptor(), F_SETOWN, getpid());
  fcntl(channel.descriptor(), F_SETFL, O_ASYNC);
  EndIfHungUp(SIGIO);
}

bool HasInput(const Channel& channel, int milliseconds) {
  pollfd wait = {channel.descriptor(), POLLIN, 0};
  return channel.has_bytes() || poll(&wait, 1, milliseconds) != 0;
}

// Ends this process if the other end is closed.
Packet NextOrEnd(Channel& channel) {
  while (true) {
    if (std::optional<Packet> packet = channel.Next()) return *std::move(packet);
    if (!channel.Fill()) std::_Exit(EXIT_SUCCESS);
  }
}

}  // namespace

void ForkWorker(const api::AnalysisOptions& options, const Job& job, Channel channel) {
  if (fork() != 0) return;
  // It must hold open neither the client's pipes nor the server's end of any channel.
  constexpr int kOwn = STDERR_FILENO + 1;
  dup2(channel.descriptor(), kOwn);
  closefrom(kOwn + 1);
  const int nothing = open("/dev/null", O_RDWR);
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO}) dup2(nothing, standard);
  try {
    Worker(options, job, Channel(kOwn), true).Run();
  } catch (const std::exception&) {
    std::_Exit(EXIT_FAILURE);
  }
  std::_Exit(EXIT_SUCCESS);
}

Worker::Worker(api::AnalysisOptions options, Job job, Channel channel, bool forks)
    : job_(std::move(job)),
      channel_(std::move(channel)),
      forks_(forks),
      analysis_(Listening(std::move(options))) {}

api::AnalysisOptions Worker::Listening(api::AnalysisOptions options) {
  options.unsaved = [this](const std::string& path) { return Unsaved(path); };
  options.found = [this](const api::Finding& finding) { Found(finding); };
  options.progress = [this] { Progress(); };
  return options;
}

std::optional<std::string> Worker::Unsaved(const std::string& path) {
  const std::string canonical = Canonical(path);
  const auto document = job_.documents.find(canonical);
  const bool is_document = document != job_.documents.end();
  if (names_.try_emplace(canonical, path).second && is_checking()) {
    channel_.Send(PacketFor(Event::kRead).Add(canonical).Add(is_document ? "" : Stamp(canonical)));
  }
  return is_document ? std::optional(*document->second.text) : std::nullopt;
}

void Worker::Found(const api::Finding& finding) {
  if (!finding.fix.empty()) fixable_.push_back(finding);
  if (!is_checking()) return;
  const api::Place& place = finding.problem.place;
  channel_.Send(PacketFor(Event::kDiagnostic)
                    .Add(IsInFile(place) ? Canonical(place.file) : job_.files[file_])
                    .Add(Written(View(&analysis_, job_.documents).Diagnostic(finding)).text));
}

void Worker::Progress() {
  if (!is_checking() || has_stalled_ || Clock::now() - step_time_ < kStall) return;
  has_stalled_ = true;
  if (Checkpoint(true, false)) return;
  Answer();
  std::_Exit(EXIT_SUCCESS);
}

void Worker::Run() {
  if (forks_) LiveWhileOpen(channel_);
  while (is_checking() && !Check()) {
    if (is_open_ && IsDocument(file_)) analysis_.Revise();
  }
  if (!is_checking()) Answer();
  // To free the analysis would only waste time.
  if (forks_) std::_Exit(EXIT_SUCCESS);
}

bool Worker::IsDocument(size_t file) const {
  return file < job_.files.size() && job_.documents.contains(job_.files[file]);
}

bool Worker::Step(size_t bound) {
  step_time_ = Clock::now();
  has_stalled_ = false;
  if (!std::exchange(is_open_, true)) analysis_.Open(job_.files[file_]);
  if (analysis_.Step(bound)) return true;
  if (bound != SIZE_MAX) return false;
  if (file_ + 1 == job_.files.size()) analysis_.Finish();
  is_open_ = false;
  ++file_;
  if (is_checking()) channel_.Send(PacketFor(Event::kFileDone).Add(file_));
  return true;
}

// The next edit will likely be near the last; or if there was none, at the end.
size_t Worker::LikelyEdit() const {
  if (job_.edit) return file_ == job_.edit->file ? job_.edit->bytes : SIZE_MAX;
  return IsDocument(file_) ? job_.documents.at(job_.files[file_]).text->size() : SIZE_MAX;
}

bool Worker::Check() {
  size_t passed = 0;  // The files before this one have had their checkpoint for an edit.
  while (file_ < job_.files.size()) {
    const bool borders_document =
        !is_open_ && (IsDocument(file_) || (file_ > 0 && IsDocument(file_ - 1)));
    if (!CheckpointAfter(borders_document ? kWorkAtBorders : kWorkAnywhere)) return false;
    if (Step(file_ < passed ? SIZE_MAX : LikelyEdit())) continue;
    passed = file_ + 1;
    if (!CheckpointAfter(kWorkBeforeEdits)) return false;
  }
  if (!Checkpoint(false, true)) return false;
  channel_.Send(PacketFor(Event::kDone));
  return true;
}

bool Worker::CheckpointAfter(Clock::duration work) {
  return point() == checkpoint_ || Clock::now() - checkpoint_time_ < work ||
         Checkpoint(false, false);
}

bool Worker::Checkpoint(bool is_stalled, bool is_last) {
  if (!forks_) return true;
  auto [ours, theirs] = Channel::Make();
  if (!ours.is_open()) return true;
  const Clock::duration work = work_ + (Clock::now() - checkpoint_time_);
  // The first edit will write what the check of its file has written.
  if (!job_.edit && is_open_ && IsDocument(file_) && !is_stalled) working_set_.Record();
  // At the end, this process itself stays.
  const pid_t child = is_last ? 0 : fork();
  if (child < 0) return true;
  if (child > 0 || is_last) {
    const size_t microseconds = std::chrono::duration_cast<std::chrono::microseconds>(work).count();
    channel_.Send(PacketFor(Event::kCheckpoint)
                      .Add(file_)
                      .Add(point().bytes)
                      .Add(microseconds)
                      .Add(size_t{is_stalled}),
                  &theirs);
  }
  if (child == 0) {
    watched = -1;
    if (is_last) channel_.Send(PacketFor(Event::kDone));
    theirs.Close();
    channel_ = std::move(ours);
    if (is_last && job_.edit) working_set_.Record();
    AwaitJob(!is_stalled && IsDocument(file_) && (is_open_ || !job_.edit));
  }
  if (!is_stalled) {
    work_ = work;
    checkpoint_ = point();
    checkpoint_time_ = Clock::now();
  }
  return child > 0;
}

// Returns only in a new worker. A checkpoint from which edits are checked keeps one ready.
void Worker::AwaitJob(bool expects_edit) {
  Channel spare;
  while (true) {
    if (expects_edit && !spare.is_open() && !HasInput(channel_, kMillisecondsBeforeSpare)) {
      auto [ours, theirs] = Channel::Make();
      if (ours.is_open() && fork() == 0) {
        ours.Close();
        channel_ = std::move(theirs);
        working_set_.Warm([&] { return HasInput(channel_, 0); });
        Packet packet = NextOrEnd(channel_);
        return TakeJob(Job::From(packet), channel_.TakeEnclosed());
      }
      spare = std::move(ours);
    }
    Packet packet = NextOrEnd(channel_);
    Channel reply = channel_.TakeEnclosed();
    if (!reply.is_open()) continue;
    const bool is_taken = spare.is_open() && spare.Send(packet, &reply);
    spare.Close();
    Job job = Job::From(packet);
    if (!is_taken && fork() == 0) return TakeJob(std::move(job), std::move(reply));
    expects_edit = expects_edit || job.edit.has_value();
  }
}

void Worker::TakeJob(Job job, Channel reply) {
  if (!reply.is_open()) std::_Exit(EXIT_FAILURE);
  job_ = std::move(job);
  channel_ = std::move(reply);
  LiveWhileOpen(channel_);
}

void Worker::Answer() {
  while (file_ < job_.point.file) Step();
  const Message message = ParseMessage(job_.request);
  const Feature* feature = FindFeature(message.method);
  if (feature == nullptr) return Execute(message);
  View view(&analysis_, job_.documents);
  const std::string path = Canonical(PathOfUri(message.uri).value_or(""));
  const std::string& file = names_.try_emplace(path, path).first->second;
  channel_.Send(
      Packet().Add(1).Add(Response(message.id, feature->answer({view, message, file, fixable_}))));
}

void Worker::Execute(const Message& message) {
  api::Trial trial;
  if (message.text) {
    trial = analysis_.Run(*message.text, kMostAnswers);
  } else {
    // A declaration is known to have ended only once the next character is read.
    while (file_ < job_.files.size() && Step(job_.point.bytes + 1)) {
    }
    trial = analysis_.StepAndRun(kMostAnswers);
  }
  const std::string report = Report(trial);
  channel_.Send(Packet()
                    .Add(2)
                    .Add(ShowMessage(trial.problem.has_value(), report))
                    .Add(Response(message.id, Written(report))));
}

}  // namespace holt::cli::lsp
