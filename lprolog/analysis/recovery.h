// Finds more than the first error of a program.
//
// A program is checked as a whole, by phases that stop at an error. So the statement that has the
// error is blanked out, and the program is loaded again. Statements that use a name which only
// blanked ones introduce are blanked too, since their errors would tell nothing new.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/frontend.h"
#include "frontend/source_index.h"
#include "lprolog/syntax/lexer.h"
#include "support/limits.h"

namespace holt::lprolog {

class Recovery {
 public:
  explicit Recovery(ReadSource read) : read_(std::move(read)) {}

  // The file without its blanked statements. All else keeps its offset. Each path is read once.
  SourceFile Read(const std::string& path);
  // Makes the places of `diagnostic`, which came from such files, those of the true ones.
  void Restore(Diagnostic& diagnostic) const;
  // Blanks the statement at `place`, which is restored. False if that is of no use.
  bool Blank(const Place& place, bool is_teyjus, Limits& limits);
  // Gives `index` the true files, and guesses what the names of blanked statements mean.
  void Complete(SourceIndex& index) const;

 private:
  // Up to a full stop; or the opening of a block, or its end.
  struct Statement {
    Span span;
    std::vector<Token> tokens;
    bool is_blanked = false;
  };
  struct File {
    SourceFile source;
    std::string text;                   // With blanks.
    std::vector<Statement> statements;  // Empty until there is an error.
  };

  static void Split(File& file, bool is_teyjus, Limits& limits);
  static void Blank(File& file, Statement& statement);
  bool BlankDependents();
  void Restore(Place& place) const;

  ReadSource read_;
  std::map<std::string, File> files_;
};

}  // namespace holt::lprolog
