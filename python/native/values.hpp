#pragma once

#include <cachenet/document.hpp>

#include <pybind11/pybind11.h>

namespace cachenet::python {

namespace py = pybind11;

/// Takes None, bool, int, float, str, list, dict, and a contiguous buffer of doubles. Throws TypeError.
Value from_python(py::handle object);
py::object to_python(const Value& value);
/// Bytes that are not UTF-8, as a file's name may have, are replaced.
py::str to_python_text(std::string_view text);

py::list column_values(const Column& column, std::size_t rows);

/// A document as plain data, with every row written out, and back: for pickling.
py::dict document_state(const Document& document);
Document document_from_state(const py::dict& state);

}  // namespace cachenet::python
