#include "python/native/values.h"

#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>

namespace holt::python {
namespace {

using api::Term;

py::object Checked(PyObject* result) {
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

void CheckSignals() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

struct Classes {
  py::object module = py::module_::import("holt._terms");
  py::object term = module.attr("Term");
  py::object variable = module.attr("Var");
  py::object bound = module.attr("Bound");
  py::object lambda = module.attr("Lambda");
};

// Never freed, since the interpreter is gone by the time that a static would be. It is not a
// guarded static either: an import may release the lock, and another thread would wait holding it.
const Classes& TermClasses() {
  static const Classes* classes = nullptr;
  if (classes == nullptr) classes = new Classes;
  return *classes;
}

bool IsCons(const Term& term) { return term.is_list() && term.arity() > 0; }

// The elements of a list and then its end, or else the arguments that are written.
std::vector<Term> PartsOf(Term term) {
  std::vector<Term> parts;
  if (IsCons(term)) {
    for (; IsCons(term); term = term.argument(1)) parts.push_back(term.argument(0));
    parts.push_back(std::move(term));
    return parts;
  }
  for (size_t i = term.implicit_arity(); i < term.arity(); ++i) parts.push_back(term.argument(i));
  return parts;
}

py::tuple TupleOf(std::span<const py::object> items) {
  py::tuple tuple(items.size());
  for (size_t i = 0; i < items.size(); ++i) tuple[i] = items[i];
  return tuple;
}

py::object ListOf(std::span<const py::object> elements, py::object end) {
  if (py::isinstance<py::list>(end)) return py::list(TupleOf(elements));
  for (size_t i = elements.size(); i-- > 0;) {
    end = TermClasses().term("::", py::make_tuple(elements[i], end));
  }
  return end;
}

// `parts` are the values of PartsOf(term).
py::object ValueOf(const Term& term, std::span<const py::object> parts) {
  if (IsCons(term)) return ListOf(parts.first(parts.size() - 1), parts.back());
  if (term.is_list()) return py::list();
  const Classes& classes = TermClasses();
  switch (term.kind()) {
    case Term::Kind::kInteger:
      return py::int_(term.number());
    case Term::Kind::kBigInteger:
      return classes.module.attr("from_digits")(term.text());
    case Term::Kind::kFloat:
      return py::float_(term.real());
    case Term::Kind::kString:
      if (parts.empty()) return ToPython(term.text());
      throw py::value_error("the answer applies a string to arguments, which no value stands for");
    case Term::Kind::kLambda:
      return classes.lambda(parts[0]);
    case Term::Kind::kBound:
      return classes.bound(term.number(), TupleOf(parts));
    case Term::Kind::kVariable:
      return classes.variable("_" + std::to_string(term.number()), TupleOf(parts));
    case Term::Kind::kConstant:
      break;
  }
  return classes.term(ToPython(term.text()), TupleOf(parts));
}

bool IsSequence(py::handle value) {
  return py::isinstance<py::list>(value) || py::isinstance<py::tuple>(value);
}

std::optional<Term> AsLiteral(py::handle value) {
  if (py::isinstance<py::str>(value)) return Term::String(ToText(value));
  if (py::isinstance<py::float_>(value)) return Term::Float(value.cast<double>());
  if (py::isinstance<py::bool_>(value) || PyIndex_Check(value.ptr()) == 0) return std::nullopt;
  const py::object integer = Checked(PyNumber_Index(value.ptr()));
  int overflow = 0;
  const int64_t small = PyLong_AsLongLongAndOverflow(integer.ptr(), &overflow);
  if (overflow == 0) return Term::Integer(small);
  return Term::BigInteger(ToText(TermClasses().module.attr("to_digits")(integer)));
}

// Of a value that is no literal.
py::tuple PartsOf(const py::object& value) {
  if (IsSequence(value)) return value;
  const Classes& classes = TermClasses();
  if (py::isinstance(value, classes.term) || py::isinstance(value, classes.variable) ||
      py::isinstance(value, classes.bound) || py::isinstance(value, classes.lambda)) {
    return value.attr("args");
  }
  throw py::type_error(std::string("a value of type '") + Py_TYPE(value.ptr())->tp_name +
                       "' is not a term: use int, float, str, list, Term, Var, Lambda or Bound");
}

// `parts` are the terms of PartsOf(value).
Term TermOf(const py::object& value, std::vector<Term> parts) {
  if (IsSequence(value)) {
    Term list = Term::Nil();
    for (size_t i = parts.size(); i-- > 0;) list = Term::Cons(std::move(parts[i]), std::move(list));
    return list;
  }
  const Classes& classes = TermClasses();
  if (py::isinstance(value, classes.term)) {
    return Term::Constant(ToText(value.attr("name")), std::move(parts));
  }
  if (py::isinstance(value, classes.variable)) {
    return Term::Variable(ToText(value.attr("name")), std::move(parts));
  }
  if (py::isinstance(value, classes.lambda)) return Term::Lambda(parts.at(0));
  return Term::Bound(value.attr("index").cast<uint32_t>(), std::move(parts));
}

}  // namespace

py::str ToPython(std::string_view text) {
  return Checked(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape"));
}

std::string ToText(py::handle text) {
  if (!py::isinstance<py::str>(text)) {
    throw py::type_error(std::string("expected a str, not '") + Py_TYPE(text.ptr())->tp_name + "'");
  }
  return py::bytes(Checked(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogateescape")));
}

py::tuple ToPython(const api::Place& place) {
  return py::make_tuple(ToPython(place.file), place.line, place.column, place.length,
                        ToPython(place.line_text), place.text_column);
}

py::tuple ToPython(const api::Problem& problem) {
  py::list notes;
  for (const api::Note& note : problem.notes) {
    notes.append(py::make_tuple(ToPython(note.message), ToPython(note.place)));
  }
  const char* cause = problem.cause == api::LimitCause::kTime        ? "time"
                      : problem.cause == api::LimitCause::kCancelled ? "cancelled"
                                                                     : "memory";
  return py::make_tuple(problem.code, ToPython(problem.message), ToPython(problem.place), notes,
                        cause);
}

py::tuple ToPython(const api::Statistics& statistics) {
  return py::make_tuple(statistics.steps, statistics.entries, statistics.answers, statistics.bytes);
}

py::tuple ToPython(const std::vector<std::string>& texts) {
  py::tuple tuple(texts.size());
  for (size_t i = 0; i < texts.size(); ++i) tuple[i] = ToPython(texts[i]);
  return tuple;
}

py::object ToPython(const Term& term) {
  struct Frame {
    Term term;
    std::vector<Term> parts;
    std::vector<py::object> values;  // Of the first parts.
  };
  std::vector<Frame> frames;
  frames.push_back({term, PartsOf(term)});
  while (true) {
    if (const Frame& top = frames.back(); top.values.size() < top.parts.size()) {
      const Term& part = top.parts[top.values.size()];
      frames.push_back({part, PartsOf(part)});
      continue;
    }
    CheckSignals();
    py::object value = ValueOf(frames.back().term, frames.back().values);
    frames.pop_back();
    if (frames.empty()) return value;
    frames.back().values.push_back(std::move(value));
  }
}

Term ToTerm(py::handle value) {
  if (std::optional<Term> literal = AsLiteral(value)) return *std::move(literal);
  struct Frame {
    py::object value;
    py::tuple parts;
    std::vector<Term> terms;  // Of the first parts.
  };
  struct Seen {
    py::object value;          // So that no other takes its address.
    std::optional<Term> term;  // None while it has a frame.
  };
  std::unordered_map<PyObject*, Seen> seen;
  std::vector<Frame> frames;
  frames.push_back({py::none(), py::make_tuple(value)});
  while (true) {
    Frame& top = frames.back();
    if (top.terms.size() == top.parts.size()) {
      if (frames.size() == 1) return top.terms[0];
      CheckSignals();
      Term term = TermOf(top.value, std::move(top.terms));
      seen[top.value.ptr()].term = term;
      frames.pop_back();
      frames.back().terms.push_back(std::move(term));
      continue;
    }
    const py::object part = top.parts[top.terms.size()];
    if (std::optional<Term> literal = AsLiteral(part)) {
      top.terms.push_back(*std::move(literal));
      continue;
    }
    const auto [entry, is_new] = seen.try_emplace(part.ptr(), Seen{part});
    if (is_new) {
      frames.push_back({part, PartsOf(part)});
    } else if (const std::optional<Term>& known = entry->second.term) {
      top.terms.push_back(*known);
    } else {
      throw py::value_error("a list that contains itself is not a term");
    }
  }
}

}  // namespace holt::python
