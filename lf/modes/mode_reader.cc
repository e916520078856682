#include "lf/modes/mode_reader.h"

#include <array>
#include <string_view>
#include <utility>

#include "lf/terms/eta.h"
#include "lf/terms/occurrences.h"

namespace holt::lf {
namespace {

// In the order of Mode.
constexpr std::array<std::string_view, 4> kSigns = {"+", "-", "-1", "*"};

std::string_view SignOf(Mode mode) { return kSigns[static_cast<size_t>(mode)]; }

// Whether an argument in mode `earlier` may occur in the type of one in mode `later`.
bool MayOccurIn(Mode earlier, Mode later) {
  if (earlier == Mode::kInput || later == Mode::kUnrestricted || earlier == later) return true;
  return earlier == Mode::kUniqueOutput && later == Mode::kOutput;
}

class ModeReader {
 public:
  ModeReader(Workspace& workspace, Parser& parser, bool allows_unique)
      : workspace_(workspace),
        signature_(workspace.signature),
        parser_(parser),
        allows_unique_(allows_unique) {}

  ModeDeclaration Read();

 private:
  struct Argument {
    Mode mode;
    Span span;
    std::string_view variable;  // Empty if it has no name.
  };

  void ReadShort();
  void ReadFull();
  // Takes an identifier that starts with a sign, and returns the rest of it.
  std::string_view ReadSign(Argument& argument);
  void RequireDistinctNames(size_t first) const;
  void Propagate(size_t inferred);
  [[noreturn]] void Fail(Span span, std::string message) const {
    parser_.Fail(span, std::move(message), ErrorCode::kMode);
  }

  Workspace& workspace_;
  const Signature& signature_;
  Parser& parser_;
  bool allows_unique_;
  Symbol family_ = Symbol::kNone;
  std::vector<Argument> arguments_;
};

ModeDeclaration ModeReader::Read() {
  const Span first = parser_.Peek().span;
  if (parser_.Accept(Token::kOpenParenthesis)) {
    ReadShort();
    parser_.Expect(Token::kCloseParenthesis, "a mode or ')'");
  } else if (parser_.PeekSecond().kind == Token::kOpenBrace) {
    ReadFull();
  } else {
    ReadShort();
    if (!parser_.At(Token::kDot)) parser_.FailExpecting("a mode or '.'");
  }
  ModeDeclaration declaration{family_, {}, {&parser_.file(), parser_.From(first)}};
  for (const Argument& argument : arguments_) declaration.modes.push_back(argument.mode);
  return declaration;
}

std::string_view ModeReader::ReadSign(Argument& argument) {
  const std::string_view text = parser_.TextOf(parser_.Peek().span);
  for (const Mode mode : {Mode::kUniqueOutput, Mode::kOutput, Mode::kInput, Mode::kUnrestricted}) {
    if (!text.starts_with(SignOf(mode))) continue;
    argument = {mode, parser_.Take().span};
    if (mode == Mode::kUniqueOutput && !allows_unique_) {
      Fail(argument.span, "the mode '-1' belongs in a %unique declaration");
    }
    return text.substr(SignOf(mode).size());
  }
  parser_.FailExpecting("a mode, which starts with '+', '-' or '*'");
}

void ModeReader::ReadShort() {
  const Span name = parser_.Peek().span;
  family_ = parser_.ExpectFamily();
  const Constant& family = signature_[family_];
  if (family.role == Constant::Role::kAbbreviation) {
    Fail(name, Quote(parser_.TextOf(name)) + " is an abbreviation, so it cannot have a mode");
  }
  arguments_.assign(family.implicit, {Mode::kUnrestricted, name});
  while (parser_.At(Token::kIdentifier)) {
    Argument& argument = arguments_.emplace_back();
    argument.variable = ReadSign(argument);
    if (!IsUppercase(argument.variable)) {
      parser_.Fail(argument.span, "expected an uppercase name straight after the sign, as in '+X'");
    }
  }
  RequireDistinctNames(family.implicit);
  const size_t arity = family.arity();
  if (arity != arguments_.size()) {
    Fail(parser_.From(name), "expected " + std::to_string(arity - family.implicit) +
                                 " modes, one for each argument of " + Quote(parser_.TextOf(name)) +
                                 ", found " + std::to_string(arguments_.size() - family.implicit));
  }
  Propagate(family.implicit);
}

void ModeReader::ReadFull() {
  std::vector<Argument> binders;
  while (parser_.At(Token::kIdentifier) && parser_.PeekSecond().kind == Token::kOpenBrace) {
    Argument& binder = binders.emplace_back();
    if (!ReadSign(binder).empty()) parser_.Fail(binder.span, "expected only a sign before '{'");
    parser_.OpenBinder();
    binder.span = parser_.From(binder.span);
  }
  const Syntax* call = parser_.ParseTerm();
  const Syntax* whole = parser_.CloseBinders(binders.size(), call);
  Reconstructor& reconstructor = workspace_.reconstructor;
  reconstructor.Begin(parser_.file(), FreeNames::kUniversal);
  reconstructor.approximation().Type(whole);
  const Expr* atom = reconstructor.Reconstruct(whole).expr;
  for (Argument& binder : binders) {
    binder.variable = signature_.names().text(atom->binder());
    atom = atom->body();
  }
  if (atom->form != Form::kConstant) Fail(call->span, "expected a family applied to variables");
  family_ = atom->constant();
  for (const Expr* argument : atom->arguments()) {
    const uint32_t index = EtaContract(workspace_.store, argument);
    if (index == kNotVariable) {
      Fail(call->span, "each argument here, implicit ones too, must be a variable with a mode");
    }
    arguments_.push_back(binders[binders.size() - 1 - index]);
  }
  RequireDistinctNames(0);
  Propagate(0);
}

// Twelf compares only the first name with the others, so files repeat the later ones. That is
// harmless: a mode belongs to a position, and holds for all the arguments that may stand there.
void ModeReader::RequireDistinctNames(size_t first) const {
  for (size_t i = first + 1; i < arguments_.size(); ++i) {
    const std::string_view variable = arguments_[i].variable;
    if (variable.empty() || variable != arguments_[first].variable) continue;
    Fail(arguments_[i].span, Quote(variable) + " is not unique: it names two arguments");
  }
}

// An argument is ground only if those in its type are. The first `inferred` get the weakest mode
// that this allows, and the rest are checked.
void ModeReader::Propagate(size_t inferred) {
  std::vector<size_t> bound;
  const Expr* kind = signature_[family_].type;
  for (size_t position = 0; kind->is_function_type(); kind = kind->body(), ++position) {
    const Argument later = arguments_[position];
    const auto require = [&](uint32_t index) {
      const size_t earlier_position = bound[bound.size() - 1 - index];
      Argument& earlier = arguments_[earlier_position];
      if (MayOccurIn(earlier.mode, later.mode)) return;
      if (earlier_position >= inferred) {
        Fail(earlier.span, Quote(parser_.TextOf(earlier.span)) + " occurs in the type of " +
                               Quote(parser_.TextOf(later.span)) + ", so it needs the mode " +
                               Quote(SignOf(later.mode)));
      }
      earlier.mode = later.mode;
    };
    if (position >= inferred) ForEachLoose(workspace_.store, kind->domain(), 0, require);
    if (kind->binds()) bound.push_back(position);
  }
}

}  // namespace

std::vector<ModeDeclaration> ReadModes(Workspace& workspace, Parser& parser, bool allows_unique) {
  std::vector<ModeDeclaration> declarations;
  do {
    declarations.push_back(ModeReader(workspace, parser, allows_unique).Read());
  } while (parser.At(Token::kOpenParenthesis) || parser.At(Token::kIdentifier));
  return declarations;
}

std::string PrintMode(const Signature& signature, const ModeDeclaration& declaration) {
  std::string text = "%mode " + std::string(signature.NameOf(declaration.family));
  for (size_t i = 0; i < declaration.modes.size(); ++i) {
    text.append(" ").append(SignOf(declaration.modes[i])).append("X").append(std::to_string(i + 1));
  }
  return text + ".";
}

}  // namespace holt::lf
