// The module holt._native: the public API, call by call. python/holt/_native.pyi gives its types,
// and the rest of that package makes it Python's.
#include <cstdint>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "holt/engine.h"
#include "holt/parse.h"
#include "holt/proofs.h"
#include "holt/prover.h"
#include "python/native/caller.h"
#include "python/native/values.h"

// Within a function that returns an api::Result: returns the problem of `result`, if it has one.
#define HOLT_TRY(result) \
  if (const auto& tried = (result); !tried.ok()) return tried.problem()

namespace holt::python {
namespace {

template <typename Choice>
Choice Choose(const char* what, py::handle word,
              std::initializer_list<std::pair<const char*, Choice>> choices) {
  std::string known;
  for (const auto& [name, choice] : choices) {
    if (word.equal(py::str(name))) return choice;
    known.append(known.empty() ? "'" : ", '").append(name).append("'");
  }
  throw py::value_error(what + (" must be one of " + known) + ", not " + ToText(py::repr(word)));
}

api::Language LanguageNamed(py::handle name) {
  using enum api::Language;
  return Choose<api::Language>(
      "language", name,
      {{"lf", kLf}, {"lprolog", kLambdaProlog}, {"elpi", kElpi}, {"teyjus", kTeyjus}});
}

std::vector<std::string> PathsOf(const py::list& paths) {
  std::vector<std::string> all;
  for (const py::handle path : paths) all.push_back(path.cast<std::string>());
  return all;
}

std::optional<uint64_t> CountOf(py::handle count) {
  return count.is_none() ? std::nullopt : std::optional(count.cast<uint64_t>());
}

// A goal as holt._engine.Goal holds it.
struct Goal {
  explicit Goal(py::handle goal) : text(ToText(goal.attr("text"))) {
    using enum api::Strategy;
    for (const auto [name, value] : py::dict(goal.attr("values"))) {
      values.emplace(ToText(name), ToTerm(value));
    }
    options.strategy = Choose<api::Strategy>("search", goal.attr("search"),
                                             {{"tabled", kTabled},
                                              {"depth-first", kDepthFirst},
                                              {"staged", kStaged},
                                              {"deepening", kDeepening}});
    options.subsumption = py::bool_(goal.attr("subsumption"));
    options.call_depth = CountOf(goal.attr("call_depth"));
  }

  std::string text;
  std::map<std::string, api::Term> values;
  api::QueryOptions options;
};

// What one step of a search gives.
struct Step {
  std::optional<api::Answer> answer;
  std::vector<api::Term> values;        // Of its bindings.
  std::vector<std::string> derivation;  // As text and for Graphviz, if it is wanted.
  bool is_complete = false;
  api::Statistics statistics;
};

api::Result<Step> TakeStep(api::Query& query, bool draws) {
  const api::Result<bool> found = query.Next();
  HOLT_TRY(found);
  Step step = {.is_complete = query.state() == api::Query::State::kComplete,
               .statistics = query.statistics()};
  if (!*found) return step;
  api::Result<api::Answer> read = query.Read();
  HOLT_TRY(read);
  const api::Answer& answer = step.answer.emplace(std::move(*read));
  for (const api::Binding& binding : answer.bindings) {
    const api::Result<api::Term> value = query.Value(binding.name);
    HOLT_TRY(value);
    step.values.push_back(*value);
  }
  if (!draws || answer.undefined) return step;
  for (const auto format : {api::DerivationFormat::kText, api::DerivationFormat::kDot}) {
    const api::Result<std::string> drawing = api::DrawDerivation(query, format);
    HOLT_TRY(drawing);
    step.derivation.push_back(*drawing);
  }
  return step;
}

py::dict TextsOf(const api::Answer& answer) {
  py::dict texts;
  for (const auto& [name, term] : answer.bindings) texts[ToPython(name)] = ToPython(term);
  return texts;
}

py::object AnswerOf(const Step& step) {
  if (!step.answer) return py::none();
  const api::Answer& answer = *step.answer;
  py::dict values;
  for (size_t i = 0; i < step.values.size(); ++i) {
    values[ToPython(answer.bindings[i].name)] = ToPython(step.values[i]);
  }
  const py::object proof = answer.proof ? ToPython(answer.proof->term) : py::object(py::none());
  return py::make_tuple(values, TextsOf(answer), ToPython(answer.constraints), answer.undefined,
                        proof, ToPython(answer.definitions), ToPython(step.derivation));
}

// It owns its open query, which Python knows by a number. So freeing an iterator, which any thread
// may do at any time, never touches the engine.
class Engine {
 public:
  Engine(py::handle language, py::handle metatheory, bool files, const py::list& search_path)
      : engine_(LanguageNamed(language), caller_.listener()) {
    using enum api::Metatheory;
    engine_.SetMetatheory(Choose<api::Metatheory>(
        "metatheory", metatheory, {{"warn", kWarn}, {"refuse", kRefuse}, {"skip", kSkip}}));
    engine_.SetFileAccess({files, PathsOf(search_path)});
  }

  void Cancel() { caller_.Cancel(); }

  void LoadFiles(py::handle limits, const py::list& paths) {
    caller_.Call(limits, [this, files = PathsOf(paths)]() -> api::Status {
      for (const std::string& file : files) {
        HOLT_TRY(&file == &files.back() ? engine_.LoadFile(file) : engine_.OpenFile(file));
      }
      return {};
    });
  }

  void LoadText(py::handle limits, py::handle text, py::handle name) {
    caller_.Call(limits, [this, text = ToText(text), name = ToText(name)] {
      return engine_.LoadText(text, name);
    });
  }

  void AddFacts(py::handle limits, const py::iterable& named) {
    std::vector<api::Fact> facts;
    for (const py::handle each : named) {
      const auto pair = each.cast<py::tuple>();
      facts.push_back({ToTerm(pair[1]), ToText(pair[0])});
    }
    caller_.Call(limits, [&] { return engine_.AddFacts(facts); });
  }

  void AddRows(py::handle limits, py::handle predicate, const py::iterable& rows) {
    const std::string name = ToText(predicate);
    std::vector<api::Fact> facts;
    for (const py::handle row : rows) {
      std::vector<api::Term> arguments;
      for (const py::handle argument : row) arguments.push_back(ToTerm(argument));
      facts.push_back({api::Term::Constant(name, std::move(arguments))});
    }
    caller_.Call(limits, [&] { return engine_.AddFacts(facts); });
  }

  py::object Unverified(py::handle limits) {
    const auto problem = caller_.Call(limits, [&] { return engine_.Unverified(); });
    return problem ? ToPython(*problem) : py::object(py::none());
  }

  py::str Describe(py::handle limits, py::handle name) {
    return ToPython(
        caller_.Call(limits, [this, name = ToText(name)] { return engine_.Describe(name); }));
  }

  uint64_t Ask(py::handle limits, py::handle asked, bool proofs, bool derivations) {
    Goal goal(asked);
    if (proofs) goal.options.proofs = api::QueryOptions::Proofs::kAlways;
    goal.options.witnesses = derivations;
    return caller_.Call(limits, [&]() -> api::Result<uint64_t> {
      const api::Result<api::Query> query = engine_.Ask(goal.text, goal.options, goal.values);
      HOLT_TRY(query);
      query_ = *query;
      draws_ = derivations;
      return ++query_number_;
    });
  }

  // A query that has been closed has no answer, and is not complete.
  py::tuple Next(py::handle limits, uint64_t number) {
    const Step step = caller_.Call(limits, [&] {
      return query_ && number == query_number_ ? TakeStep(*query_, draws_) : api::Result<Step>();
    });
    return py::make_tuple(AnswerOf(step), step.is_complete, ToPython(step.statistics));
  }

  void Close(py::handle limits, uint64_t number) {
    caller_.Call(limits, [&] {
      if (number == query_number_) query_.reset();
      return api::Status();
    });
  }

  py::bytes Certify(py::handle limits, py::handle asked, py::handle solutions, bool exhaustive) {
    Goal goal(asked);
    goal.options.witnesses = true;
    goal.options.exhaustive = exhaustive;
    const uint64_t bound = CountOf(solutions).value_or(UINT64_MAX);
    return caller_.Call(limits, [&]() -> api::Result<std::string> {
      api::Result<api::Query> query = engine_.Ask(goal.text, goal.options, goal.values);
      HOLT_TRY(query);
      api::Certificate certificate;
      while (query->answer_count() < bound) {
        const api::Result<bool> found = query->Next();
        HOLT_TRY(found);
        if (!*found) break;
        HOLT_TRY(certificate.Add(*query));
      }
      if (exhaustive) {
        HOLT_TRY(certificate.AddExhaustive(*query));
      }
      return certificate.Bytes();
    });
  }

  py::tuple Verify(py::handle limits, const std::string& certificate, const py::list& paths) {
    std::vector<api::VerifiedAnswer> answers;
    std::vector<api::VerifiedExhaustive> claims;
    caller_.Call(limits, [&, files = PathsOf(paths)]() -> api::Status {
      for (const std::string& file : files) HOLT_TRY(engine_.OpenFile(file));
      return api::Verify(
          engine_, certificate, [&](const api::VerifiedAnswer& each) { answers.push_back(each); },
          [&](const api::VerifiedExhaustive& each) { claims.push_back(each); });
    });
    using Standing = api::VerifiedAnswer::Standing;
    py::list verified;
    for (const api::VerifiedAnswer& each : answers) {
      const char* status = each.standing == Standing::kProved     ? "proved"
                           : each.standing == Standing::kReplayed ? "replayed"
                                                                  : "conditional";
      verified.append(py::make_tuple(ToPython(each.statement), status, each.independent,
                                     TextsOf(each.answer), ToPython(each.answer.constraints),
                                     each.unchecked));
    }
    py::list exhaustive;
    for (const api::VerifiedExhaustive& each : claims) {
      exhaustive.append(py::make_tuple(ToPython(each.statement), each.answers));
    }
    return py::make_tuple(verified, exhaustive);
  }

 private:
  Caller caller_{&engine_};
  api::Engine engine_;
  // Used only within a call.
  std::optional<api::Query> query_;
  uint64_t query_number_ = 0;
  bool draws_ = false;
};

class Parser {
 public:
  void Cancel() { caller_.Cancel(); }

  // With no `text`, `name` is the file to read.
  void Load(py::handle limits, const std::string& name, py::handle text) {
    const bool is_file = text.is_none();
    caller_.Call(limits, [&, text = is_file ? "" : ToText(text)] {
      return is_file ? parser_.LoadFile(name) : parser_.LoadText(text, name);
    });
  }

  py::tuple Parse(py::handle limits, py::handle text, py::handle name, py::handle start,
                  py::handle solutions, bool wants_trees, bool wants_forest) {
    std::vector<api::Term> terms;
    api::ParseOptions options = {
        .start = ToText(start), .solutions = CountOf(solutions), .draw_forest = wants_forest};
    if (wants_trees) options.on_term = [&](const api::Term& tree) { terms.push_back(tree); };
    const api::Parses parses = caller_.Call(limits, [&, text = ToText(text), name = ToText(name)] {
      return parser_.ParseText(text, options, name);
    });
    py::list trees;
    for (const api::Term& term : terms) trees.append(ToPython(term));
    py::object ambiguity = py::none();
    if (const std::optional<api::Ambiguity>& found = parses.ambiguity) {
      ambiguity = py::make_tuple(
          ToPython(found->nonterminal), ToPython(found->place),
          py::make_tuple(ToPython(found->readings[0]), ToPython(found->readings[1])));
    }
    const py::object failure = parses.failure ? ToPython(*parses.failure) : py::object(py::none());
    return py::make_tuple(failure, trees, parses.more, parses.total, ambiguity,
                          ToPython(parses.forest));
  }

 private:
  Caller caller_{&parser_};
  api::Parser parser_{caller_.listener()};
};

py::tuple Prove(py::handle limits, py::handle problem, bool classical, bool proof) {
  struct Proving {
    Caller caller{&prover};
    api::Prover prover;
  } proving;
  api::Prover& prover = proving.prover;
  prover = api::Prover({classical, proof, proving.caller.progress()});
  const bool is_file = py::isinstance<py::bytes>(problem);
  const std::string text = is_file ? problem.cast<std::string>() : ToText(problem);
  const api::Verdict verdict = proving.caller.Call(
      limits, [&] { return is_file ? prover.ProveFile(text) : prover.ProveFormula(text); });
  py::list worlds;
  for (const api::World& world : verdict.countermodel) {
    py::list successors;
    for (const size_t successor : world.successors) successors.append(successor);
    worlds.append(py::make_tuple(ToPython(world.atoms), py::tuple(successors)));
  }
  return py::make_tuple(verdict.is_theorem, verdict.has_conjecture, worlds, ToPython(verdict.proof),
                        ToPython(verdict.statistics));
}

void Define(py::module_& module) {
  module.attr("VERSION") = ToPython(api::Version());
  module.def("is_lf",
             [](const std::string& path) { return api::LanguageOf(path) == api::Language::kLf; });
  module.def("prove", &Prove);
  // The plain metaclass is the one that the stubs can name.
  const py::metaclass plain(reinterpret_cast<PyObject*>(&PyType_Type));
  py::class_<Engine>(module, "Engine", plain)
      .def(py::init<py::handle, py::handle, bool, const py::list&>())
      .def("cancel", &Engine::Cancel)
      .def("load_files", &Engine::LoadFiles)
      .def("load_text", &Engine::LoadText)
      .def("add_facts", &Engine::AddFacts)
      .def("add_rows", &Engine::AddRows)
      .def("unverified", &Engine::Unverified)
      .def("describe", &Engine::Describe)
      .def("ask", &Engine::Ask)
      .def("next", &Engine::Next)
      .def("close", &Engine::Close)
      .def("certify", &Engine::Certify)
      .def("verify", &Engine::Verify);
  py::class_<Parser>(module, "Parser", plain)
      .def(py::init<>())
      .def("cancel", &Parser::Cancel)
      .def("load", &Parser::Load)
      .def("parse", &Parser::Parse);
}

}  // namespace
}  // namespace holt::python

PYBIND11_MODULE(_native, module) { holt::python::Define(module); }
