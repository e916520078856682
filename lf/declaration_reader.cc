#include "lf/declaration_reader.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "lf/metatheory/assertion_reader.h"
#include "lf/modes/mode_reader.h"
#include "lf/query_reader.h"
#include "lf/reconstruct/constants.h"
#include "support/suggest.h"

namespace holt::lf {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kUnsupported = {{
    {"%use", "constraint domains are"},
    {"%sig", "the module system is"},
    {"%struct", "the module system is"},
    {"%where", "the module system is"},
    {"%include", "the module system is"},
    {"%open", "the module system is"},
    {"%fquery", "functional queries are"},
    {"%compile", "compilation to functional programs is"},
}};

// Those that other files read, for suggestions.
constexpr std::array<std::string_view, 16> kOtherDirectives = {
    "%query", "%querytabled", "%solve",   "%define", "%worlds", "%total",
    "%block", "%terminates",  "%reduces", "%covers", "%unique", "%theorem",
    "%prove", "%establish",   "%assert",  "%trustme"};

// Twelf has these only while it is unsafe, since each lets a false theorem through.
constexpr std::array<std::string_view, 3> kUnsafe = {"%trustme", "%assert", "%thaw"};
// Twelf does not echo these, but only the constants that they declare.
constexpr std::array<std::string_view, 3> kUnechoed = {"%abbrev", "%clause", "%name"};

class DeclarationReader {
 public:
  DeclarationReader(Workspace& workspace, Parser& parser)
      : workspace_(workspace), signature_(workspace.signature), parser_(parser) {}

  std::unique_ptr<Query> Read();

 private:
  enum class Marker { kNone, kAbbreviation, kClause };

  std::unique_ptr<Query> ReadTrusted();
  std::unique_ptr<Query> ReadPlain();
  void ReadDirective();
  void ReadConstant(Marker marker);
  void ReadAbbreviation() { ReadConstant(Marker::kAbbreviation); }
  void ReadClause() { ReadConstant(Marker::kClause); }
  void ReadInfix();
  void ReadPrefix() { ReadFixity(Fixity::kPrefix); }
  void ReadPostfix() { ReadFixity(Fixity::kPostfix); }
  void ReadFixity(Fixity::Kind kind);
  void ReadNames();
  Name ReadPreference(bool is_uppercase);
  void ReadMode();
  void DeclareModes(const std::vector<ModeDeclaration>& declarations);
  // Puts into effect a declaration that has been read up to its final '.'.
  void Install(absl::FunctionRef<void()> install);
  void ReadTabled() { SetTraits({&PredicateTraits::tabled}); }
  void ReadDeterministic() { SetTraits({&PredicateTraits::deterministic}); }
  void SetTraits(std::initializer_list<bool PredicateTraits::*> wanted);
  // As in Twelf, it tables the family too.
  void ReadKeepTable() { SetTraits({&PredicateTraits::tabled, &PredicateTraits::keeps_table}); }
  void ReadFreeze();
  void ReadThaw();
  void ReadSubord();
  // Up to and including the final '.'. An abbreviation gives the family that it stands for.
  std::vector<Symbol> ReadFamilies();
  Symbol DeclaredFamily(Symbol family) const { return signature_[family].declared_family; }
  Origin origin() const { return {&parser_.file(), parser_.From(first_)}; }

  Workspace& workspace_;
  Signature& signature_;
  Parser& parser_;
  Span first_;
  bool is_trusted_ = false;
};

std::unique_ptr<Query> DeclarationReader::Read() {
  workspace_.store.ClearScratch();
  if (!parser_.At(Token::kDirective)) return ReadPlain();
  const Span first = parser_.Peek().span;
  const std::string_view directive = parser_.TextOf(first);
  if (!workspace_.options.unsafe && std::ranges::count(kUnsafe, directive) > 0) {
    parser_.Fail(first, Quote(directive) + " is not safe, so it needs the parameter 'unsafe'",
                 ErrorCode::kUnverified);
  }
  std::unique_ptr<Query> query = directive == "%trustme" ? ReadTrusted() : ReadPlain();
  if (workspace_.options.echo && std::ranges::count(kUnechoed, directive) == 0) {
    workspace_.reporter.Output(std::string(parser_.TextOf(parser_.From(first))) + "\n");
  }
  return query;
}

std::unique_ptr<Query> DeclarationReader::ReadTrusted() {
  const Span first = parser_.Peek().span;
  while (parser_.Accept("%trustme")) is_trusted_ = true;
  Metatheory& metatheory = workspace_.metatheory;
  const size_t count = metatheory.declaration_count();
  std::unique_ptr<Query> query = ReadPlain();
  if (metatheory.declaration_count() == count) {
    metatheory.NoteTrusted({&parser_.file(), parser_.From(first)});
  }
  return query;
}

std::unique_ptr<Query> DeclarationReader::ReadPlain() {
  first_ = parser_.Peek().span;
  if (!parser_.At(Token::kDirective)) {
    ReadConstant(Marker::kNone);
  } else if (std::unique_ptr<Query> query = ReadQueryDirective(workspace_, parser_)) {
    return query;
  } else if (!ReadAssertion(workspace_, parser_, is_trusted_)) {
    ReadDirective();
  }
  return nullptr;
}

void DeclarationReader::ReadDirective() {
  using Entry = std::pair<std::string_view, void (DeclarationReader::*)()>;
  static constexpr std::array<Entry, 13> kDirectives = {{
      {"%mode", &DeclarationReader::ReadMode},
      {"%name", &DeclarationReader::ReadNames},
      {"%abbrev", &DeclarationReader::ReadAbbreviation},
      {"%clause", &DeclarationReader::ReadClause},
      {"%infix", &DeclarationReader::ReadInfix},
      {"%prefix", &DeclarationReader::ReadPrefix},
      {"%postfix", &DeclarationReader::ReadPostfix},
      {"%tabled", &DeclarationReader::ReadTabled},
      {"%deterministic", &DeclarationReader::ReadDeterministic},
      {"%keepTable", &DeclarationReader::ReadKeepTable},
      {"%freeze", &DeclarationReader::ReadFreeze},
      {"%thaw", &DeclarationReader::ReadThaw},
      {"%subord", &DeclarationReader::ReadSubord},
  }};
  const std::string_view text = parser_.TextOf(parser_.Take().span);
  for (const auto& [directive, read] : kDirectives) {
    if (directive == text) return (this->*read)();
  }
  for (const auto& [directive, subject] : kUnsupported) {
    if (directive != text) continue;
    parser_.Fail(first_, Quote(text) + ": " + std::string(subject) + " not supported",
                 ErrorCode::kUnsupported);
  }
  NearestName nearest(text);
  for (const Entry& entry : kDirectives) nearest.Offer(entry.first);
  for (const std::string_view directive : kOtherDirectives) nearest.Offer(directive);
  parser_.Fail(first_,
               Quote(text) + " is not a directive" +
                   (nearest.best() ? nearest.Hint() : "; a comment needs a space after '%'"));
}

void DeclarationReader::ReadConstant(Marker marker) {
  const Name name = parser_.ExpectNewName();
  const Syntax* type = nullptr;
  if (!parser_.At(Token::kEquals)) {
    parser_.Expect(Token::kColon, "':' or '='");
    type = parser_.ParseTerm();
  }
  const Syntax* definition = parser_.Accept(Token::kEquals) ? parser_.ParseTerm() : nullptr;
  if (name == Name::kNone && definition == nullptr)
    parser_.FailExpecting("'=', since '_' can only be defined");
  parser_.ExpectDot();

  Reconstructor& reconstructor = workspace_.reconstructor;
  reconstructor.Begin(parser_.file(), FreeNames::kUniversal);
  Typed typed{};
  if (definition == nullptr) {
    reconstructor.approximation().Classifier(type);
    typed.type = reconstructor.Reconstruct(type).expr;
  } else {
    definition = parser_.Ascribe(definition, type);
    reconstructor.approximation().Subject(definition);
    typed = reconstructor.Reconstruct(definition);
  }
  Constant constant =
      MakeConstant(signature_, name, origin(), typed, [&] { return reconstructor.MakePrinter(); });
  if (marker == Marker::kAbbreviation && definition != nullptr) {
    constant.role = Constant::Role::kAbbreviation;
  }
  if (name == Name::kNone) {
    if (marker != Marker::kClause) return;
    return workspace_.reporter.Warn({ErrorCode::kSyntax, origin().place(),
                                     "a clause needs a name, so this one is only checked"});
  }
  const bool is_clause =
      !constant.is_family && (definition == nullptr || marker == Marker::kClause);
  Install([&] { Declare(workspace_, constant, is_clause); });
}

void DeclarationReader::ReadInfix() {
  if (parser_.Accept("left")) return ReadFixity(Fixity::kLeft);
  if (parser_.Accept("right")) return ReadFixity(Fixity::kRight);
  if (parser_.Accept("none")) return ReadFixity(Fixity::kNonassociative);
  parser_.FailExpecting("'left', 'right' or 'none'");
}

void DeclarationReader::ReadFixity(Fixity::Kind kind) {
  const Fixity fixity = {
      kind, static_cast<int16_t>(parser_.ExpectNumber("a precedence", Fixity::kMaxPrecedence))};
  const Span name = parser_.Peek().span;
  Constant& constant = signature_[parser_.ExpectConstant("the name of a constant")];
  parser_.ExpectDot();
  size_t arity = 0;
  for (const Expr* type = constant.type; type != nullptr; type = type->body(), ++arity) {
    if (!(type = signature_.HeadNormal(type))->is_function_type()) break;
  }
  if (arity < constant.implicit + fixity.operands()) {
    parser_.Fail(name,
                 Quote(parser_.TextOf(name)) + " takes too few arguments to be such an operator",
                 ErrorCode::kType);
  }
  constant.fixity = fixity;
}

void DeclarationReader::ReadNames() {
  Constant& family = signature_[parser_.ExpectFamily()];
  const Name variable_name = ReadPreference(true);
  Name parameter_name = parser_.At(Token::kDot) ? Name::kNone : ReadPreference(false);
  parser_.ExpectDot();
  if (parameter_name == Name::kNone) {
    std::string text(signature_.names().text(variable_name));
    for (char& letter : text) letter = letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
    parameter_name = signature_.names().InternCopy(std::move(text));
  }
  family.variable_name = variable_name;
  family.parameter_name = parameter_name;
}

// One name, or several in parentheses, of which the first is used.
Name DeclarationReader::ReadPreference(bool is_uppercase) {
  const auto read = [&] {
    if (is_uppercase && !IsUppercase(parser_.TextOf(parser_.Peek().span))) {
      parser_.FailExpecting("an uppercase name");
    }
    return parser_.Expect(Token::kIdentifier, "a name").name;
  };
  if (!parser_.Accept(Token::kOpenParenthesis)) return read();
  const Name first = read();
  while (!parser_.Accept(Token::kCloseParenthesis)) read();
  return first;
}

void DeclarationReader::ReadMode() {
  const std::vector<ModeDeclaration> declarations = ReadModes(workspace_, parser_, false);
  parser_.ExpectDot();
  Install([&] { DeclareModes(declarations); });
}

// Twelf goes on without a declaration that fails after %trustme.
void DeclarationReader::Install(absl::FunctionRef<void()> install) {
  try {
    install();
  } catch (Error& error) {
    if (!is_trusted_ || error.diagnostic().code != ErrorCode::kMode) throw;
    error.diagnostic().notes.push_back({{}, "the declaration follows %trustme, so it is left out"});
    workspace_.reporter.Warn(error.diagnostic());
  }
}

void DeclarationReader::DeclareModes(const std::vector<ModeDeclaration>& declarations) {
  ModeTable& table = workspace_.modes;
  std::vector<ModeDeclaration> replaced;
  for (const ModeDeclaration& declaration : declarations) {
    const auto earlier = table.find(declaration.family);
    if (earlier == table.end()) continue;
    if (workspace_.subordination.IsFrozen(DeclaredFamily(declaration.family),
                                          Freezer::kDirective)) {
      parser_.Fail(
          declaration.origin.span,
          Quote(signature_.NameOf(declaration.family)) + " is frozen, so its mode is final",
          ErrorCode::kMode);
    }
    replaced.push_back(earlier->second);
  }
  for (const auto& [family, modes, origin] : declarations) {
    workspace_.metatheory.NoteModeChange(family, table.contains(family), is_trusted_, origin);
  }
  for (const ModeDeclaration& declaration : declarations) table[declaration.family] = declaration;
  if (is_trusted_) return;
  try {
    for (const ModeDeclaration& declaration : declarations) {
      for (const Symbol clause : signature_.clauses(declaration.family)) {
        CheckModes(workspace_, signature_[clause]);
      }
    }
  } catch (const Error&) {
    for (const ModeDeclaration& declaration : declarations) table.erase(declaration.family);
    for (const ModeDeclaration& declaration : replaced) table[declaration.family] = declaration;
    throw;
  }
}

std::vector<Symbol> DeclarationReader::ReadFamilies() {
  std::vector<Symbol> families;
  while (parser_.At(Token::kIdentifier)) {
    const Symbol symbol = parser_.ExpectFamily();
    const Constant& family = signature_[symbol];
    const bool is_abbreviation = family.role == Constant::Role::kAbbreviation;
    families.push_back(is_abbreviation ? Signature::TargetOf(family.definition) : symbol);
  }
  parser_.Expect(Token::kDot, "the name of a type family, or '.'");
  return families;
}

void DeclarationReader::SetTraits(std::initializer_list<bool PredicateTraits::*> wanted) {
  for (const Symbol family : ReadFamilies()) {
    PredicateTraits traits = workspace_.program.traits(family);
    for (const auto trait : wanted) traits.*trait = true;
    workspace_.program.SetTraits(family, traits);
  }
}

void DeclarationReader::ReadFreeze() {
  for (const Symbol family : ReadFamilies()) {
    workspace_.subordination.Freeze(DeclaredFamily(family), Freezer::kDirective);
  }
}

void DeclarationReader::ReadThaw() {
  for (const Symbol family : ReadFamilies()) {
    workspace_.subordination.Thaw(DeclaredFamily(family), Freezer::kDirective);
    workspace_.metatheory.Thaw(DeclaredFamily(family));
  }
}

void DeclarationReader::ReadSubord() {
  while (parser_.Accept(Token::kOpenParenthesis)) {
    const Symbol inner = DeclaredFamily(parser_.ExpectFamily());
    const Symbol outer = DeclaredFamily(parser_.ExpectFamily());
    parser_.Expect(Token::kCloseParenthesis, "')'");
    workspace_.subordination.Add(inner, outer, origin());
  }
  parser_.Expect(Token::kDot, "a pair of families in parentheses, or '.'");
}

}  // namespace

std::unique_ptr<Query> ReadDeclaration(Workspace& workspace, Parser& parser) {
  return DeclarationReader(workspace, parser).Read();
}

std::unique_ptr<Query> ReadDeclarations(Workspace& workspace, Parser& parser) {
  while (!parser.At(Token::kEnd)) {
    if (std::unique_ptr<Query> query = ReadDeclaration(workspace, parser)) return query;
  }
  return nullptr;
}

}  // namespace holt::lf
