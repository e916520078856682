#include "cli/lsp/channel.h"

#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "support/check.h"

namespace holt::cli::lsp {
namespace {

// Room for one descriptor beside some bytes.
struct Envelope {
  Envelope(char* bytes, size_t size) : data{bytes, size} {
    header.msg_iov = &data;
    header.msg_iovlen = 1;
    header.msg_control = control.data();
    header.msg_controllen = control.size();
  }

  iovec data;
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> control{};
  msghdr header{};
};

}  // namespace

Packet& Packet::Add(size_t number) {
  bytes_.append(reinterpret_cast<const char*>(&number), sizeof number);
  return *this;
}

Packet& Packet::Add(std::string_view text) {
  Add(text.size()).bytes_ += text;
  return *this;
}

size_t Packet::TakeNumber() {
  size_t number = 0;
  HOLT_ASSERT(taken_ + sizeof number <= bytes_.size());
  taken_ += bytes_.copy(reinterpret_cast<char*>(&number), sizeof number, taken_);
  return number;
}

std::string Packet::TakeText() {
  const size_t size = TakeNumber();
  return bytes_.substr(std::exchange(taken_, taken_ + size), size);
}

std::pair<Channel, Channel> Channel::Make() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) ends = {-1, -1};
  return {Channel(ends[0]), Channel(ends[1])};
}

Channel& Channel::operator=(Channel&& other) noexcept {
  Close();
  descriptor_ = std::exchange(other.descriptor_, -1);
  received_ = std::move(other.received_);
  enclosed_.swap(other.enclosed_);
  return *this;
}

void Channel::Close() {
  if (is_open()) close(std::exchange(descriptor_, -1));
  for (const int descriptor : enclosed_) close(descriptor);
  enclosed_.clear();
  received_.clear();
}

bool Channel::Send(const Packet& packet, const Channel* enclosed) const {
  std::string bytes = Packet().Add(packet.bytes()).bytes();
  for (size_t sent = 0; sent < bytes.size();) {
    Envelope envelope(bytes.data() + sent, bytes.size() - sent);
    if (enclosed != nullptr && sent == 0) {
      cmsghdr* control = CMSG_FIRSTHDR(&envelope.header);
      control->cmsg_level = SOL_SOCKET;
      control->cmsg_type = SCM_RIGHTS;
      control->cmsg_len = CMSG_LEN(sizeof(int));
      std::memcpy(CMSG_DATA(control), &enclosed->descriptor_, sizeof(int));
    } else {
      envelope.header.msg_controllen = 0;
    }
    const ssize_t count = sendmsg(descriptor_, &envelope.header, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) sent += count;
  }
  return true;
}

bool Channel::Fill() {
  std::array<char, size_t{16} << 10> buffer;
  Envelope envelope(buffer.data(), buffer.size());
  const ssize_t count = recvmsg(descriptor_, &envelope.header, 0);
  if (count <= 0) return count < 0 && errno == EINTR;
  received_.append(buffer.data(), count);
  if (const cmsghdr* control = CMSG_FIRSTHDR(&envelope.header)) {
    std::memcpy(&enclosed_.emplace_back(), CMSG_DATA(control), sizeof(int));
  } else if ((envelope.header.msg_flags & MSG_CTRUNC) != 0) {
    enclosed_.push_back(-1);
  }
  return true;
}

std::optional<Packet> Channel::Next() {
  if (received_.size() < sizeof(size_t)) return std::nullopt;
  const size_t size = Packet(received_.substr(0, sizeof(size_t))).TakeNumber();
  if (received_.size() - sizeof size < size) return std::nullopt;
  Packet packet(received_.substr(sizeof size, size));
  received_.erase(0, sizeof size + size);
  return packet;
}

Channel Channel::TakeEnclosed() {
  if (enclosed_.empty()) return {};
  Channel channel(enclosed_.front());
  enclosed_.erase(enclosed_.begin());
  return channel;
}

}  // namespace holt::cli::lsp
