// A client whose input is given in advance. The fuzz target uses it too.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "cli/twelf/client.h"
#include "cli/twelf/server.h"

namespace holt::cli::twelf {

class Script : public Client {
 public:
  explicit Script(const api::Limits& limits = {}) : server_(*this, limits) { output_.clear(); }

  // Sends `input`, and returns what the server writes. The command that writes `trigger`, unless
  // that is empty, is interrupted just then.
  std::string Run(std::string_view input, std::string_view trigger = {}) {
    input_ = input;
    trigger_ = trigger;
    while (const std::optional<std::string> line = ReadLine()) {
      if (!server_.Execute(*line)) break;
      is_interrupted_ = false;
    }
    return std::exchange(output_, {});
  }

  std::optional<std::string> ReadLine() override {
    if (input_.empty() || is_interrupted_) return std::nullopt;
    const std::string_view line = input_.substr(0, input_.find('\n'));
    input_.remove_prefix(std::min(line.size() + 1, input_.size()));
    return std::string(line);
  }
  void Write(std::string_view text) override {
    output_ += text;
    if (trigger_.empty() || text.find(trigger_) == std::string_view::npos) return;
    trigger_ = {};
    is_interrupted_ = true;
    server_.Cancel();
  }
  void Flush() override {}
  bool interrupted() const override { return is_interrupted_; }

 private:
  std::string_view input_;
  std::string_view trigger_;
  std::string output_;
  bool is_interrupted_ = false;
  Server server_;
};

}  // namespace holt::cli::twelf
