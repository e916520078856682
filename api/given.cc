#include "api/given.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <stdexcept>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "proof/certificate/format.h"
#include "support/check.h"
#include "support/escape.h"
#include "support/ids.h"
#include "support/stack.h"

namespace holt::api {
namespace {

using Kind = Datum::Kind;

Datum HeadOf(const Term& term) {
  switch (term.kind()) {
    case Term::Kind::kConstant:
      if (term.is_list()) return {term.arity() == 0 ? Kind::kNil : Kind::kCons};
      return {.kind = Kind::kConstant, .text = term.text()};
    case Term::Kind::kVariable:
      return {.kind = Kind::kVariable,
              .text = term.text().empty() ? absl::StrCat("_", term.number()) : term.text()};
    case Term::Kind::kBound:
      return {.kind = Kind::kBound, .index = static_cast<uint32_t>(term.number())};
    case Term::Kind::kLambda:
      return {Kind::kLambda};
    case Term::Kind::kInteger:
      return {.kind = Kind::kInteger, .text = std::to_string(term.number())};
    case Term::Kind::kBigInteger:
      return {.kind = Kind::kInteger, .text = term.text()};
    case Term::Kind::kFloat:
      return {.kind = Kind::kFloat, .real = term.real()};
    case Term::Kind::kString:
      return {.kind = Kind::kString, .text = term.text()};
  }
  HOLT_UNREACHABLE();
}

// What is wrong with a head under `depth` lambdas, or null.
const char* FaultOf(const Datum& datum, uint32_t depth) {
  const auto takes = [&](uint32_t arity) {
    return datum.arity == arity ? nullptr : "a term has the wrong number of arguments";
  };
  std::string_view text = datum.text;
  switch (datum.kind) {
    case Kind::kConstant:
      return text.empty() ? "a constant has no name" : nullptr;
    case Kind::kVariable:
      if (text.starts_with('_') || (!text.empty() && absl::ascii_isupper(text[0]))) return nullptr;
      return "the name of a variable must start with a capital letter or '_'";
    case Kind::kBound:
      return datum.index < depth ? nullptr : "a bound variable is outside its lambda";
    case Kind::kInteger:
      if (text.starts_with('-')) text.remove_prefix(1);
      if (!text.empty() && std::ranges::all_of(text, absl::ascii_isdigit)) return takes(0);
      return "an integer must be decimal digits";
    case Kind::kLambda:
      return takes(1);
    case Kind::kCons:
      return takes(2);
    case Kind::kFloat:
    case Kind::kString:
    case Kind::kNil:
      return takes(0);
  }
  HOLT_UNREACHABLE();
}

// What keeps `data` from being as frontend/data.h describes it, or null.
const char* FaultOf(const Data& data, holt::Limits& limits) {
  std::vector<uint32_t> depths = {0};  // Of the terms that are still to come, the next one last.
  for (const Datum& datum : data) {
    limits.Poll();
    if (depths.empty() || depths.size() + datum.arity > data.size()) return "it is not one term";
    const uint32_t depth = depths.back();
    depths.pop_back();
    if (const char* fault = FaultOf(datum, depth)) return fault;
    depths.insert(depths.end(), datum.arity, depth + (datum.kind == Kind::kLambda ? 1 : 0));
  }
  return depths.empty() ? nullptr : "it is not one term";
}

Data Flatten(const Term& whole, holt::Limits& limits) {
  Data data;
  for (std::vector<Term> rest = {whole}; !rest.empty();) {
    limits.Poll();
    const Term term = std::move(rest.back());
    rest.pop_back();
    data.push_back(HeadOf(term));
    data.back().arity = term.arity() - term.implicit_arity();
    for (size_t i = term.arity(); i > term.implicit_arity();) rest.push_back(term.argument(--i));
  }
  if (const char* fault = FaultOf(data, limits)) throw std::invalid_argument(fault);
  return data;
}

// Writes a term in prefix form, on one line, and sets its spans.
class Shower {
 public:
  Shower(Data& data, std::string& out, holt::Limits& limits)
      : next_(data.begin()), out_(out), limits_(limits) {}

  void Show(uint32_t depth = 0, bool is_argument = false) {
    if (StackIsLow()) return OnFreshStack([&] { Show(depth, is_argument); });
    limits_.Poll();
    Datum& datum = *next_++;
    datum.span.begin = out_.size();
    if (datum.kind == Kind::kCons) {
      ShowElements(depth);
    } else {
      const bool encloses = is_argument && datum.arity > 0;
      const bool binds = datum.kind == Kind::kLambda;
      out_ += encloses ? "(" : "";
      ShowHead(datum, depth);
      for (uint32_t i = 0; i < datum.arity; ++i) {
        out_ += ' ';
        Show(binds ? depth + 1 : depth, !binds);
      }
      out_ += encloses ? ")" : "";
    }
    datum.span.end = out_.size();
  }

 private:
  // Those of the list whose first cell has just been read.
  void ShowElements(uint32_t depth) {
    out_ += '[';
    Show(depth);
    while (next_->kind == Kind::kCons) {
      out_ += ", ";
      Datum& cell = *next_++;
      const Datum& element = *next_;
      Show(depth);
      cell.span = element.span;
    }
    if (next_->kind == Kind::kNil) {
      const auto end = static_cast<uint32_t>(out_.size());
      next_++->span = {end, end + 1};
    } else {
      out_ += " | ";
      Show(depth);
    }
    out_ += ']';
  }

  void ShowHead(const Datum& datum, uint32_t depth) {
    switch (datum.kind) {
      case Kind::kBound:
        return absl::StrAppend(&out_, "x", depth - datum.index);
      case Kind::kLambda:
        return absl::StrAppend(&out_, "x", depth + 1, "\\");
      case Kind::kFloat:
        return ShowFloat(datum.real);
      case Kind::kNil:
        return absl::StrAppend(&out_, "[]");
      case Kind::kString:
        return AppendJsonString(out_, datum.text);
      default: {
        const size_t quote = out_.size();
        AppendJsonString(out_, datum.text);
        out_.erase(quote, 1).pop_back();
      }
    }
  }

  void ShowFloat(double real) {
    std::array<char, 32> text{};
    const std::string_view digits(text.data(), std::to_chars(text.begin(), text.end(), real).ptr);
    out_.append(digits).append(digits.find_first_of(".en") == digits.npos ? ".0" : "");
  }

  Data::iterator next_;
  std::string& out_;
  holt::Limits& limits_;
};

}  // namespace

std::vector<GivenValue> ToData(const std::map<std::string, Term>& values, holt::Limits& limits) {
  std::vector<GivenValue> given;
  given.reserve(values.size());
  for (const auto& [variable, value] : values) given.push_back({variable, Flatten(value, limits)});
  return given;
}

std::vector<GivenFact> ToData(std::span<const Fact> facts, holt::Limits& limits) {
  std::vector<GivenFact> given;
  given.reserve(facts.size());
  for (const Fact& fact : facts) given.push_back({fact.name, Flatten(fact.formula, limits)});
  return given;
}

SourceFile ShowFacts(std::span<GivenFact> facts, holt::Limits& limits) {
  std::string text;
  for (GivenFact& fact : facts) {
    Shower(fact.formula, text, limits).Show();
    text += '\n';
  }
  return {"<facts>", std::move(text)};
}

std::string ShowValues(std::span<GivenValue> values, holt::Limits& limits) {
  std::string text;
  for (GivenValue& given : values) {
    absl::StrAppend(&text, text.empty() ? " where " : ", ", given.variable, " is ");
    Shower(given.value, text, limits).Show(0, true);
  }
  return text;
}

std::string EncodeValues(std::span<const GivenValue> values) {
  using certificate::AppendNumber;
  std::string bytes;
  for (const GivenValue& given : values) {
    certificate::AppendText(bytes, given.variable);
    AppendNumber(bytes, given.value.size());
    for (const Datum& datum : given.value) {
      AppendNumber(bytes, Number(datum.kind));
      AppendNumber(bytes, datum.arity);
      AppendNumber(bytes,
                   datum.kind == Kind::kFloat ? std::bit_cast<uint64_t>(datum.real) : datum.index);
      certificate::AppendText(bytes, datum.text);
    }
  }
  return bytes;
}

std::vector<GivenValue> DecodeValues(std::string_view bytes, holt::Limits& limits) {
  std::vector<GivenValue> values;
  for (certificate::Cursor cursor(bytes); !cursor.at_end();) {
    GivenValue& given = values.emplace_back();
    given.variable = cursor.Text();
    for (uint32_t count = cursor.Count(); count > 0; --count) {
      limits.Poll();
      Datum& datum = given.value.emplace_back();
      datum.kind = static_cast<Kind>(cursor.Below(Number(Kind::kCons) + 1));
      datum.arity = cursor.Count();
      if (datum.kind == Kind::kFloat) {
        datum.real = std::bit_cast<double>(cursor.Number());
      } else {
        datum.index = cursor.Below(UINT32_MAX);
      }
      datum.text = cursor.Text();
    }
    if (FaultOf(given.value, limits) != nullptr) certificate::RefuseMalformed();
  }
  return values;
}

}  // namespace holt::api
