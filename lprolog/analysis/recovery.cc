#include "lprolog/analysis/recovery.h"

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <span>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"

namespace holt::lprolog {
namespace {

using Tokens = std::span<const Token>;

bool IsAnyOf(const Token& token, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, token.text) != words.end();
}

// Whether the statement is over after the last of `tokens`.
bool IsComplete(Tokens tokens, std::string_view after) {
  if (tokens.back().Is(".")) return !tokens[0].Is("shorten") || !after.starts_with('{');
  if (tokens.size() == 1) return IsAnyOf(tokens[0], {"{", "}"});
  return tokens.back().Is("{") && IsAnyOf(tokens[0], {"namespace", "constraint"});
}

// Inside a namespace, a name is written without it.
std::string_view LastPart(std::string_view name) { return name.substr(name.rfind('.') + 1); }

struct Introduction {
  bool is_declaration = false;  // Or else a clause or a rule.
  std::vector<std::string_view> names;
};

Introduction IntroducedBy(Tokens tokens) {
  // An attribute has at most some strings, or something in parentheses.
  while (tokens.size() > 2 && tokens[0].Is(":") && !tokens[1].Is("token")) {
    tokens = tokens.subspan(2);
    const size_t skipped = tokens[0].Is("(")
                               ? std::ranges::find(tokens, ")", &Token::text) - tokens.begin() + 1
                               : size_t{tokens[0].kind == Token::Kind::kString};
    tokens = tokens.subspan(std::min(skipped, tokens.size()));
  }
  if (tokens.size() > 1 && tokens[0].Is(":")) tokens = tokens.subspan(1);
  if (tokens.empty()) return {};
  if (!IsAnyOf(tokens[0], {"type", "kind", "pred", "func", "symbol", "typeabbrev", "macro", "token",
                           "local", "localkind", "exportdef", "useonly"})) {
    return {false, {LastPart(tokens[0].text)}};
  }
  Introduction result = {true};
  size_t next = tokens.size() > 1 && tokens[1].Is("(") ? 2 : 1;
  for (; next < tokens.size() && (next < 3 || tokens[next - 1].Is(",")); next += 2) {
    result.names.push_back(LastPart(tokens[next].text));
  }
  return result;
}

}  // namespace

SourceFile Recovery::Read(const std::string& path) {
  auto found = files_.find(path);
  if (found == files_.end()) {
    SourceFile source = read_(path);
    std::string text(source.text());
    found = files_.emplace(path, File{std::move(source), std::move(text)}).first;
  }
  return {path, found->second.text};
}

void Recovery::Restore(Place& place) const {
  const auto found = files_.find(place.file);
  if (found == files_.end() || found->second.statements.empty()) return;
  const SourceFile blanked(place.file, found->second.text);
  place = found->second.source.PlaceOf({OffsetOf(blanked, place.line, place.column),
                                        OffsetOf(blanked, place.end_line, place.end_column)});
}

void Recovery::Restore(Diagnostic& diagnostic) const {
  Restore(diagnostic.place);
  for (Note& note : diagnostic.notes) Restore(note.place);
}

void Recovery::Split(File& file, bool is_teyjus, Limits& limits) {
  const std::string_view text = file.source.text();
  const auto size = static_cast<uint32_t>(text.size());
  std::vector<Statement> statements(1);
  // Each starts where the one before ends, so a comment with attributes goes with its declaration.
  const auto close = [&](uint32_t end) {
    statements.back().span.end = end;
    statements.push_back({{end, end}});
  };
  uint32_t position = 0;
  for (Lexer lexer(file.source, {0, size}, limits, is_teyjus);;) {
    try {
      const Token token = lexer.Next();
      if (token.kind == Token::Kind::kEnd) break;
      position = token.at.span.end;
      statements.back().tokens.push_back(token);
      if (IsComplete(statements.back().tokens, text.substr(position))) close(position);
    } catch (const Error& error) {
      if (error.diagnostic().code == ErrorCode::kLimit) throw;
      // The rest of a line with a bad token is passed over, and all after an open comment.
      const Place& place = error.diagnostic().place;
      const uint32_t at = std::max(position, OffsetOf(file.source, place.line, place.column));
      if (text.substr(at).starts_with("/*") || text.find('\n', at) == text.npos) break;
      position = text.find('\n', at) + 1;
      if (text.substr(at, position - at).find('.') != text.npos) close(position);
      lexer = Lexer(file.source, {position, size}, limits, is_teyjus);
    }
  }
  statements.back().span.end = size;
  file.statements = std::move(statements);
}

void Recovery::Blank(File& file, Statement& statement) {
  statement.is_blanked = true;
  const auto text = file.text.begin();
  std::replace_if(
      text + statement.span.begin, text + statement.span.end,
      [](char byte) { return byte != '\n'; }, ' ');
}

bool Recovery::Blank(const Place& place, bool is_teyjus, Limits& limits) {
  const auto found = files_.find(place.file);
  if (found == files_.end()) return false;
  for (auto& [path, file] : files_) {
    if (file.statements.empty()) Split(file, is_teyjus, limits);
  }
  File& file = found->second;
  const uint32_t at = OffsetOf(file.source, place.line, place.column);
  auto statement = std::ranges::upper_bound(file.statements, at, {},
                                            [](const Statement& each) { return each.span.begin; }) -
                   1;
  // No module can do without its header.
  if (statement->is_blanked || (is_teyjus && statement == file.statements.begin())) return false;
  Blank(file, *statement);
  while (BlankDependents()) limits.Check();
  return true;
}

bool Recovery::BlankDependents() {
  struct Sources {
    bool was_declared = false;  // By a blanked statement.
    bool had_clauses = false;
    bool is_declared = false;  // By one that is left.
    bool has_clauses = false;

    bool is_lost() const { return !is_declared && (was_declared || (had_clauses && !has_clauses)); }
  };
  absl::flat_hash_map<std::string_view, Sources> names;
  for (const auto& [path, file] : files_) {
    for (const Statement& statement : file.statements) {
      const auto [is_declaration, introduced] = IntroducedBy(statement.tokens);
      for (const std::string_view name : introduced) {
        Sources& sources = names[name];
        (statement.is_blanked ? (is_declaration ? sources.was_declared : sources.had_clauses)
                              : (is_declaration ? sources.is_declared : sources.has_clauses)) =
            true;
      }
    }
  }
  const auto is_lost = [&](const Token& token) {
    const auto found =
        token.kind == Token::Kind::kName ? names.find(LastPart(token.text)) : names.end();
    return found != names.end() && found->second.is_lost();
  };
  bool has_blanked = false;
  for (auto& [path, file] : files_) {
    for (Statement& statement : file.statements) {
      if (statement.is_blanked || std::ranges::none_of(statement.tokens, is_lost) ||
          IsAnyOf(statement.tokens[0],
                  {"module", "sig", "namespace", "constraint", "accumulate"})) {
        continue;
      }
      Blank(file, statement);
      has_blanked = true;
    }
  }
  return has_blanked;
}

void Recovery::Complete(SourceIndex& index) const {
  absl::flat_hash_map<std::string_view, EntityId> named;
  for (EntityId id{}; index.entities.contains(id); id = After(id)) {
    const Entity& entity = index.entities[id];
    if (entity.kind != Entity::Kind::kVariable) named.try_emplace(entity.name, id);
  }
  for (const auto& [path, file] : files_) {
    const FileId id = index.Add(file.source);
    for (const Statement& statement : file.statements) {
      if (!statement.is_blanked) continue;
      absl::flat_hash_map<std::string_view, EntityId> variables;
      for (const Token& token : statement.tokens) {
        const bool is_variable = token.kind == Token::Kind::kVariable;
        const auto& known = is_variable ? variables : named;
        if (const auto found = known.find(token.text); found != known.end()) {
          index.Mark(id, token.at.span, found->second);
        } else if (is_variable) {
          variables[token.text] =
              index.Add({token.text, Entity::Kind::kVariable, id, token.at.span, statement.span});
        }
      }
    }
  }
}

}  // namespace holt::lprolog
