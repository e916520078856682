// A parser for a grammar given as text.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "grammar/parser.h"

namespace holt::grammar {

struct Parsed {
  std::vector<std::string> trees;
  Outcome outcome;
};

class LoadedGrammar : private Reporter {
 public:
  explicit LoadedGrammar(const std::string& text)
      : language_(MakeLanguage(program_, *this)),
        parser_(SourceFile("test.grammar", text), *language_, program_) {}

  Parsed Parse(const std::string& input, Request request = {}) {
    Parsed parsed;
    request.on_tree = [&](std::string_view tree) { parsed.trees.emplace_back(tree); };
    parsed.outcome = parser_.Parse(SourceFile("input", input), request);
    return parsed;
  }

  Outcome Count(const std::string& input, const Request& request = {.bound = std::nullopt}) {
    return parser_.Parse(SourceFile("input", input), request);
  }

  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void Warn(const Diagnostic& warning) override { warnings_.push_back(warning.message); }
  void Output(std::string_view) override {}

  std::vector<std::string> warnings_;
  Limits limits_;
  Program program_{limits_};
  std::unique_ptr<lprolog::Language> language_;
  Parser parser_;
};

}  // namespace holt::grammar
