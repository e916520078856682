#include "proof/certificate/format.h"

#include <algorithm>
#include <charconv>

#include "proof/refusal.h"
#include "support/ids.h"

namespace holt::certificate {
namespace {

constexpr std::string_view kMagic = "holt certificate ";
constexpr size_t kWordSize = 8;

void AppendWord(std::string& out, uint64_t word) {
  for (size_t i = 0; i < kWordSize; ++i) out += static_cast<char>(word >> (8 * i));
}

uint64_t WordAt(std::string_view bytes, size_t offset) {
  uint64_t word = 0;
  for (size_t i = kWordSize; i-- > 0;) word = word << 8 | static_cast<uint8_t>(bytes[offset + i]);
  return word;
}

}  // namespace

Digest& Digest::Add(std::string_view bytes) {
  for (const char byte : bytes) value_ = (value_ ^ static_cast<uint8_t>(byte)) * 0x100000001b3;
  return *this;
}

Digest& Digest::Add(uint64_t word) {
  std::string bytes;
  AppendWord(bytes, word);
  return Add(bytes);
}

std::string Wrap(std::string_view body, Version version) {
  std::string bytes = std::string(kMagic) + std::to_string(Number(version)) + "\n";
  AppendWord(bytes, body.size());
  bytes += body;
  AppendWord(bytes, Digest().Add(bytes).value());
  return bytes;
}

Unwrapped Unwrap(std::string_view bytes) {
  if (bytes.empty()) Refuse("the certificate is empty");
  if (!kMagic.starts_with(bytes.substr(0, kMagic.size()))) Refuse("this is not a holt certificate");
  const size_t line_end = bytes.find('\n');
  if (line_end == std::string_view::npos) Refuse("the certificate is truncated in its header");
  uint64_t version = 0;
  const auto parsed = std::from_chars(&bytes[kMagic.size()], &bytes[line_end], version);
  if (parsed.ptr != &bytes[line_end] || version == 0) {
    Refuse("the certificate is damaged: its first line gives no version");
  }
  if (version > Number(Version::kLatest)) {
    Refuse("the certificate is of version " + std::to_string(version) +
           ", and this holt reads only up to version " + std::to_string(Number(Version::kLatest)));
  }

  const size_t start = line_end + 1 + kWordSize;
  if (bytes.size() < start + kWordSize) Refuse("the certificate is truncated");
  const size_t present = bytes.size() - start - kWordSize;
  const uint64_t length = WordAt(bytes, line_end + 1);
  if (present < length) {
    Refuse("the certificate is truncated: its length says that " +
           std::to_string(length - present) + " more bytes follow");
  }
  if (present > length) Refuse("the certificate is damaged: it goes on past its end");
  if (Digest().Add(bytes.substr(0, start + length)).value() != WordAt(bytes, start + length)) {
    Refuse("the certificate is damaged: its checksum is wrong");
  }
  return {bytes.substr(start, length), static_cast<Version>(version)};
}

void AppendNumber(std::string& out, uint64_t number) {
  for (; number >= 0x80; number >>= 7) out += static_cast<char>(number | 0x80);
  out += static_cast<char>(number);
}

void AppendText(std::string& out, std::string_view text) {
  AppendNumber(out, text.size());
  out += text;
}

uint64_t Cursor::Number() {
  uint64_t number = 0;
  for (int shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
    const auto byte = static_cast<uint8_t>(rest_.front());
    rest_.remove_prefix(1);
    number |= uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return number;
  }
  RefuseMalformed();
}

uint32_t Cursor::Below(uint64_t bound) {
  const uint64_t number = Number();
  if (number >= std::min<uint64_t>(bound, UINT32_MAX)) RefuseMalformed();
  return static_cast<uint32_t>(number);
}

std::string_view Cursor::Text() {
  const uint64_t length = Number();
  if (length > rest_.size()) RefuseMalformed();
  const std::string_view text = rest_.substr(0, length);
  rest_.remove_prefix(length);
  return text;
}

void RefuseMalformed() { Refuse("the certificate is damaged: a record is malformed"); }

void RefuseLater(const std::string& what, uint64_t number) {
  Refuse("the certificate is damaged, or needs a later holt: it has " + what + " of kind " +
         std::to_string(number));
}

}  // namespace holt::certificate
