// Converts between Python's values and the library's. All of this needs the interpreter's lock.
#pragma once

#include <pybind11/pybind11.h>

#include <string>
#include <string_view>
#include <vector>

#include "holt/query.h"
#include "holt/result.h"
#include "holt/term.h"

namespace holt::python {

namespace py = pybind11;

// A byte that is not UTF-8 is a lone surrogate in Python, as in the names of files.
py::str ToPython(std::string_view text);
std::string ToText(py::handle text);

// The tuples that python/holt/_native.pyi describes.
py::tuple ToPython(const api::Place& place);
py::tuple ToPython(const api::Problem& problem);
py::tuple ToPython(const api::Statistics& statistics);
py::tuple ToPython(const std::vector<std::string>& texts);

// The values of python/holt/_terms.py. Neither direction recurses.
py::object ToPython(const api::Term& term);
api::Term ToTerm(py::handle value);

}  // namespace holt::python
