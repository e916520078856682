#include "lf/analysis/checker.h"

#include <algorithm>
#include <new>
#include <utility>

#include "absl/strings/str_cat.h"
#include "lf/declaration_reader.h"
#include "lf/metatheory/case_printer.h"
#include "lf/workspace.h"
#include "support/blanks.h"

namespace holt::lf {

std::unique_ptr<Frontend> Checker::MakeFrontend(Program& program) {
  std::unique_ptr<Language> language = lf::MakeFrontend(program, *this);
  workspace_ = &language->workspace();
  indexer_.emplace(*language, index_);
  return language;
}

void Checker::Open(SourceFile source, bool with_variables) {
  with_variables_ = with_variables;
  offset_ = bytes_read_ = 0;
  Revise(std::move(source));
}

void Checker::Revise(SourceFile source) {
  file_ = index_.Add(sources_.emplace_back(std::move(source)));
  Restart(offset_);
}

void Checker::Restart(uint32_t offset) {
  offset_ = offset;
  parser_.emplace(source(), workspace_->signature, offset);
}

// The character after a full stop tells it from the dot of a qualified name.
uint32_t Checker::BytesReadUpTo(uint32_t end) const {
  return end + std::max<size_t>(1, FirstCodePoints(source().text().substr(end), 1).size());
}

Checker::Extent Checker::Skim(uint32_t offset, std::vector<Token>* tokens) {
  const auto size = static_cast<uint32_t>(source().text().size());
  NameTable& names = workspace_->signature.names();
  std::optional<uint32_t> begin;
  for (Lexer lexer(source(), names, offset);;) {
    try {
      const Token token = lexer.Next();
      begin = begin.value_or(token.span.begin);
      if (token.kind == Token::kEnd) return {{*begin, token.span.end}, size + 1};
      if (tokens != nullptr) tokens->push_back(token);
      if (token.kind == Token::kDot)
        return {{*begin, token.span.end}, BytesReadUpTo(token.span.end)};
    } catch (const Error& error) {
      // The rest of a line with a bad character is passed over, and all after an open comment.
      const Place& place = error.diagnostic().place;
      const uint32_t at = OffsetOf(source(), place.line, place.column);
      const std::string_view rest = source().text().substr(at);
      const std::string_view line = rest.substr(0, rest.find('\n'));
      const auto end = static_cast<uint32_t>(rest.starts_with("%{") ? size : at + line.size());
      begin = begin.value_or(at);
      if (end == size || line.find('.') != line.npos) return {{*begin, end}, end + 1};
      lexer = Lexer(source(), names, end);
    }
  }
}

void Checker::Step(absl::FunctionRef<void(std::unique_ptr<Query>)> run) {
  HOLT_ASSERT(is_open());
  indexer_->Begin(*parser_, with_variables_);
  bool is_entered = false;
  std::optional<Diagnostic> failure;
  try {
    if (parser_->At(Token::kEnd)) {
      if (const std::optional<Diagnostic> unread = parser_->UnreadText()) Warn(*unread);
      bytes_read_ = source().text().size() + 1;
      return parser_.reset();
    }
    const Span first = parser_->Peek().span;
    std::unique_ptr<Query> query = ReadDeclaration(*workspace_, *parser_);
    const Span extent = parser_->From(first);
    is_entered = true;
    indexer_->EnterOccurrences(file_, extent);
    if (query != nullptr) {
      index_.files[file_].queries.push_back(extent);
      run(std::move(query));
    }
    offset_ = extent.end;
    bytes_read_ = std::max(bytes_read_, BytesReadUpTo(extent.end));
  } catch (Error& error) {
    failure = std::move(error.diagnostic());
  } catch (const std::bad_alloc&) {
    failure = {ErrorCode::kLimit, {}, "out of memory"};
  }
  if (failure) {
    const Span extent = Recover(*std::move(failure));
    try {
      if (!is_entered) indexer_->EnterOccurrences(file_, extent);
    } catch (const Error&) {
      // A limit has ended the printing of types, which only leaves some variables without one.
    }
  }
  indexer_->EnterConstants(file_);
}

Span Checker::Recover(Diagnostic error) {
  std::vector<Token> tokens;
  auto [extent, bytes_read] = Skim(offset_, &tokens);
  bytes_read_ = std::max(bytes_read_, bytes_read);
  if (error.place.file.empty()) error.place = source().PlaceOf(extent);

  const bool is_here = error.place.file == source().name();
  const uint32_t at =
      is_here ? OffsetOf(source(), error.place.line, error.place.column) : UINT32_MAX;
  const auto culprit = std::ranges::find(tokens, at, [](const Token& t) { return t.span.begin; });
  bool is_consequence = false;
  if (culprit != tokens.end()) {
    const bool is_undeclared = culprit->kind == Token::kIdentifier &&
                               workspace_->signature.Find(culprit->name) == Symbol::kNone &&
                               !IsUppercase(parser_->TextOf(culprit->span));
    const bool declares = is_undeclared && culprit + 1 != tokens.end() &&
                          (culprit[1].kind == Token::kColon || culprit[1].kind == Token::kEquals);
    // A full stop is missing, and the next declaration starts here.
    if (culprit != tokens.begin() && error.place.column == 1 &&
        (declares || culprit->kind == Token::kDirective)) {
      extent.end = culprit[-1].span.end;
      tokens.erase(culprit, tokens.end());
    } else {
      is_consequence = is_undeclared && refused_names_.contains(culprit->name);
    }
  }
  if (!is_consequence) report_({std::move(error)});
  NoteRefused(tokens);
  HOLT_ASSERT(extent.end > offset_);
  Restart(extent.end);
  return extent;
}

void Checker::NoteRefused(std::span<const Token> tokens) {
  const auto& logged = indexer_->occurrences();
  const uint32_t parsed = logged.empty() ? 0 : logged.back().span.end;
  const bool is_constant = tokens.empty() || tokens[0].kind != Token::kDirective ||
                           parser_->TextOf(tokens[0].span) == "%clause";
  has_refused_constant_ = has_refused_constant_ || is_constant;
  for (size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].kind != Token::kIdentifier) continue;
    const bool is_declared =
        (i == 0 || tokens[i - 1].kind == Token::kDirective) && i + 1 < tokens.size() &&
        (tokens[i + 1].kind == Token::kColon || tokens[i + 1].kind == Token::kEquals);
    if (is_declared) {
      refused_names_.insert(tokens[i].name);
      continue;
    }
    if (is_constant) in_refused_clauses_.insert(workspace_->signature.Find(tokens[i].name));
    if (tokens[i].span.begin >= parsed) indexer_->Guess(tokens[i]);
  }
}

// A family is frozen by its %worlds, so its clauses go before that.
Place Checker::PlaceForClauses(Symbol family) const {
  constexpr std::string_view kTrust = "%trustme";
  const Origin worlds = workspace_->metatheory.theory().FactsOf(family).world_origin;
  if (worlds.file == nullptr) return {};
  const std::string_view before = worlds.file->text().substr(0, worlds.span.begin);
  const size_t trust = before.rfind(kTrust);
  const bool is_trusted =
      trust != before.npos && SkipBlanks(before, trust + kTrust.size()) == before.size();
  const auto at = static_cast<uint32_t>(is_trusted ? trust : before.size());
  return worlds.file->PlaceOf({at, at});
}

void Checker::Refute(const Diagnostic& failure) {
  Finding finding = {failure};
  std::vector<std::string_view> cases;
  for (const Note& note : failure.notes) {
    if (const auto type = TypeOfMissingClause(note.message)) cases.push_back(*type);
  }
  if (cases.empty()) return report_(finding);

  // Such a failure is placed at the call pattern or the mode of its family.
  const Signature& signature = workspace_->signature;
  const uint32_t at = OffsetOf(source(), failure.place.line, failure.place.column);
  const uint32_t end = OffsetOf(source(), failure.place.end_line, failure.place.end_column);
  Symbol family = Symbol::kNone;
  for (const Occurrence& each : indexer_->occurrences()) {
    if (each.span.begin < at || each.span.end > end || each.constant == Symbol::kNone) continue;
    if (signature[each.constant].is_family) family = each.constant;
  }
  if (family == Symbol::kNone) return report_(finding);
  if (in_refused_clauses_.contains(family)) return;

  // Cases are usually all called `-`, which must not hide a constant that means something else.
  const Symbol dash = signature.Find("-");
  const bool is_free =
      dash == Symbol::kNone ||
      (signature[dash].role == Constant::Role::kDeclared && !signature[dash].is_family &&
       workspace_->modes.contains(signature[dash].declared_family));
  const std::string name = is_free ? "-" : std::string(signature.NameOf(family)) + "-case";
  finding.fix_place = PlaceForClauses(family);
  if (finding.fix_place.file.empty()) return report_(finding);
  for (const std::string_view type : cases) {
    absl::StrAppend(&finding.fix, name, " : ", std::string(type), "\n");
  }
  report_(finding);
}

}  // namespace holt::lf
