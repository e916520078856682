#include "cli/output/term_json.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include "support/escape.h"

namespace holt::cli {
namespace {

using Kind = api::Term::Kind;

bool IsNil(const api::Term& term) { return term.is_list() && term.arity() == 0; }
bool IsCons(const api::Term& term) { return term.is_list() && term.arity() > 0; }

bool EndsInNil(api::Term list) {
  while (IsCons(list)) list = list.argument(1);
  return IsNil(list);
}

class Writer {
 public:
  explicit Writer(std::string& out) : out_(out) {}

  void Write(const api::Term& term) {
    Begin(term);
    while (!frames_.empty()) Continue();
  }

 private:
  // A term whose text is begun.
  struct Frame {
    enum Form { kArguments, kElements, kLastMember };
    Form form;
    api::Term term;  // For kElements: what is left of the list.
    size_t parts_begun = 0;
  };

  // Writes a term that has no parts. Of any other, writes the start and pushes a frame.
  void Begin(api::Term term) {
    if (term.is_list()) {
      out_ += EndsInNil(term) ? "[" : R"({"elements":[)";
      frames_.push_back({Frame::kElements, std::move(term)});
      return;
    }
    switch (term.kind()) {
      case Kind::kInteger:
        return WriteNumber(term.number());
      case Kind::kBigInteger:
        out_ += term.text();
        return;
      case Kind::kLambda:
        out_ += R"({"lambda":)";
        frames_.push_back({Frame::kLastMember, term.argument(0)});
        return;
      case Kind::kFloat:
        out_ += R"({"float":)";
        WriteFloat(term.real());
        break;
      case Kind::kString:
        if (term.arity() == 0) return AppendJsonString(out_, term.text());
        out_ += R"({"string":)";
        AppendJsonString(out_, term.text());
        break;
      case Kind::kConstant:
        out_ += R"({"constant":)";
        AppendJsonString(out_, term.text());
        break;
      case Kind::kBound:
      case Kind::kVariable:
        out_ += term.kind() == Kind::kBound ? R"({"bound":)" : R"({"variable":)";
        WriteNumber(term.number());
        break;
    }
    out_ += term.arity() == 0 ? "}" : R"(,"arguments":[)";
    if (term.arity() > 0) frames_.push_back({Frame::kArguments, std::move(term)});
  }

  // Begins the next part of the innermost frame, or ends it.
  void Continue() {
    Frame& frame = frames_.back();
    const size_t part = frame.parts_begun++;
    switch (frame.form) {
      case Frame::kArguments:
        if (part == frame.term.arity()) return End("]}");
        if (part > 0) out_ += ',';
        return Begin(frame.term.argument(part));
      case Frame::kElements:
        if (IsNil(frame.term)) return End("]");
        if (IsCons(frame.term)) {
          if (part > 0) out_ += ',';
          return Begin(std::exchange(frame.term, frame.term.argument(1)).argument(0));
        }
        out_ += R"(],"tail":)";
        frame.form = Frame::kLastMember;
        return Begin(frame.term);
      case Frame::kLastMember:
        return part == 0 ? Begin(frame.term) : End("}");
    }
  }

  void End(std::string_view closing) {
    out_ += closing;
    frames_.pop_back();
  }

  void WriteFloat(double value) {
    if (std::isfinite(value)) return WriteNumber(value);
    AppendJsonString(out_, std::isnan(value) ? "nan" : value < 0 ? "-inf" : "inf");
  }

  // The shortest text that reads back as `value`.
  template <typename Number>
  void WriteNumber(Number value) {
    std::array<char, 32> text{};
    out_.append(text.data(), std::to_chars(text.begin(), text.end(), value).ptr - text.data());
  }

  std::string& out_;
  std::vector<Frame> frames_;
};

}  // namespace

void TermJson::AppendTo(std::string& out) const { Writer(out).Write(term); }

}  // namespace holt::cli
