// A socket between two processes of the server. It carries packets, and other channels with them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace holt::cli::lsp {

// Numbers and texts, which are read in the order in which they were written.
class Packet {
 public:
  Packet() = default;
  explicit Packet(std::string bytes) : bytes_(std::move(bytes)) {}

  Packet& Add(size_t number);
  Packet& Add(std::string_view text);
  size_t TakeNumber();
  std::string TakeText();
  const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
  size_t taken_ = 0;
};

class Channel {
 public:
  // Two ends. Both are closed if the system refuses.
  static std::pair<Channel, Channel> Make();

  Channel() = default;
  explicit Channel(int descriptor) : descriptor_(descriptor) {}
  Channel(Channel&& other) noexcept { *this = std::move(other); }
  Channel& operator=(Channel&& other) noexcept;
  ~Channel() { Close(); }

  void Close();
  bool is_open() const { return descriptor_ >= 0; }
  int descriptor() const { return descriptor_; }

  // Waits until all is written. False if the other end is gone.
  bool Send(const Packet& packet, const Channel* enclosed = nullptr) const;
  // Waits for some bytes. False at the end.
  bool Fill();
  bool has_bytes() const { return !received_.empty(); }
  // Takes a packet, if a whole one has come.
  std::optional<Packet> Next();
  // That of the latest packet, if it had one. It is closed if the system refused to pass it.
  Channel TakeEnclosed();

 private:
  int descriptor_ = -1;
  std::string received_;
  std::vector<int> enclosed_;
};

}  // namespace holt::cli::lsp
