// The messages of the Language Server Protocol, version 3.17: JSON-RPC after a header.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/lsp/text.h"
#include "cli/output/json.h"

namespace holt::cli::lsp {

// Cuts a stream of bytes into the bodies of messages. It passes over all that comes before a
// Content-Length, so the stream recovers from any damage to a header.
class Framer {
 public:
  void Add(std::string_view bytes) { pending_ += bytes; }
  std::optional<std::string> Next();

 private:
  std::string pending_;
  size_t body_size_ = 0;
  bool in_body_ = false;
};

std::string Framed(std::string_view body);

enum class Failure {
  kParse = -32700,
  kInvalidRequest = -32600,
  kNoSuchMethod = -32601,
  kInvalidParameters = -32602,
  kInternal = -32603,
  kNotInitialised = -32002,
  kCancelled = -32800,
  kContentModified = -32801,
  kRequestFailed = -32803,
};

// What the server reads of any message. A member that is absent, or has a wrong type, is empty.
struct Message {
  struct Change {
    std::optional<Range> range;  // None for the whole text.
    std::string text;
  };

  std::optional<Failure> fault;  // It is not JSON, or not a message.
  std::string id;                // As JSON. Empty in a notification.
  std::string method;            // Empty in a response.

  // A command's arguments count as a document, and a position or a text.
  std::string uri;
  std::optional<int64_t> version;
  std::optional<Range> range;       // A position is an empty range.
  std::optional<std::string> text;  // Of a document, or what symbols are searched for.
  std::vector<Change> changes;      // Empty if any is malformed.
  std::string command;
  std::string cancelled_id;
  bool includes_declaration = true;
  std::vector<std::string> folders;  // The URIs of the workspace.
};

// Bytes that are not UTF-8, and halves of surrogate pairs, are read as U+FFFD.
Message ParseMessage(std::string_view body);

// JSON that is already written.
struct RawJson {
  void AppendTo(std::string& out) const { out += text; }

  std::string text;
};

template <typename Value>
RawJson Written(const Value& value) {
  RawJson json;
  AppendJson(json.text, value);
  return json;
}

JsonObject ToJson(Position position);
JsonObject ToJson(Range range);

// These give bodies.
std::string Response(const std::string& id, const RawJson& result);
std::string Refusal(const std::string& id, Failure failure, std::string_view why);
std::string Notification(std::string_view method, const JsonObject& parameters);
std::string ShowMessage(bool is_error, std::string_view text);

}  // namespace holt::cli::lsp
