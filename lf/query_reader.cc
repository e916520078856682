#include "lf/query_reader.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "lf/answers/query.h"
#include "lf/data_reader.h"
#include "lf/reconstruct/abstraction.h"

namespace holt::lf {
namespace {

class QueryReader {
 public:
  QueryReader(Workspace& workspace, Parser& parser)
      : workspace_(workspace), parser_(parser), first_(parser.Peek().span) {}

  std::unique_ptr<Query> ReadDirective();
  std::unique_ptr<Query> ReadGoal(std::span<const GivenValue> values);

 private:
  void ReadDepthFirst();
  void ReadTabled();
  void ReadSolve();
  std::optional<uint64_t> ReadBound(uint64_t largest);
  void ReadNamedGoal();

  std::unique_ptr<Query> Finish();
  void ReconstructGoal();
  void Abstract(const Expr* goal);
  void CollectEquations(Abstraction& abstraction);
  void Translate();
  void RefuseUnproved() const;

  Workspace& workspace_;
  Parser& parser_;
  Span first_;
  QueryDescription query_;
  const Syntax* goal_ = nullptr;
  std::vector<const Syntax*> definitions_;
};

std::unique_ptr<Query> QueryReader::ReadDirective() {
  const std::string_view directive = parser_.TextOf(first_);
  if (directive == "%query") {
    ReadDepthFirst();
  } else if (directive == "%querytabled") {
    ReadTabled();
  } else if (directive == "%solve" || directive == "%define") {
    ReadSolve();
  } else {
    return nullptr;
  }
  parser_.ExpectDot();
  return Finish();
}

std::unique_ptr<Query> QueryReader::ReadGoal(std::span<const GivenValue> values) {
  ReadNamedGoal();
  parser_.Accept(Token::kDot);
  if (!parser_.At(Token::kEnd)) parser_.FailExpecting("the end of the goal");
  goal_ = WithValues(goal_, values, parser_, workspace_.signature);
  return Finish();
}

std::optional<uint64_t> QueryReader::ReadBound(uint64_t largest) {
  if (parser_.Accept("*")) return std::nullopt;
  return parser_.ExpectNumber("a number or '*'", largest);
}

void QueryReader::ReadDepthFirst() {
  parser_.Take();
  QueryPlan& plan = query_.plan;
  plan.kind = QueryKind::kQuery;
  plan.strategy = Strategy::kDepthFirst;
  query_.expected = ReadBound(UINT64_MAX);
  plan.answer_bound = ReadBound(UINT64_MAX);
  if (plan.answer_bound) {
    query_.expected = std::min(query_.expected.value_or(UINT64_MAX), *plan.answer_bound);
  }
  ReadNamedGoal();
}

void QueryReader::ReadTabled() {
  parser_.Take();
  QueryPlan& plan = query_.plan;
  plan.kind = QueryKind::kQueryTabled;
  query_.expected = ReadBound(UINT64_MAX);
  if (query_.expected != 0) plan.answer_bound = query_.expected;
  if (const std::optional<uint64_t> stages = ReadBound(UINT32_MAX); stages == 0) {
    plan.answer_bound = 0;
    query_.expected.reset();
  } else if (stages) {
    plan.strategy = Strategy::kStaged;
    plan.stages = static_cast<uint32_t>(*stages);
  }
  ReadNamedGoal();
}

void QueryReader::ReadSolve() {
  QueryPlan& plan = query_.plan;
  plan.kind = QueryKind::kSolve;
  plan.strategy = Strategy::kDepthFirst;
  plan.answer_bound = 1;
  plan.names_proof = true;
  Span first = parser_.Peek().span;
  for (; parser_.Accept("%define"); first = parser_.Peek().span) {
    const Name name = parser_.ExpectNewName();
    const Syntax* type = parser_.Accept(Token::kColon) ? parser_.ParseTerm() : nullptr;
    parser_.Expect(Token::kEquals, type == nullptr ? "':' or '='" : "'='");
    definitions_.push_back(parser_.Ascribe(parser_.ParseTerm(), type));
    query_.definitions.push_back({name, {&parser_.file(), parser_.From(first)}, {}});
  }
  if (!parser_.Accept("%solve")) parser_.FailExpecting("'%define' or '%solve'");
  query_.proof_name = parser_.ExpectNewName();
  parser_.Expect(Token::kColon, "':'");
  goal_ = parser_.ParseTerm();
  query_.origin = {&parser_.file(), parser_.From(first)};
}

void QueryReader::ReadNamedGoal() {
  if (parser_.At(Token::kIdentifier) && IsUppercase(parser_.TextOf(parser_.Peek().span)) &&
      parser_.PeekSecond().kind == Token::kColon) {
    query_.proof_name = parser_.Take().name;
    query_.plan.names_proof = true;
    parser_.Take();
  }
  goal_ = parser_.ParseTerm();
}

std::unique_ptr<Query> QueryReader::Finish() {
  query_.plan.place = parser_.file().PlaceOf(parser_.From(first_));
  ReconstructGoal();
  Translate();
  return std::make_unique<LfQuery>(workspace_, std::move(query_));
}

void QueryReader::ReconstructGoal() {
  Reconstructor& reconstructor = workspace_.reconstructor;
  reconstructor.Begin(parser_.file(), FreeNames::kExistential);
  Approximation& approximation = reconstructor.approximation();
  for (const Syntax* definition : definitions_) approximation.Subject(definition);
  approximation.Type(goal_);
  for (const FreeName& free : approximation.free_names()) {
    if (free.name == query_.proof_name && query_.plan.kind != QueryKind::kSolve) {
      approximation.Fail(free.first_use, Quote(parser_.TextOf(free.first_use)) +
                                             " names the proof, so it cannot occur in the goal");
    }
  }
  for (size_t i = 0; i < definitions_.size(); ++i) {
    query_.definitions[i].typed = reconstructor.Reconstruct(definitions_[i]);
  }
  Abstract(reconstructor.Reconstruct(goal_).expr);
}

void QueryReader::Abstract(const Expr* goal) {
  Reconstructor& reconstructor = workspace_.reconstructor;
  std::vector<FreeName> free_names = reconstructor.approximation().free_names();
  std::sort(free_names.begin(), free_names.end(), [](const FreeName& left, const FreeName& right) {
    return left.first_use.begin < right.first_use.begin;
  });
  for (const FreeName& free : free_names) query_.named.push_back({free.name, free.object, Term()});

  std::vector<const Expr**> parts;
  for (auto& named : query_.named) parts.push_back(&named.object);
  for (auto& definition : query_.definitions) {
    parts.insert(parts.end(), {&definition.typed.type, &definition.typed.expr});
  }
  const Origin origin = {&parser_.file(), goal_->span};
  Abstraction abstraction(workspace_.signature, origin, Abstraction::VacuousPi::kKeep);
  goal = abstraction.Collect(goal);
  for (const Expr** part : parts) *part = abstraction.Collect(*part);
  CollectEquations(abstraction);
  for (auto& [left, right] : query_.equations) parts.insert(parts.end(), {&left, &right});
  for (const Expr** part : parts) *part = abstraction.Copy(*part);
  query_.goal = query_.statement = abstraction.Close(Form::kPi, goal);
  for (size_t i = 0; i < abstraction.variables().size(); ++i, query_.goal = query_.goal->body()) {
    query_.plan.goal.variable_families.push_back(
        workspace_.signature.DeclaredFamilyOf(query_.goal->domain()));
  }
}

// An equation may bring in more variables, and they more equations.
void QueryReader::CollectEquations(Abstraction& abstraction) {
  const auto close = [&](const Binding* context, const Expr* side) {
    for (; context != nullptr; context = context->outer) {
      side = workspace_.store.Binder(Form::kLambda, context->name, context->type, side);
    }
    return abstraction.Collect(side);
  };
  for (size_t next = 0; next < abstraction.variables().size();) {
    const size_t first = std::exchange(next, abstraction.variables().size());
    for (const Constraint* constraint : abstraction.Constraints(first)) {
      query_.equations.push_back({close(constraint->context, constraint->left),
                                  close(constraint->context, constraint->right)});
    }
  }
}

void QueryReader::Translate() {
  ClauseTranslator& translator = workspace_.translator;
  QueryPlan& plan = query_.plan;
  workspace_.subordination.AddQuery(query_.statement);
  std::vector<Term> slots;
  for (uint32_t slot = 0; slot < plan.goal.variable_families.size(); ++slot) {
    slots.push_back(Term::Slot(slot));
  }
  Term formula = translator.TranslateGoal(query_.goal);
  for (const auto& [left, right] : query_.equations) {
    formula = workspace_.program.terms().Node(Symbol::kAnd,
                                              {translator.TranslateEquation(left, right), formula});
  }
  plan.goal.formula = InstantiateVariables(workspace_.program, formula, slots);
  for (auto& named : query_.named) named.term = translator.TranslateObject(named.object);
  if (translator.has_unfolded() && !query_.named.empty())
    plan.witness_budget = DefinitionFolder::kRecordedSteps;

  RefuseUnproved();
}

// Without a theorem's clauses, the search would deny what Twelf proves.
void QueryReader::RefuseUnproved() const {
  const std::vector<Symbol>& unproved = workspace_.metatheory.unproved();
  const auto is_reached = [&](Symbol theorem) { return workspace_.translator.HasReached(theorem); };
  if (std::ranges::none_of(unproved, is_reached)) return;
  const Signature& signature = workspace_.signature;
  absl::flat_hash_set<Symbol> reached;
  for (std::vector<const Expr*> types = {query_.goal}; !types.empty();) {
    workspace_.store.limits().Poll();
    const Expr* type = types.back();
    types.pop_back();
    for (; type->is_function_type(); type = type->body()) {
      if (type->form == Form::kArrow) types.push_back(type->domain());
    }
    if (!reached.insert(type->constant()).second) continue;
    for (const Symbol clause : signature.clauses(type->constant()))
      types.push_back(signature[clause].type);
  }
  for (const Symbol theorem : unproved) {
    if (!reached.contains(theorem)) continue;
    throw Error(ErrorCode::kUnsupported,
                "this query can reach the theorem " + Quote(signature.NameOf(theorem)) +
                    ", whose clauses would come from the theorem prover, which is not supported",
                query_.plan.place);
  }
}

}  // namespace

std::unique_ptr<Query> ReadQueryDirective(Workspace& workspace, Parser& parser) {
  return QueryReader(workspace, parser).ReadDirective();
}

std::unique_ptr<Query> ReadGoal(Workspace& workspace, Parser& parser,
                                std::span<const GivenValue> values) {
  return QueryReader(workspace, parser).ReadGoal(values);
}

}  // namespace holt::lf
