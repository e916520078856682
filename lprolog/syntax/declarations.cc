#include "lprolog/syntax/declarations.h"

#include <algorithm>
#include <charconv>
#include <string>

#include "lprolog/syntax/aggregates.h"
#include "lprolog/syntax/constraint_blocks.h"
#include "lprolog/syntax/grammar_directives.h"
#include "lprolog/syntax/teyjus.h"
#include "support/suggest.h"

namespace holt::lprolog {
namespace {

using Kind = Declaration::Kind;
using Graft = Attributes::Graft;

bool IsAnyOf(const Token& token, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), token.text) != words.end();
}

// The attributes before one declaration.
struct Prefix {
  Attributes attributes;
  bool functional = false;
  bool skipped = false;  // `:if` names a flag, and none is ever set.
  // The last attribute of each sort.
  std::optional<Token> for_clause;
  std::optional<Token> for_constant;
};

class DeclarationParser {
 public:
  DeclarationParser(const SourceFile& file, Span span, Workspace& workspace)
      : parser_(file, span, workspace),
        workspace_(workspace),
        pool_(workspace.pool),
        reporter_(workspace.reporter) {}

  std::vector<Declaration> Run() && {
    while (token().kind != Token::Kind::kEnd) Next();
    if (!open_.empty()) Reject(ErrorCode::kSyntax, open_.back(), "this '{' is never closed");
    return std::move(result_);
  }

  Attributes OnlyAttributes() && {
    const Prefix prefix = ReadPrefix();
    Misplaced(prefix.for_clause, "a clause");
    if (token().kind != Token::Kind::kEnd) parser_.Expected("an attribute");
    return prefix.attributes;
  }

 private:
  const Token& token() const { return parser_.token(); }

  Declaration& Emit(Kind kind, const Token& name) {
    return result_.emplace_back(Declaration{.kind = kind, .at = name.at, .name = name.text});
  }

  void Next() {
    if (Bracket()) return;
    if (token().Is(":") && IsGrammarDirective(parser_.Peek())) {
      return result_.push_back(ReadGrammarDirective(parser_, workspace_));
    }
    Prefix prefix = ReadPrefix();
    const size_t start = result_.size();
    if (IsTeyjusKeyword(token())) {
      TeyjusStatement(prefix);
    } else if (IsAnyOf(token(), {"type", "symbol", "pred", "func", "external"})) {
      Misplaced(prefix.for_clause, "a clause");
      Constants(prefix);
    } else {
      Misplaced(prefix.for_constant, "the declaration of a predicate");
      if (Directive()) {
        Misplaced(prefix.for_clause, "a clause");
      } else if (constraint_depth_ > 0 && token().Is("rule")) {
        result_.emplace_back(ReadConstraintRule(parser_, workspace_)).attributes.untyped =
            prefix.attributes.untyped;
      } else {
        Clause(parser_, prefix);
      }
    }
    if (!parser_.Accept(".")) parser_.Expected("a full stop");
    if (prefix.skipped) result_.resize(start);
    first_ = false;
  }

  void Clause(Parser& parser, const Prefix& prefix) {
    const Expression* term = parser.Term();
    result_.push_back({.at = term->at, .term = term, .attributes = prefix.attributes});
  }

  // Whether `read` gets to a full stop without a syntax error.
  template <typename Read>
  bool Fits(Read read) const {
    Parser ahead = parser_;
    try {
      read(ahead);
    } catch (Error& error) {
      if (error.diagnostic().code != ErrorCode::kSyntax) throw;
      return false;
    }
    return ahead.token().Is(".");
  }

  // A keyword, a list of names, and a type if the keyword takes one.
  static void SkipTeyjusDirective(Parser& parser) {
    const Token keyword = parser.Advance();
    const bool files = IsAnyOf(keyword, {"import", "accum_sig", "use_sig"});
    do {
      const Token::Kind kind = parser.token().kind;
      const bool file = files && kind == Token::Kind::kString;
      file || kind == Token::Kind::kVariable ? parser.Advance() : parser.ConstantName();
    } while (parser.Accept(","));
    if (files || IsAnyOf(keyword, {"module", "sig"}) || parser.token().Is(".")) return;
    parser.Accept(":");
    parser.Type();
  }

  // Emits each reading that the statement has, as lprolog/syntax/teyjus.h describes.
  void TeyjusStatement(Prefix& prefix) {
    const Token keyword = token();
    const bool declares = IsAnyOf(keyword, {"exportdef", "useonly"});
    if (!declares) Misplaced(prefix.for_constant, "the declaration of a predicate");
    if (prefix.for_clause || !Fits(SkipTeyjusDirective)) {
      Misplaced(prefix.for_constant, "the declaration of a predicate");
      return Clause(parser_, prefix);
    }
    const size_t start = result_.size();
    const bool header =
        first_ && IsAnyOf(keyword, {"module", "sig"}) && IsTeyjusFile(*keyword.at.file);
    const bool ambiguous =
        !header && !prefix.for_constant && Fits([](Parser& ahead) { ahead.Term(); });
    if (ambiguous) {
      Parser ahead = parser_;
      Clause(ahead, prefix);
    }
    if (declares) {
      Constants(prefix);
    } else if (IsAnyOf(keyword, {"import", "accum_sig", "use_sig"})) {
      Accumulate(parser_.Advance());
    } else {
      // Teyjus hides names with the others. Here nothing is hidden.
      SkipTeyjusDirective(parser_);
    }
    for (size_t i = start; ambiguous && i < result_.size(); ++i) result_[i].keyword = keyword.text;
  }

  static void Misplaced(const std::optional<Token>& attribute, std::string_view home) {
    if (!attribute) return;
    Reject(ErrorCode::kSyntax, attribute->at,
           "':" + std::string(attribute->text) + "' belongs before " + std::string(home));
  }

  bool Bracket() {
    if (token().Is("}")) {
      if (open_.empty()) Reject(ErrorCode::kSyntax, token().at, "this '}' closes nothing");
      if (open_.size() == constraint_depth_) constraint_depth_ = 0;
      open_.pop_back();
      Emit(Kind::kEnd, parser_.Advance());
      return true;
    }
    if (parser_.Accept("namespace")) {
      Emit(Kind::kNamespace, parser_.ConstantName());
    } else if (token().Is("constraint")) {
      if (constraint_depth_ > 0)
        Reject(ErrorCode::kSyntax, token().at, "a constraint block cannot be inside another");
      result_.push_back(ReadConstraintHeader(parser_, workspace_));
      constraint_depth_ = open_.size() + 1;
      Emit(Kind::kBlock, token());
    } else if (token().Is("{")) {
      Emit(Kind::kBlock, token());
    } else {
      return false;
    }
    open_.push_back(parser_.Expect("{").at);
    return true;
  }

  Prefix ReadPrefix() {
    Prefix prefix;
    while (parser_.Accept(":")) {
      if (token().kind != Token::Kind::kName) parser_.Expected("an attribute");
      const Token word = parser_.Advance();
      if (word.Is("if")) {
        parser_.String();
        prefix.skipped = true;
      } else if (ClauseAttribute(word, prefix.attributes)) {
        prefix.for_clause = word;
      } else {
        ConstantAttribute(word, prefix);
        prefix.for_constant = word;
      }
    }
    return prefix;
  }

  bool ClauseAttribute(const Token& word, Attributes& attributes) {
    if (word.Is("untyped")) return attributes.untyped = true;
    if (word.Is("name")) {
      if (attributes.name) Reject(ErrorCode::kSyntax, word.at, "a clause has only one name");
      attributes.name = parser_.String();
      return true;
    }
    const Graft graft = word.Is("before")    ? Graft::kBefore
                        : word.Is("after")   ? Graft::kAfter
                        : word.Is("replace") ? Graft::kReplace
                        : word.Is("remove")  ? Graft::kRemove
                                             : Graft::kNone;
    if (graft == Graft::kNone) return false;
    if (attributes.graft != Graft::kNone) {
      Reject(ErrorCode::kSyntax, word.at,
             "a clause takes only one of ':before', ':after', ':replace' and ':remove'");
    }
    attributes.graft = graft;
    attributes.graft_target = parser_.String();
    return true;
  }

  void ConstantAttribute(const Token& word, Prefix& prefix) {
    if (word.Is("tabled")) {
      prefix.attributes.tabled = true;
      if (token().Is("(")) prefix.attributes.aggregates = ReadAggregates(parser_, pool_);
    } else if (word.Is("coinductive")) {
      prefix.attributes.tabled = prefix.attributes.coinductive = true;
    } else if (word.Is("functional")) {
      prefix.functional = true;
    } else if (word.Is("nooc")) {
      prefix.attributes.occurs_check = false;
    } else if (word.Is("external")) {
      prefix.attributes.external = true;
    } else if (word.Is("index")) {
      prefix.attributes.index = Index(word);
    } else if (workspace_.dialect.grammar_rules && IsGrammarDirective(word)) {
      Reject(ErrorCode::kSyntax, word.at,
             "':" + std::string(word.text) + "' starts a statement, and takes no attribute");
    } else {
      NearestName nearest(word.text);
      if (workspace_.dialect.grammar_rules) {
        for (const std::string_view known : kGrammarDirectives) nearest.Offer(known);
      }
      for (const char* known : {"tabled", "coinductive", "functional", "nooc", "index", "untyped",
                                "name", "before", "after", "replace", "remove", "if"}) {
        nearest.Offer(known);
      }
      Reject(ErrorCode::kSyntax, word.at,
             "unknown attribute " + Quoted(word.text) + nearest.Hint());
    }
  }

  std::span<const uint32_t> Index(const Token& word) {
    parser_.Expect("(");
    std::vector<uint32_t> depths;
    do {
      const std::string_view text = token().text;
      uint32_t depth = 0;
      if (text != "_" && (token().kind != Token::Kind::kInteger ||
                          std::from_chars(text.begin(), text.end(), depth).ec != std::errc())) {
        parser_.Expected("a depth or '_'");
      }
      parser_.Advance();
      depths.push_back(depth);
    } while (!parser_.Accept(")"));
    if (token().kind == Token::Kind::kString) {
      const Location at = token().at;
      const std::string_view method = parser_.String();
      if (method != "Map" && method != "Hash" && method != "DTree") {
        Reject(ErrorCode::kSyntax, at, R"(an index is a "Map", a "Hash" or a "DTree")");
      }
      const auto indexed =
          std::count_if(depths.begin(), depths.end(), [](auto d) { return d > 0; });
      if (method == "Map" &&
          (indexed != 1 || *std::max_element(depths.begin(), depths.end()) != 1)) {
        Reject(ErrorCode::kSyntax, word.at, R"(a "Map" index takes one argument, at depth 1)");
      }
    }
    return pool_.Copy<uint32_t>(depths);
  }

  std::vector<Token> NameList() {
    std::vector<Token> names = {parser_.ConstantName()};
    while (parser_.Accept(",")) names.push_back(parser_.ConstantName());
    return names;
  }

  void Constants(Prefix& prefix) {
    if (parser_.Accept("external")) prefix.attributes.external = true;
    const Token keyword = parser_.Advance();
    std::vector<Token> names;
    const TypeExpression* type = nullptr;
    if (IsAnyOf(keyword, {"pred", "func"})) {
      names = {parser_.ConstantName()};
      type = parser_.PredicateType(prefix.functional || keyword.Is("func"));
    } else if (prefix.functional) {
      Reject(ErrorCode::kSyntax, keyword.at, "':functional' belongs before 'pred'");
    } else if (IsAnyOf(keyword, {"type", "symbol", "exportdef", "useonly"})) {
      names = NameList();
      prefix.attributes.tentative = IsAnyOf(keyword, {"exportdef", "useonly"});
      if (prefix.attributes.tentative && token().Is(".")) return;
      parser_.Accept(":");
      type = parser_.Type();
    } else {
      Reject(ErrorCode::kSyntax, keyword.at, "expected 'pred', 'func' or 'symbol'");
    }
    for (const Token& name : names) {
      if (IsAnyOf(name, {"pred", "func", "type", "symbol"}) && IsPredicateType(*type)) {
        reporter_.Warn(
            {ErrorCode::kSyntax, name.at.place(),
             "a statement that starts with " + Quoted(name.text) +
                 " is a declaration, so put the clauses of this predicate in parentheses"});
      }
      Declaration& declaration = Emit(Kind::kConstant, name);
      declaration.type = type;
      declaration.attributes = prefix.attributes;
    }
  }

  // Reads any declaration but a clause or a constant, up to its full stop.
  bool Directive() {
    if (token().kind != Token::Kind::kName) return false;
    if (IsAnyOf(token(),
                {"infix", "infixl", "infixr", "prefix", "prefixr", "postfix", "postfixl"}) &&
        IsFixityDeclaration()) {
      Reject(ErrorCode::kUnsupported, token().at,
             "fixity declarations are not supported: an operator's first characters fix its "
             "level, so name it as in '+x' or '--x'");
    }
    if (parser_.Accept("kind")) {
      Kinds();
    } else if (parser_.Accept("typeabbrev")) {
      Abbreviation();
    } else if (parser_.Accept("macro")) {
      Macro();
    } else if (parser_.Accept("shorten")) {
      Shorten(std::string(parser_.ConstantName().text));
    } else if (token().Is("accumulate")) {
      Accumulate(parser_.Advance());
    } else {
      return false;
    }
    return true;
  }

  // `prefix` may also name a predicate, but that would have been declared, or take no number last.
  bool IsFixityDeclaration() const {
    const auto declares = [&](const Declaration& d) { return d.name == token().text; };
    Parser ahead = parser_;
    ahead.Advance();
    do {
      if (ahead.token().kind != Token::Kind::kName &&
          ahead.token().kind != Token::Kind::kOperator) {
        return false;
      }
      ahead.Advance();
    } while (ahead.Accept(","));
    return ahead.token().kind == Token::Kind::kInteger && ahead.Peek().Is(".") &&
           std::none_of(result_.begin(), result_.end(), declares);
  }

  void Kinds() {
    const std::vector<Token> names = NameList();
    uint32_t arity = 0;
    for (parser_.Expect("type"); parser_.Accept("->"); parser_.Expect("type")) ++arity;
    for (const Token& name : names) Emit(Kind::kKind, name).arity = arity;
  }

  std::span<const std::string_view> Parameters() {
    std::vector<std::string_view> names;
    while (token().kind == Token::Kind::kVariable || token().kind == Token::Kind::kName) {
      names.push_back(parser_.Advance().text);
    }
    return pool_.Copy<std::string_view>(names);
  }

  void Abbreviation() {
    const bool parenthesized = parser_.Accept("(");
    Declaration& declaration = Emit(Kind::kAbbreviation, parser_.ConstantName());
    if (parenthesized) {
      declaration.parameters = Parameters();
      parser_.Expect(")");
    }
    declaration.type = parser_.Type();
  }

  void Macro() {
    if (!token().text.starts_with('@')) parser_.Expected("a name that starts with '@'");
    Declaration& declaration = Emit(Kind::kMacro, parser_.Advance());
    declaration.parameters = Parameters();
    parser_.Expect(":-");
    declaration.term = parser_.Term();
  }

  // Reads `.{ a, b.c, d.{ e } }` after `prefix`.
  void Shorten(const std::string& prefix, size_t depth = 0) {
    if (depth == kMaxNesting) Reject(ErrorCode::kLimit, token().at, "this is nested too deeply");
    parser_.Expect(".");
    parser_.Expect("{");
    do {
      const Token name = parser_.ConstantName();
      const std::string full = prefix + "." + std::string(name.text);
      if (token().Is(".")) {
        Shorten(full, depth + 1);
      } else {
        Emit(Kind::kShorten, name).target = pool_.Text(full);
      }
    } while (parser_.Accept(","));
    parser_.Expect("}");
  }

  void Accumulate(const Token& keyword) {
    do {
      Token name = token();
      if (name.kind == Token::Kind::kString) {
        name.text = parser_.String();
      } else if (name.kind == Token::Kind::kName || name.kind == Token::Kind::kVariable) {
        parser_.Advance();
      } else {
        parser_.Expected("the name of a file");
      }
      Emit(Kind::kAccumulate, name).target = keyword.text.ends_with("sig") ? ".sig" : "";
    } while (parser_.Accept(","));
  }

  Parser parser_;
  Workspace& workspace_;
  Pool& pool_;
  Reporter& reporter_;
  bool first_ = true;  // No statement has been read.
  std::vector<Declaration> result_;
  std::vector<Location> open_;
  size_t constraint_depth_ = 0;  // The size of open_ in a constraint block; 0 outside one.
};

}  // namespace

std::vector<Declaration> ParseDeclarations(const SourceFile& file, Span span,
                                           Workspace& workspace) {
  return DeclarationParser(file, span, workspace).Run();
}

Attributes ParseAttributes(const SourceFile& file, Span span, Workspace& workspace) {
  return DeclarationParser(file, span, workspace).OnlyAttributes();
}

const Expression* ParseQuery(const SourceFile& file, Workspace& workspace,
                             const Vocabulary* vocabulary) {
  Parser parser(file, WholeOf(file), workspace, vocabulary);
  parser.Accept("?-");
  const Expression* goal = parser.Term();
  parser.Accept(".");
  if (parser.token().kind != Token::Kind::kEnd) parser.Expected("the end of the query");
  return goal;
}

}  // namespace holt::lprolog
