#include "lprolog/builtins/regex.h"

#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "lprolog/builtins/runtime.h"
#include "support/stack.h"

namespace holt::lprolog {
namespace {

constexpr size_t kMaxPatternBytes = 4096;

template <typename Code>
void Append(Code& code, const Code& more) {
  code.insert(code.end(), more.begin(), more.end());
}

bool Holds(int assertion, std::string_view text, size_t position) {
  if (assertion == '^') return position == 0 || text[position - 1] == '\n';
  if (assertion == '$') return position == text.size() || text[position] == '\n';
  const auto in_word = [&](size_t i) {
    return i < text.size() && (absl::ascii_isalnum(text[i]) || text[i] == '_');
  };
  return in_word(position - 1) != in_word(position);
}

}  // namespace

Regex::Regex(std::string_view pattern, Limits& limits) : limits_(limits), rest_(pattern) {
  if (pattern.size() > kMaxPatternBytes) {
    Fail("a regular expression may have " + std::to_string(kMaxPatternBytes) + " bytes at most");
  }
  code_ = Alternatives();
  if (!rest_.empty()) Fail("a regular expression has '\\)' with no '\\('");
  code_.push_back({Instruction::Kind::kAccept});
}

bool Regex::Accept(std::string_view prefix) {
  if (!rest_.starts_with(prefix)) return false;
  rest_.remove_prefix(prefix.size());
  return true;
}

Regex::Code Regex::Alternatives() {
  if (StackIsLow()) return OnFreshStack([&] { return Alternatives(); });
  Code code;
  while (!rest_.empty() && !rest_.starts_with("\\|") && !rest_.starts_with("\\)")) {
    Append(code, Repetition());
  }
  if (!Accept("\\|")) return code;
  const Code others = Alternatives();
  code.insert(code.begin(), {Instruction::Kind::kSplit, 1, static_cast<int>(code.size()) + 2});
  code.push_back({Instruction::Kind::kJump, static_cast<int>(others.size()) + 1});
  Append(code, others);
  return code;
}

Regex::Code Regex::Repetition() {
  Code code = Atom();
  while (true) {
    const bool star = Accept("*");
    const bool repeats = star || Accept("+");
    const bool optional = star || (!repeats && Accept("?"));
    if (!repeats && !optional) return code;
    if (repeats) code.push_back({Instruction::Kind::kSplit, -static_cast<int>(code.size()), 1});
    if (optional) {
      code.insert(code.begin(), {Instruction::Kind::kSplit, 1, static_cast<int>(code.size()) + 1});
    }
  }
}

Regex::Code Regex::Atom() {
  if (Accept("\\(")) {
    const int group = groups_++;
    Code code = {{Instruction::Kind::kSave, 2 * group}};
    Append(code, Alternatives());
    if (!Accept("\\)")) Fail("a regular expression has '\\(' with no '\\)'");
    code.push_back({Instruction::Kind::kSave, 2 * group + 1});
    return code;
  }
  for (const std::string_view assertion : {"^", "$", "\\b"}) {
    if (Accept(assertion)) return {{Instruction::Kind::kAssert, assertion.back()}};
  }
  if (Accept("[")) return {ByteSet()};
  Instruction byte;
  if (Accept(".")) {
    byte.bytes.set().reset('\n');
    return {byte};
  }
  if (rest_.size() > 1 && Accept("\\") && absl::ascii_isdigit(rest_[0])) {
    Fail("back-references in a regular expression are not supported");
  }
  byte.bytes.set(static_cast<unsigned char>(rest_[0]));
  rest_.remove_prefix(1);
  return {byte};
}

Regex::Instruction Regex::ByteSet() {
  Instruction set;
  const bool complement = Accept("^");
  do {
    if (rest_.empty()) Fail("a regular expression has '[' with no ']'");
    const bool range = rest_.size() > 2 && rest_[1] == '-' && rest_[2] != ']';
    const size_t last = static_cast<unsigned char>(rest_[range ? 2 : 0]);
    for (size_t byte = static_cast<unsigned char>(rest_[0]); byte <= last; ++byte)
      set.bytes.set(byte);
    rest_.remove_prefix(range ? 3 : 1);
  } while (!Accept("]"));
  if (complement) set.bytes.flip();
  return set;
}

// Adds the threads that `start` leads to without reading, best first. `visited` has, for each
// instruction, the last position at which a thread came there.
void Regex::Follow(Thread start, std::string_view text, size_t position,
                   std::vector<size_t>& visited, std::vector<Thread>& threads) const {
  std::vector<Thread> rest;
  rest.push_back(std::move(start));
  while (!rest.empty()) {
    limits_.Poll();
    Thread thread = std::move(rest.back());
    rest.pop_back();
    if (std::exchange(visited[thread.at], position) == position) continue;
    const Instruction& instruction = code_[thread.at];
    switch (instruction.kind) {
      case Instruction::Kind::kByte:
      case Instruction::Kind::kAccept:
        threads.push_back(std::move(thread));
        continue;
      case Instruction::Kind::kSplit:
        rest.push_back({thread.at + instruction.second, thread.match});
        [[fallthrough]];
      case Instruction::Kind::kJump:
        thread.at += instruction.first;
        break;
      case Instruction::Kind::kSave:
        thread.match[instruction.first] = position;
        ++thread.at;
        break;
      case Instruction::Kind::kAssert:
        if (!Holds(instruction.first, text, position)) continue;
        ++thread.at;
    }
    rest.push_back(std::move(thread));
  }
}

std::optional<Regex::Match> Regex::Find(std::string_view text, size_t from, bool anchored) const {
  std::optional<Match> best;
  std::vector<size_t> visited(code_.size(), text.npos);
  std::vector<Thread> threads;
  for (size_t position = from; position <= text.size(); ++position) {
    if (!best && (position == from || !anchored)) {
      Match match(2 * static_cast<size_t>(groups_), text.npos);
      match[0] = position;
      Follow({0, std::move(match)}, text, position, visited, threads);
    } else if (threads.empty()) {
      break;
    }
    for (Thread& thread : std::exchange(threads, {})) {
      const Instruction& instruction = code_[thread.at];
      if (instruction.kind == Instruction::Kind::kAccept) {
        thread.match[1] = position;
        best = std::move(thread.match);
        break;
      }
      if (position < text.size() && instruction.bytes[static_cast<unsigned char>(text[position])]) {
        Follow({thread.at + 1, std::move(thread.match)}, text, position + 1, visited, threads);
      }
    }
  }
  return best;
}

}  // namespace holt::lprolog
