// A table holds every distinct answer, so an ambiguous input would fill the tables with the trees
// of short spans before any whole tree appeared. The input is therefore searched in passes that
// keep 2, 4, 8, ... answers for each span, until enough trees are found or none can be missing.
#include "grammar/parser.h"

#include <algorithm>
#include <stdexcept>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "engine/constraint_rules.h"
#include "engine/program.h"
#include "grammar/builtins.h"
#include "grammar/follow.h"
#include "grammar/rules.h"
#include "grammar/translate.h"
#include "lprolog/frontend.h"
#include "support/escape.h"
#include "support/suggest.h"

namespace holt::grammar {
namespace {

// "a, b or c".
std::string ListOf(const std::vector<std::string>& names) {
  constexpr size_t kMostNames = 24;
  const size_t shown = std::min(names.size(), kMostNames);
  std::string list;
  for (size_t i = 0; i < shown; ++i) {
    list += (i == 0 ? "" : i + 1 == names.size() ? " or " : ", ") + names[i];
  }
  if (shown < names.size()) list += " or " + std::to_string(names.size() - shown) + " more";
  return list;
}

}  // namespace

std::unique_ptr<lprolog::Language> MakeLanguage(Program& program, Reporter& reporter) {
  return lprolog::MakeFrontend(program, reporter,
                               {.grammar_rules = true, .implicit_constants = true});
}

struct Parser::Loaded {
  Program& program;
  lprolog::Language& language;
  Grammar grammar;
  std::optional<RuleBuiltins> builtins;
};

// One input.
class Parser::Job {
 public:
  Job(Loaded& loaded, const SourceFile& input, const Request& request)
      : program_(loaded.program),
        grammar_(loaded.grammar),
        builtins_(*loaded.builtins),
        input_(input),
        request_(request),
        start_(request.start),
        table_(*loaded.language.Find(TableName(start()))),
        shape_(*loaded.language.Find(ShapeName(start()))),
        label_(program_.symbols().Declare(start().name)),
        tokens_(grammar_.lexicon.Scan(input, program_.limits())),
        follow_(FollowSets(grammar_, start_, program_.limits())) {
    if (request.prune) return;
    for (TokenSet& set : follow_) set.AddAll();
  }

  Outcome Run() && {
    using Loss = Findings::Loss;
    bool shape_fits = false;
    for (uint64_t width = request_.bound && request_.prune ? 2 : kUnbounded;; width *= 2) {
      const Pass pass = {&input_, tokens_, &follow_, width};
      const uint64_t found = Collect(pass);
      if (outcome_.more) break;
      const Loss loss = builtins_.findings().loss;
      if (loss == Loss::kNone || (loss == Loss::kTrees && found < width)) {
        if (found == 0) Explain(table_, start().arity, pass);
        break;
      }
      // Wider passes may take exponential time, so first see if any could succeed.
      if (found == 0 && !shape_fits) {
        shape_fits = Explore(shape_, 0, pass, [](const Solution&) { return false; });
        if (!shape_fits) {
          Explain(shape_, 0, pass);
          break;
        }
      }
    }
    return std::move(outcome_);
  }

 private:
  const Nonterminal& start() const { return grammar_.nonterminals[start_]; }

  // Calls `predicate` at position 0 with `arity` new variables, and gives `visit` each answer that
  // reads the whole input. Returns whether `visit` ended the search, by returning false.
  bool Explore(Symbol predicate, size_t arity, const Pass& pass,
               absl::FunctionRef<bool(const Solution&)> visit) {
    std::vector<Term> arguments;
    for (uint32_t i = 0; i < arity; ++i) arguments.push_back(Term::Slot(i));
    arguments.insert(arguments.end(), {Term::SmallInteger(0), Term::Slot(arity)});
    builtins_.Start(pass);
    Interner& terms = program_.terms();
    const Goal goal = {terms.Node(Symbol::kAnd, {terms.Node(predicate, arguments),
                                                 builtins_.AtEnd(arguments.back())}),
                       std::vector(arity + 1, Symbol::kNone)};
    Search search(program_, goal, {});
    bool stopped = false;
    while (!stopped && search.Next()) stopped = !visit(search.solution());
    Tally(search.statistics());
    return stopped;
  }

  // Returns the number of trees in this pass, including those that an earlier one found.
  uint64_t Collect(const Pass& pass) {
    uint64_t found = 0;
    outcome_.more = Explore(table_, start().arity, pass, [&](const Solution& solution) {
      ++found;
      const bool may_repeat = pass.width != kUnbounded;
      std::string tree = request_.on_tree || may_repeat ? Show(solution) : "";
      if (may_repeat && seen_.contains(tree)) return true;
      if (outcome_.trees == request_.bound) return false;
      ++outcome_.trees;
      if (request_.on_tree) request_.on_tree(tree);
      if (may_repeat) seen_.insert(std::move(tree));
      return true;
    });
    return found;
  }

  std::string Show(const Solution& solution) const {
    const Terms values = Terms(solution.values).first(start().arity);
    std::string text =
        program_.Show(values.size() == 1 ? values[0] : program_.terms().Node(label_, values));
    const char* separator = " if ";
    for (const Term equation : solution.constraints) {
      text += std::exchange(separator, ", ");
      text += ShownConstraint::Is(equation) ? program_.Show(ShownConstraint(equation).goal())
                                            : program_.Show(equation.argument(0)) + " = " +
                                                  program_.Show(equation.argument(1));
    }
    return text;
  }

  // Repeats the pass that just failed, to learn what was wanted at the furthest token.
  void Explain(Symbol predicate, size_t arity, Pass pass) {
    pass.explain_from = builtins_.findings().furthest;
    Explore(predicate, arity, pass, [](const Solution&) { return true; });
    const Findings& findings = builtins_.findings();
    std::vector<std::string> expected;
    for (const TokenKind kind : findings.expected) {
      expected.push_back(grammar_.lexicon.Describe(kind));
    }
    if (findings.expected.contains(TokenKind::kEnd)) {
      std::rotate(expected.begin(), expected.begin() + 1, expected.end());
    }

    const Token& token = tokens_[pass.explain_from];
    const std::string_view text =
        input_.text().substr(token.span.begin, token.span.end - token.span.begin);
    const std::string found = token.kind == TokenKind::kEnd || text == "\n"
                                  ? grammar_.lexicon.Describe(token.kind)
                                  : "'" + Abbreviate(text, 40) + "'";
    std::string message = "expected " + ListOf(expected) + ", but found " + found;
    if (findings.taken || expected.empty()) {
      message = "a condition of the grammar fails at " + found;
      if (!expected.empty()) message += "; other rules expected " + ListOf(expected);
    }
    outcome_.failure = {ErrorCode::kSyntax, input_.PlaceOf(token.span), std::move(message)};
  }

  void Tally(const Statistics& pass) {
    Statistics& total = outcome_.statistics;
    total.steps += pass.steps;
    total.entries += pass.entries;
    total.answers += pass.answers;
    total.suspensions += pass.suspensions;
    total.bytes = std::max(total.bytes, pass.bytes);
  }

  Program& program_;
  const Grammar& grammar_;
  RuleBuiltins& builtins_;
  const SourceFile& input_;
  const Request& request_;
  const NonterminalId start_;
  const Symbol table_;
  const Symbol shape_;
  const Symbol label_;  // Heads the arguments when the start has none, or several.
  const std::vector<Token> tokens_;
  FollowSetTable follow_;
  absl::flat_hash_set<std::string> seen_;  // As text, since terms do not outlive their pass.
  Outcome outcome_;
};

Parser::Parser(SourceFile source, lprolog::Language& language, Program& program)
    : loaded_(new Loaded{program, language}) {
  const Place beginning = source.PlaceOf({});
  const std::vector<lprolog::Declaration> declarations = language.Read(std::move(source));
  const Grammar& grammar = loaded_->grammar = ReadRules(declarations, language, program.limits());
  if (grammar.rules.empty()) {
    throw Error(ErrorCode::kSyntax, R"(the grammar has no rules, such as: sign --> "+".)",
                beginning);
  }
  Flow flow = AnalyseFlow(grammar, program.limits());
  language.Add(Translate(grammar, flow, declarations, language.pool()));
  for (const Nonterminal& nonterminal : grammar.nonterminals) {
    for (const std::string& name : {TableName(nonterminal), ShapeName(nonterminal)}) {
      program.SetTraits(language.Find(name).value(), {.tabled = true});
    }
  }
  loaded_->builtins.emplace(grammar, std::move(flow), language, program);
  language.Install();
}

Parser::~Parser() = default;

NonterminalId Parser::FindStart(const std::string& name) const {
  const auto& nonterminals = loaded_->grammar.nonterminals;
  NearestName nearest(name);
  for (NonterminalId id{}; nonterminals.contains(id); id = After(id)) {
    if (name.empty() || nonterminals[id].name == name) return id;
    nearest.Offer(nonterminals[id].name);
  }
  throw std::invalid_argument("the grammar has no rule for '" + name + "'" + nearest.Hint());
}

Outcome Parser::Parse(const SourceFile& input, const Request& request) {
  return Job(*loaded_, input, request).Run();
}

}  // namespace holt::grammar
