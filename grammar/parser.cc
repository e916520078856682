// An input is tried in up to three ways, each more general than the one before:
//
//   Guided     If its skeleton has one derivation, and each goal one solution, no table is needed.
//   Packed     With tables, and with the trees in a forest.
//   Unpacked   If a forest cannot hold some tree, the trees are answers in the tables.
//
// An inspected argument may have exponentially many values, which would fill the tables of short
// spans before any whole tree appeared. So the last two search in passes that keep 2, 4, 8, ...
// answers for each span, until enough trees are found or none can be missing.
#include "grammar/parser.h"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "engine/search_memory.h"
#include "grammar/builtin_names.h"
#include "grammar/failure.h"
#include "grammar/guide/clauses.h"
#include "grammar/harvest.h"
#include "grammar/indexer.h"
#include "grammar/loaded.h"
#include "lprolog/syntax/printer.h"
#include "support/suggest.h"
#include "term/freeze.h"

namespace holt::grammar {
namespace {

// Thrown through a search that has found enough trees.
struct Enough {};

// One input.
class Job {
 public:
  Job(Loaded& loaded, const SourceFile& source, const Request& request)
      : loaded_(loaded),
        program_(loaded.program()),
        request_(request),
        start_(loaded.grammar().nonterminals[request.start]),
        tables_(loaded.From(request.start)),
        input_(source, loaded.grammar().lexicon, program_),
        modes_(loaded.grammar(), loaded.flow(), !request.pack),
        setting_{program_,
                 loaded.grammar(),
                 loaded.flow(),
                 input_,
                 modes_,
                 request.filter ? &tables_.next : nullptr,
                 loaded.SymbolOf("forest hole")},
        use_(request.pack ? Use::kPacked : Use::kInspected) {
    outcome_.total = "0";
  }

  Outcome Run() && {
    outcome_.guided = request_.guide && !request_.draws_forest && tables_.automaton && RunGuided();
    if (outcome_.guided) return std::move(outcome_);
    try {
      RunPasses();
    } catch (const CannotPack&) {
      HOLT_ASSERT(use_ == Use::kPacked);
      // Its trees might be endless even if it has no parse.
      use_ = Use::kDropped;
      if (outcome_.trees == 0 && !RunPasses()) return std::move(outcome_);
      use_ = Use::kInspected;
      RunPasses();
    }
    return std::move(outcome_);
  }

 private:
  // What a pass leaves behind.
  struct Summary {
    bool parsed = false;
    bool lossy = false;
    uint32_t furthest = 0;
    bool is_enough = false;  // No more trees are wanted.
  };

  // Runs `work` on a search for `formula`, which has this many variables.
  void WithSearch(Term formula, size_t variables, PassOptions options,
                  absl::FunctionRef<void(Search&, Pass&)> work) {
    // An answer that was borrowed from another call would not have all its derivations.
    Search search(program_, {formula, std::vector(variables, Symbol::kNone)}, {.reuse = false});
    Pass pass(setting_, search, std::move(options));
    loaded_.running().pass = &pass;
    const absl::Cleanup tally = [&] {
      const Statistics work_done = search.statistics();
      Statistics& total = outcome_.statistics;
      total.steps += work_done.steps;
      total.entries += work_done.entries;
      total.answers += work_done.answers;
      total.suspensions += work_done.suspensions;
      total.bytes = std::max(total.bytes, work_done.bytes + pass.forest().bytes());
      loaded_.running() = {};
    };
    work(search, pass);
  }

  static std::vector<Term> Slots(size_t count) {
    std::vector<Term> slots;
    for (uint32_t i = 0; i < count; ++i) slots.push_back(Term::Slot(i));
    return slots;
  }

  // The start's argument, or else the start with all its arguments.
  template <typename Store>
  Term TreeOf(Store& store, Terms values) const {
    return start_.arity == 1 ? values[0] : store.Node(start_.label, values.first(start_.arity));
  }

  // Returns whether that settled the input.
  bool RunGuided() {
    Interner& terms = program_.terms();
    std::vector<Term> arguments = Slots(start_.arity);
    const Term derivation = *arguments.insert(arguments.begin(), Term::Slot(start_.arity));
    const Term goal =
        terms.Node(Symbol::kAnd, {terms.Node(loaded_.SymbolOf(kDeriveName), {derivation}),
                                  terms.Node(loaded_.SymbolOf(kGuidedName), arguments)});
    GuidedRun run(setting_, loaded_.skeleton(), *tables_.automaton);
    bool settled = false;
    try {
      WithSearch(goal, start_.arity + 1, {}, [&](Search& search, Pass&) {
        loaded_.running().guided = &run;
        const std::optional<Terms> values = search.Next() ? search.plain_values() : std::nullopt;
        if (!values) return;
        if (search.choice_points() == 0) run.FreeDerivation();
        Heap& heap = program_.search_memory().heap;
        const Term tree = TreeOf(heap, *values);
        std::string text;
        Term stored;
        {
          Freezer freezer(heap, terms);
          if (request_.on_tree)
            text =
                lprolog::Printer(program_.symbols(), program_.limits(), heap, freezer).Show(tree);
          if (request_.on_term) stored = freezer.Freeze(tree);
        }
        settled = !search.Next();
        if (settled) harvest_.Take(text, stored);
      });
    } catch (const SecondSolution&) {
      return false;
    }
    return settled;
  }

  // The goal that the start reads the whole input. Its variables are the arguments and the node,
  // and then two positions.
  void WithTables(Target target, PassOptions options,
                  absl::FunctionRef<void(Search&, Pass&)> work) {
    Interner& terms = program_.terms();
    const auto arity = static_cast<uint32_t>(target == Target::kRules ? start_.arity : 0);
    const auto number = [](auto id) { return Term::SmallInteger(Number(id)); };
    const ModeId mode =
        modes_.Intern({request_.start, target == Target::kRules ? Role::kReading : Role::kShape, 0,
                       std::vector(arity, use_)});
    const Term end = Term::Slot(arity + 1);
    std::vector<Term> arguments = Slots(arity);
    arguments.insert(arguments.begin(), number(mode));
    arguments.insert(arguments.end(), {Term::SmallInteger(0), end, Term::Slot(arity)});
    const Term call = terms.Node(loaded_.SymbolOf(TableName(start_, target)), arguments);
    const Term at_end =
        terms.Node(loaded_.SymbolOf(kTokenName),
                   {number(kAnyReading), number(TokenKind::kEnd), end, Term::Slot(arity + 2)});
    WithSearch(terms.Node(Symbol::kAnd, {call, at_end}), arity + 3, std::move(options), work);
  }

  // Returns whether there is a parse. If the start's arguments are dropped, it finds out only that.
  bool RunPasses() {
    const bool narrows =
        use_ == Use::kDropped || (request_.bound && request_.filter && !request_.draws_forest);
    bool shape_fits = false;
    for (uint64_t width = narrows ? 2 : kUnbounded;; width *= 2) {
      const Summary pass = Collect(width);
      if (pass.is_enough) return true;
      if (!pass.lossy) {
        if (!pass.parsed) Explain(Target::kRules, width, pass.furthest);
        return pass.parsed;
      }
      // Wider passes may take exponential time, so see if any could succeed. While they are cheap
      // they come first, since only they know where a goal fails.
      constexpr uint64_t kFewAnswers = 4096;
      if (pass.parsed || shape_fits || outcome_.statistics.answers < kFewAnswers) continue;
      uint32_t furthest = 0;
      WithTables(Target::kShape, {}, [&](Search& search, Pass& shape) {
        shape_fits = search.Next();
        furthest = shape.frontier().furthest();
      });
      if (shape_fits) continue;
      furthest == pass.furthest ? Explain(Target::kRules, width, furthest)
                                : Explain(Target::kShape, kUnbounded, furthest);
      return false;
    }
  }

  Summary Collect(uint64_t width) {
    Summary summary;
    Forest* forest = nullptr;
    NodeId root = NodeId::kNone;
    const auto checkpoint = [&] {
      if (root == NodeId::kNone || request_.draws_forest ||
          !(request_.bound || harvest_.wants_trees()))
        return;
      harvest_.TakeFrom(*forest, root, false);
      if (harvest_.is_done()) throw Enough();
    };
    WithTables(Target::kRules, {.width = width, .checkpoint = checkpoint},
               [&](Search& search, Pass& pass) {
                 forest = &pass.forest();
                 try {
                   for (uint64_t count = 1; search.Next(); ++count) {
                     if (use_ == Use::kDropped) throw Enough();
                     if (count == 1) root = forest->AddNode({.mode = kRootMode});
                     AddToRoot(*forest, root, search.solution());
                     if (count == 1) harvest_.TakeFirst(*forest, root);
                     if (count > 1 && use_ == Use::kInspected && std::has_single_bit(count))
                       checkpoint();
                   }
                 } catch (const Enough&) {
                   summary.is_enough = true;
                   return;
                 }
                 summary = {root != NodeId::kNone, pass.lossy(), pass.frontier().furthest()};
                 if (summary.parsed) harvest_.TakeFrom(*forest, root, !summary.lossy);
                 summary.is_enough = harvest_.is_done();
               });
    return summary;
  }

  void AddToRoot(Forest& forest, NodeId root, Solution solution) {
    Interner& terms = program_.terms();
    for (size_t i = 0; use_ == Use::kPacked && i < start_.arity; ++i) {
      solution.values[i] = forest.StoredHole(0, i);
    }
    solution.constraints.insert(solution.constraints.begin(), TreeOf(terms, solution.values));
    Forest::Child child = {static_cast<NodeId>(solution.values[start_.arity].small_integer()), 0,
                           false};
    [[maybe_unused]] const bool added =
        forest.AddAlternative(root, terms.Node(Symbol::kRecord, solution.constraints), {&child, 1});
    HOLT_ASSERT(added);
  }

  bool IsOnlyLiteral(TokenKind kind) const {
    const Grammar& grammar = loaded_.grammar();
    return grammar.lexicon.Also(kind) == kind &&
           std::ranges::any_of(grammar.items, [&](const Item& item) {
             return item.kind == Item::Kind::kToken && item.token == kind && item.arguments.empty();
           });
  }

  // Repeats the pass that just failed, to learn what was wanted at the furthest token.
  void Explain(Target target, uint64_t width, uint32_t position) {
    const Lexicon& lexicon = loaded_.grammar().lexicon;
    if (use_ == Use::kPacked) use_ = Use::kDropped;
    const auto exhaust = [](Search& search, Pass&) {
      while (search.Next()) {
      }
    };
    Failure failure = {position};
    bool looked_ahead = false;
    WithTables(target, {width, Explanation{position}}, [&](Search& search, Pass& pass) {
      exhaust(search, pass);
      failure = {position, pass.frontier().expected(), pass.frontier().taken()};
      looked_ahead = pass.frontier().looked_ahead();
    });
    // A longer lookahead may forbid some of the literals. Only trying each can tell.
    std::erase_if(failure.expected, [&](TokenKind kind) {
      if (!looked_ahead || !IsOnlyLiteral(kind)) return false;
      try {
        WithTables(target, {width, Explanation{position, kind}}, exhaust);
        return true;
      } catch (const SubstituteTaken&) {
        return false;
      }
    });
    outcome_.failure = Describe(failure, input_, lexicon);
  }

  Loaded& loaded_;
  Program& program_;
  const Request& request_;
  const Nonterminal& start_;
  Loaded::Start& tables_;
  const Input input_;
  Modes modes_;
  const Setting setting_;
  Use use_;  // Of the start's arguments.
  Outcome outcome_;
  Harvest harvest_{setting_, request_, outcome_};
};

}  // namespace

std::unique_ptr<lprolog::Language> MakeLanguage(Program& program, Reporter& reporter) {
  return lprolog::MakeFrontend(program, reporter,
                               {.grammar_rules = true, .implicit_constants = true});
}

Parser::Parser(SourceFile source, lprolog::Language& language, Program& program)
    : loaded_(std::make_unique<Loaded>(std::move(source), language, program)) {}

Parser::~Parser() = default;

void Parser::IndexInto(SourceIndex& index) const { IndexRules(loaded_->grammar(), index); }

NonterminalId Parser::FindStart(const std::string& name) const {
  const auto& nonterminals = loaded_->grammar().nonterminals;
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
