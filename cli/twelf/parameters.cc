#include "cli/twelf/parameters.h"

#include <array>
#include <charconv>
#include <optional>

#include "cli/flags.h"
#include "support/suggest.h"

namespace holt::cli::twelf {
namespace {

enum class Support : uint8_t {
  kObeyed,
  kIgnored,  // It changes no verdict, so a client that sets it can go on.
  kFixed,    // Any other value would change verdicts.
};

constexpr std::string_view kNatural = "<nat>";
constexpr std::string_view kLimit = "<limit>";
constexpr std::string_view kBoolean = "true|false";

struct Parameter {
  std::string_view name;
  std::string_view type;  // kNatural, kLimit, or words with '|' between them.
  std::string_view initial;
  Support support;
};

constexpr std::array<Parameter, 17> kParameters = {{
    {"chatter", kNatural, "3", Support::kObeyed},
    {"unsafe", kBoolean, "false", Support::kObeyed},
    {"Print.implicit", kBoolean, "false", Support::kObeyed},
    {"Print.depth", kLimit, "*", Support::kObeyed},
    {"Print.length", kLimit, "*", Support::kObeyed},
    {"Table.strategy", "Variant|Subsumption", "Variant", Support::kObeyed},
    {"autoFreeze", kBoolean, "true", Support::kFixed},
    {"doubleCheck", kBoolean, "false", Support::kIgnored},
    {"Print.indent", kNatural, "3", Support::kIgnored},
    {"Print.width", kNatural, "80", Support::kIgnored},
    {"Trace.detail", kNatural, "1", Support::kIgnored},
    // The User's Guide has a boolean here, and Twelf's server the other words.
    {"Compile.optimize", "No|LinearHeads|Indexing|true|false", "LinearHeads", Support::kIgnored},
    {"Recon.trace", kBoolean, "false", Support::kIgnored},
    {"Recon.traceMode", "Progressive|Omniscient", "Omniscient", Support::kIgnored},
    {"Prover.strategy", "FRS|RFS", "FRS", Support::kIgnored},
    {"Prover.maxSplit", kNatural, "2", Support::kIgnored},
    {"Prover.maxRecurse", kNatural, "10", Support::kIgnored},
}};

const Parameter& Find(std::string_view name) {
  if (name.empty()) throw UsageError("Missing parameter");
  NearestName nearest(name);
  for (const Parameter& parameter : kParameters) {
    if (parameter.name == name) return parameter;
    nearest.Offer(parameter.name);
  }
  throw UsageError("Unknown parameter `" + std::string(name) + "'" + nearest.Hint());
}

std::optional<uint64_t> AsNatural(std::string_view text) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::string Canonical(const Parameter& parameter, std::string_view value) {
  if (value.empty()) throw UsageError("Missing value");
  std::string text(value);
  const std::string type(parameter.type);
  if (type == kLimit && text == "*") return text;
  if (type == kLimit || type == kNatural) {
    if (const std::optional<uint64_t> number = AsNatural(text)) return std::to_string(*number);
    throw UsageError("`" + text + "' is not a natural number");
  }
  const bool is_word = text.find('|') == std::string::npos;
  if (is_word && ("|" + type + "|").find("|" + text + "|") != std::string::npos) return text;
  throw UsageError("`" + text + "' is not " + (type == kBoolean ? "a boolean" : "one of " + type));
}

}  // namespace

Parameters::Parameters() {
  for (const Parameter& parameter : kParameters) values_[parameter.name] = parameter.initial;
}

const std::string& Parameters::Get(std::string_view name) const {
  return values_.at(Find(name).name);
}

bool Parameters::Set(std::string_view name, std::string_view value) {
  const Parameter& parameter = Find(name);
  const std::string text = Canonical(parameter, value);
  const bool is_obeyed = parameter.support == Support::kObeyed || text == parameter.initial;
  if (!is_obeyed && parameter.support == Support::kFixed) {
    throw UsageError("holt does not support `set " + std::string(name) + " " + text + "'");
  }
  values_[parameter.name] = text;
  return is_obeyed;
}

std::string Parameters::Help() {
  std::string text;
  for (const auto& [name, type, initial, support] : kParameters) {
    text.append("  ").append(name).append(" ").append(support == Support::kFixed ? initial : type);
    text += support == Support::kIgnored ? "  (no effect)\n" : "\n";
  }
  return text;
}

bool Parameters::Shows(Chatter level) const {
  return AsNatural(Get("chatter")) >= static_cast<uint64_t>(level);
}

api::LfOptions Parameters::ForEngine(api::LfOptions::Layout layout) const {
  return {.unsafe = Get("unsafe") == "true",
          .echo = Shows(Chatter::kDeclarations),
          .layout = layout,
          .implicit = Get("Print.implicit") == "true",
          .depth = AsNatural(Get("Print.depth")),
          .length = AsNatural(Get("Print.length"))};
}

api::QueryOptions Parameters::ForQuery() const {
  using Proofs = api::QueryOptions::Proofs;
  return {.subsumption = Get("Table.strategy") == "Subsumption",
          .proofs = Shows(Chatter::kDeclarations) ? Proofs::kIfNamed : Proofs::kNever};
}

}  // namespace holt::cli::twelf
