#include "cli/lsp/protocol.h"

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>

#include "absl/strings/ascii.h"
#include "support/file.h"
#include "support/utf8.h"

namespace holt::cli::lsp {
namespace {

using Json = nlohmann::json;

// The number of the escape "\uXXXX" that starts `text`, without its last ten bits; or 0.
unsigned BlockOfEscape(std::string_view text) {
  unsigned unit = 0;
  if (text.size() >= 6 && text.starts_with("\\u"))
    std::from_chars(&text[2], &text[2] + 4, unit, 16);
  return unit & ~0x3ffU;
}

// To refuse a change for one such character would leave the two sides with different texts.
std::string Repaired(std::string_view body) {
  constexpr unsigned kHigh = 0xd800;
  constexpr unsigned kLow = 0xdc00;
  constexpr size_t kEscape = 6;
  std::string result;
  result.reserve(body.size());
  while (!body.empty()) {
    size_t size = body.starts_with("\\\\") ? 2 : DecodeUtf8(body).size;
    bool is_sound = size > 0;
    if (const unsigned block = BlockOfEscape(body); block == kHigh || block == kLow) {
      is_sound = block == kHigh && BlockOfEscape(body.substr(kEscape)) == kLow;
      size = is_sound ? 2 * kEscape : kEscape;
    }
    result += is_sound ? body.substr(0, size) : "\xef\xbf\xbd";
    body.remove_prefix(std::max<size_t>(size, 1));
  }
  return result;
}

const Json& Member(const Json& object, const char* key) {
  static const Json kNull;
  const auto found = object.find(key);
  return found == object.end() ? kNull : *found;
}

std::optional<std::string> StringOf(const Json& value) {
  return value.is_string() ? std::optional(value.get<std::string>()) : std::nullopt;
}

std::string IdOf(const Json& value) {
  if (value.is_number_unsigned()) return std::to_string(value.get<uint64_t>());
  if (value.is_number_integer()) return std::to_string(value.get<int64_t>());
  return value.is_string() ? Written(value.get<std::string>()).text : "";
}

std::optional<Position> PositionOf(const Json& value) {
  const Json& line = Member(value, "line");
  const Json& character = Member(value, "character");
  if (!line.is_number_unsigned() || !character.is_number_unsigned()) return std::nullopt;
  const auto clamped = [](const Json& number) {
    return static_cast<uint32_t>(std::min<uint64_t>(number.get<uint64_t>(), INT32_MAX));
  };
  return Position{clamped(line), clamped(character)};
}

std::optional<Range> RangeOf(const Json& value) {
  if (const std::optional<Position> position = PositionOf(value))
    return Range{*position, *position};
  const std::optional<Position> start = PositionOf(Member(value, "start"));
  const std::optional<Position> end = PositionOf(Member(value, "end"));
  if (!start || !end) return std::nullopt;
  return Range{std::min(*start, *end), std::max(*start, *end)};
}

std::vector<Message::Change> ChangesOf(const Json& list) {
  std::vector<Message::Change> changes;
  for (const Json& change : list) {
    const Json& given = Member(change, "range");
    const std::optional<Range> range = RangeOf(given);
    std::optional<std::string> text = StringOf(Member(change, "text"));
    if (!text || (!range && !given.is_null())) return {};
    changes.push_back({range, *std::move(text)});
  }
  return changes;
}

void ReadParameters(const Json& parameters, Message& message) {
  const Json& document = Member(parameters, "textDocument");
  message.uri = StringOf(Member(document, "uri")).value_or("");
  if (const Json& version = Member(document, "version"); version.is_number_integer()) {
    message.version = version.get<int64_t>();
  }
  message.range = RangeOf(Member(parameters, parameters.contains("range") ? "range" : "position"));
  message.text =
      StringOf(document.is_null() ? Member(parameters, "query") : Member(document, "text"));
  message.changes = ChangesOf(Member(parameters, "contentChanges"));
  message.cancelled_id = IdOf(Member(parameters, "id"));
  const Json& includes = Member(Member(parameters, "context"), "includeDeclaration");
  message.includes_declaration = !includes.is_boolean() || includes.get<bool>();
  if (auto root = StringOf(Member(parameters, "rootUri"))) message.folders.push_back(*root);
  for (const Json& folder : Member(parameters, "workspaceFolders")) {
    if (auto uri = StringOf(Member(folder, "uri"))) message.folders.push_back(*uri);
  }
  message.command = StringOf(Member(parameters, "command")).value_or("");
  if (const Json& arguments = Member(parameters, "arguments");
      arguments.is_array() && arguments.size() == 2) {
    message.uri = StringOf(arguments.front()).value_or("");
    message.range = RangeOf(arguments.back());
    message.text = StringOf(arguments.back());
  }
}

JsonObject Envelope() { return JsonObject().Add("jsonrpc", "2.0"); }

}  // namespace

std::optional<std::string> Framer::Next() {
  constexpr std::string_view kField = "content-length:";
  constexpr size_t kLongestHeader = 4096;
  while (!in_body_) {
    const auto same = [](char left, char right) { return absl::ascii_tolower(left) == right; };
    const size_t field =
        std::search(pending_.begin(), pending_.end(), kField.begin(), kField.end(), same) -
        pending_.begin();
    // The end may be the start of that name.
    const size_t kept =
        field < pending_.size() ? pending_.size() - field : std::min(field, kField.size());
    pending_.erase(0, pending_.size() - kept);
    const std::string_view header = std::string_view(pending_).substr(0, kLongestHeader);
    const size_t end = std::min(header.find("\n\r\n"), header.find("\n\n"));
    if (header.size() <= kField.size() || (end == header.npos && header.size() < kLongestHeader)) {
      return std::nullopt;
    }
    const size_t digits = std::min(header.find_first_not_of(" \t", kField.size()), header.size());
    in_body_ =
        end != header.npos &&
        std::from_chars(header.begin() + digits, header.end(), body_size_).ec == std::errc() &&
        body_size_ <= kMaxFileBytes;
    pending_.erase(0, in_body_ ? header.find('\n', end + 1) + 1 : kField.size());
  }
  if (pending_.size() < body_size_) return std::nullopt;
  std::string body = pending_.substr(0, body_size_);
  pending_.erase(0, body_size_);
  in_body_ = false;
  return body;
}

std::string Framed(std::string_view body) {
  return ("Content-Length: " + std::to_string(body.size()) + "\r\n\r\n").append(body);
}

// The library parses and frees without recursion, and nothing here copies or prints a value.
Message ParseMessage(std::string_view body) {
  const Json json = Json::parse(Repaired(body), nullptr, /*allow_exceptions=*/false);
  if (json.is_discarded()) return {Failure::kParse};
  Message message = {.id = IdOf(Member(json, "id")),
                     .method = StringOf(Member(json, "method")).value_or("")};
  const bool is_response = json.contains("result") || json.contains("error");
  if (message.method.empty() ? !is_response : json.contains("id") && message.id.empty()) {
    message.fault = Failure::kInvalidRequest;
  }
  ReadParameters(Member(json, "params"), message);
  return message;
}

JsonObject ToJson(Position position) {
  return JsonObject().Add("line", position.line).Add("character", position.character);
}

JsonObject ToJson(Range range) {
  return JsonObject().Add("start", ToJson(range.start)).Add("end", ToJson(range.end));
}

std::string Response(const std::string& id, const RawJson& result) {
  return Written(Envelope().Add("id", RawJson{id}).Add("result", result)).text;
}

std::string Refusal(const std::string& id, Failure failure, std::string_view why) {
  const auto error = JsonObject().Add("code", static_cast<int>(failure)).Add("message", why);
  return Written(Envelope().Add("id", RawJson{id.empty() ? "null" : id}).Add("error", error)).text;
}

std::string Notification(std::string_view method, const JsonObject& parameters) {
  return Written(Envelope().Add("method", method).Add("params", parameters)).text;
}

std::string ShowMessage(bool is_error, std::string_view text) {
  return Notification("window/showMessage",
                      JsonObject().Add("type", is_error ? 1 : 3).Add("message", text));
}

}  // namespace holt::cli::lsp
