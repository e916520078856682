// The requests that are answered from an analysis.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/lsp/protocol.h"
#include "cli/lsp/view.h"
#include "holt/analysis.h"

namespace holt::cli::lsp {

// Its arguments are a URI, and the position at which a query starts or the text of a goal.
inline constexpr std::string_view kRunQuery = "holt.run";

struct Question {
  View& view;
  const Message& message;
  const std::string& file;  // The document, as places name it.
  std::span<const api::Finding> fixable;
};

struct Feature {
  enum class Scope { kFile, kProgram };

  std::string_view method;
  Scope scope;  // What must have been read.
  bool needs_position;
  RawJson (*answer)(const Question& question);
};

// Null if there is none.
const Feature* FindFeature(std::string_view method);
JsonObject Capabilities();

// What to show the user.
std::string Report(const api::Trial& trial);

}  // namespace holt::cli::lsp
