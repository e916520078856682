// The other end of Twelf's protocol: an editor or a script.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace holt::cli::twelf {

class Client {
 public:
  virtual ~Client() = default;

  // The next line, without its end. Nothing at the end of the input, or once interrupted.
  virtual std::optional<std::string> ReadLine() = 0;
  // What is written reaches the client at Flush, or when a line is waited for, if not before.
  virtual void Write(std::string_view text) = 0;
  virtual void Flush() = 0;
  // Whether it has interrupted the command that is being read or served.
  virtual bool interrupted() const = 0;
};

// Reads lines up to the '.' that ends a declaration or a query, or up to `%.` or the end of the
// input, and returns the text up to there. As in Twelf, the rest of the last line is dropped.
// Nothing if it was interrupted, or if the text is only blanks and comments.
std::optional<std::string> ReadSentence(Client& client);

}  // namespace holt::cli::twelf
