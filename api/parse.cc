#include "holt/parse.h"

#include <stdexcept>
#include <utility>

#include "api/internals.h"
#include "api/session.h"
#include "grammar/parser.h"

namespace holt::api {

class Parser::State {
 public:
  explicit State(Listener listener)
      : session(
            Language::kLambdaProlog,
            [this](Program& program, Reporter& reporter) {
              std::unique_ptr<lprolog::Language> made = grammar::MakeLanguage(program, reporter);
              language_ = made.get();
              return made;
            },
            std::move(listener)) {}

  void Load(SourceFile source) {
    if (std::exchange(has_loaded_, true)) {
      throw std::invalid_argument("a parser loads only one grammar");
    }
    parser_.emplace(std::move(source), *language_, session.program());
  }

  // The input is read after the checks, since standard input may never end.
  Parses Parse(const std::function<SourceFile()>& read, const ParseOptions& options) {
    if (!parser_) throw std::invalid_argument("no grammar is loaded");
    grammar::Request request = {.start = parser_->FindStart(options.start),
                                .bound = options.solutions,
                                .on_tree = options.on_tree,
                                .draws_forest = options.draw_forest};
    if (options.on_term) {
      request.on_term = [&](holt::Term tree) {
        options.on_term(Internals::MakeTerm(tree, session));
      };
    }
    const SourceFile input = read();
    grammar::Outcome outcome = parser_->Parse(input, request);
    Parses parses = {.count = outcome.trees,
                     .more = outcome.more,
                     .statistics = ToPublic(outcome.statistics),
                     .total = std::move(outcome.total),
                     .forest = std::move(outcome.forest)};
    if (outcome.failure) parses.failure = ToPublic(*outcome.failure);
    if (outcome.ambiguity) {
      auto& [nonterminal, span, readings] = *outcome.ambiguity;
      const holt::Place end = input.PlaceOf({span.end, span.end});
      parses.ambiguity = {std::move(nonterminal), ToPublic(input.PlaceOf(span)), end.line,
                          end.column, std::move(readings)};
    }
    return parses;
  }

  Session session;

 private:
  lprolog::Language* language_ = nullptr;  // The front end of the session, from its first call on.
  bool has_loaded_ = false;
  std::optional<grammar::Parser> parser_;
};

Parser::Parser(Listener listener) : state_(std::make_unique<State>(std::move(listener))) {}
Parser::Parser(Parser&&) noexcept = default;
Parser& Parser::operator=(Parser&&) noexcept = default;
Parser::~Parser() = default;

void Parser::SetLimits(const Limits& limits) { state_->session.SetLimits(limits); }
void Parser::Cancel() { state_->session.limits().Cancel(); }

Status Parser::LoadFile(const std::string& path) {
  return state_->session.Call([&] { state_->Load(SourceFile::Read(path)); });
}

Status Parser::LoadText(std::string text, std::string name) {
  return state_->session.Call([&] { state_->Load({std::move(name), std::move(text)}); });
}

Result<Parses> Parser::ParseFile(const std::string& path, const ParseOptions& options) {
  return state_->session.Call(
      [&] { return state_->Parse([&] { return SourceFile::Read(path); }, options); });
}

Result<Parses> Parser::ParseText(std::string text, const ParseOptions& options, std::string name) {
  return state_->session.Call([&] {
    return state_->Parse([&] { return SourceFile(std::move(name), std::move(text)); }, options);
  });
}

}  // namespace holt::api
