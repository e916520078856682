// What the server and its workers tell each other.
//
// The server runs no check itself. A worker does one job, and on the way forks checkpoints: idle
// copies of itself, each of which forks a new worker for any job that it is sent. A worker or a
// checkpoint ends as soon as the server closes its channel.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/lsp/channel.h"
#include "cli/lsp/text.h"

namespace holt::cli::lsp {

// A point in a list of files: all those before `file`, and this many bytes of that one.
struct Point {
  size_t file = 0;
  size_t bytes = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): that is about the code that the compiler writes.
  friend auto operator<=>(const Point&, const Point&) = default;
};

// A file that is open in the editor.
struct Document {
  std::string uri;  // As the client spells it.
  std::shared_ptr<const std::string> text;
  int64_t version = 0;
};
using Documents = std::map<std::string, Document>;  // By canonical path.

struct Job {
  static Job From(Packet& packet);
  Packet ToPacket() const;

  std::vector<std::string> files;  // Of the program, in order.
  Documents documents;
  std::string request;        // The client's message. If it is empty, the job is to check.
  Point point;                // For a request: how far to read before answering.
  std::optional<Point> edit;  // For a check: the first byte that the editor has changed.
};

// The first number in a packet from a check. The one packet from a request has the bodies to send
// to the client, after their number.
enum class Event : size_t {
  kRead,        // A path, and the Stamp of the file unless it is a document.
  kDiagnostic,  // A path and JSON.
  kFileDone,    // The number of files that are done.
  // A Point, the microseconds of work up to there, and whether it is stalled. Encloses a channel.
  // A stalled one was made during a long declaration. It can answer, but cannot read on.
  kCheckpoint,
  kDone,
};

inline Packet PacketFor(Event event) { return Packet().Add(static_cast<size_t>(event)); }

// Changes whenever the file does. Never empty.
std::string Stamp(const std::string& path);

}  // namespace holt::cli::lsp
