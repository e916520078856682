#include "cli/lsp/project.h"

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#include "cli/lsp/view.h"

namespace holt::cli::lsp {
namespace {

constexpr size_t kMostCheckpoints = 16;

}  // namespace

Project::Project(std::vector<std::string> files, const Documents& documents, const Spawn& spawn)
    : files_(std::move(files)), documents_(documents), spawn_(spawn) {
  for (const std::string& file : files_) indexes_.emplace(file, indexes_.size());
}

size_t Project::IndexOf(const std::string& path) const {
  const auto found = indexes_.find(path);
  return found == indexes_.end() ? 0 : found->second;
}

std::optional<Job> Project::DropStale() {
  for (size_t i = 0; i < log_.size(); ++i) {
    Entry& entry = log_[i];
    if (!entry.diagnostic.empty()) continue;
    const auto document = documents_.find(entry.path);
    std::optional<Point> edit;
    if (document == documents_.end()) {
      if (entry.stamp == Stamp(entry.path)) continue;
    } else if (const auto& text = document->second.text; entry.text != nullptr) {
      if (entry.text == text) continue;
      const size_t common = std::ranges::mismatch(*entry.text, *text).in1 - entry.text->begin();
      edit = {IndexOf(entry.path), common};
      // The checkpoints that are left have read only what the two share.
      entry.text = text;
    }
    std::erase_if(checkpoints_, [&](const Checkpoint& checkpoint) {
      return checkpoint.log_size > i && (!edit || checkpoint.point > *edit);
    });
    return Job{.edit = edit};
  }
  // The check may be about to read a document, of which it has an old text.
  const auto is_same = [](const auto& left, const auto& right) {
    return left.first == right.first && left.second.text == right.second.text;
  };
  if (is_checking() && !std::ranges::equal(given_, documents_, is_same)) return Job();
  return std::nullopt;
}

void Project::Refresh() {
  std::optional<Job> job = has_begun_ ? DropStale() : Job();
  if (!job) return;
  has_begun_ = true;
  channel_.Close();
  DropStalled();
  given_ = documents_;
  auto [channel, from] = Start(*std::move(job), [](const Checkpoint&) { return true; });
  channel_ = std::move(channel);
  log_.resize(from != nullptr ? from->log_size : 0);
  files_done_ = from != nullptr ? from->point.file : 0;
}

std::pair<Channel, const Project::Checkpoint*> Project::Start(
    Job job, const std::function<bool(const Checkpoint&)>& fits) {
  job.files = files_;
  job.documents = documents_;
  auto [ours, theirs] = Channel::Make();
  if (!ours.is_open())
    throw std::system_error(errno, std::generic_category(), "cannot start a check");
  const Packet packet = job.ToPacket();
  for (size_t i = checkpoints_.size(); i-- > 0;) {
    if (!fits(checkpoints_[i])) continue;
    if (checkpoints_[i].channel.Send(packet, &theirs)) return {std::move(ours), &checkpoints_[i]};
    checkpoints_.erase(checkpoints_.begin() + i);
  }
  spawn_(job, std::move(theirs));
  return {std::move(ours), nullptr};
}

std::optional<Channel> Project::Ask(const std::string& request, const Need& need) {
  const auto suffices = [&](const Checkpoint& checkpoint) {
    return checkpoint.is_stalled ? need.at_least && checkpoint.point >= *need.at_least
                                 : checkpoint.point >= need.point;
  };
  if (need.is_exact) {
    return Start({.request = request, .point = need.point},
                 [&](const Checkpoint& checkpoint) {
                   return !checkpoint.is_stalled && checkpoint.point <= need.point;
                 })
        .first;
  }
  if (is_checking() && std::ranges::none_of(checkpoints_, suffices)) return std::nullopt;
  // A stalled checkpoint has no file to finish.
  const bool is_stalled =
      is_checking() && checkpoints_.back().is_stalled && suffices(checkpoints_.back());
  return Start({.request = request, .point = is_stalled ? Point() : need.point},
               [&](const Checkpoint& checkpoint) { return is_stalled || !checkpoint.is_stalled; })
      .first;
}

bool Project::Receive() {
  if (!channel_.Fill()) {
    NoteFailure();
    return true;
  }
  bool has_news = false;
  while (std::optional<Packet> packet = channel_.Next()) {
    switch (static_cast<Event>(packet->TakeNumber())) {
      case Event::kRead: {
        Entry& entry =
            log_.emplace_back(Entry{.path = packet->TakeText(), .stamp = packet->TakeText()});
        if (entry.stamp.empty()) entry.text = given_.at(entry.path).text;
        break;
      }
      case Event::kDiagnostic:
        log_.push_back({.path = packet->TakeText(), .diagnostic = packet->TakeText()});
        break;
      case Event::kFileDone:
        files_done_ = packet->TakeNumber();
        has_news = has_news || documents_.contains(files_[files_done_ - 1]);
        break;
      case Event::kCheckpoint: {
        Checkpoint checkpoint = {channel_.TakeEnclosed(),
                                 {packet->TakeNumber(), packet->TakeNumber()},
                                 packet->TakeNumber(),
                                 packet->TakeNumber() != 0,
                                 log_.size()};
        if (checkpoint.is_stalled) {
          files_done_ = checkpoint.point.file + 1;
          has_news = true;
          DropStalled();
        }
        checkpoints_.push_back(std::move(checkpoint));
        Thin();
        break;
      }
      case Event::kDone:
        channel_.Close();
        DropStalled();
        return true;
    }
  }
  return has_news;
}

void Project::DropStalled() {
  std::erase_if(checkpoints_, [](const Checkpoint& each) { return each.is_stalled; });
}

// Drops the one that saves the least work, but none of the latest few.
void Project::Thin() {
  constexpr size_t kLatest = 4;
  if (checkpoints_.size() <= kMostCheckpoints) return;
  const auto saving = [&](size_t i) {
    const size_t before = i == 0 ? 0 : checkpoints_[i - 1].microseconds;
    return std::max(before, checkpoints_[i].microseconds) - before;
  };
  size_t least = 0;
  for (size_t i = 1; i + kLatest < checkpoints_.size(); ++i) {
    if (saving(i) < saving(least)) least = i;
  }
  checkpoints_.erase(checkpoints_.begin() + least);
}

void Project::NoteFailure() {
  channel_.Close();
  if (files_.empty()) return;
  const api::Finding failure = {{"internal",
                                 "the process that was checking this file has ended, so the rest "
                                 "of it and the files after it are not checked"}};
  const size_t file = std::min(files_done_, files_.size() - 1);
  const auto document = documents_.find(files_[file]);
  // It may have ended before it read anything, and an edit is still a reason to try again.
  if (document != documents_.end()) log_.push_back({files_[file], document->second.text});
  log_.push_back({.path = files_[file],
                  .diagnostic = Written(View(nullptr, documents_).Diagnostic(failure)).text});
  files_done_ = file + 1;
}

std::map<std::string, std::vector<RawJson>> Project::Diagnostics() const {
  std::map<std::string, std::vector<RawJson>> result;
  for (const Entry& entry : log_) {
    const bool is_plain_file = !entry.stamp.empty();
    if (is_plain_file || IndexOf(entry.path) >= files_done_) continue;
    std::vector<RawJson>& list = result[entry.path];
    if (!entry.diagnostic.empty()) list.push_back({entry.diagnostic});
  }
  return result;
}

}  // namespace holt::cli::lsp
