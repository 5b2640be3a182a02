#include "python/native/values.hpp"

namespace cachenet::python {
namespace {

Value numbers_from_buffer(py::handle object) {
  const py::buffer_info buffer = py::reinterpret_borrow<py::buffer>(object).request();
  if (buffer.ndim != 1 || buffer.format != "d" || (buffer.size > 1 && buffer.strides[0] != sizeof(double))) {
    throw py::type_error("an array must be of float64, contiguous and one-dimensional");
  }
  const auto* first = static_cast<const double*>(buffer.ptr);
  return Value::Numbers(first, first + buffer.size);
}

Value integer_from_python(py::handle object) {
  int overflow = 0;
  const long long number = PyLong_AsLongLongAndOverflow(object.ptr(), &overflow);
  return overflow == 0 ? Value(number)
                       : Value(py::float_(py::reinterpret_borrow<py::object>(object)).cast<double>());
}

template <class T>
T member_of(py::handle state, const char* name) {
  return state[name].cast<T>();
}

Table table_from_state(py::handle state) {
  Table table{member_of<std::string>(state, "name"),
              member_of<std::size_t>(state, "rows"),
              {},
              member_of<std::string>(state, "title"),
              member_of<bool>(state, "on_request")};
  for (const py::handle column : state["columns"]) {
    const Value cells = from_python(member_of<py::list>(column, "values"));
    table.columns.push_back(
        {member_of<std::string>(column, "name"), [cells](std::size_t row) { return cells.list()->at(row); },
         member_of<std::string>(column, "label"), static_cast<Style>(member_of<int>(column, "style"))});
  }
  return table;
}

template <class Labelled>
py::dict labelled_state(const Labelled& labelled, const char* name, const py::object& content) {
  py::dict state;
  state["name"] = labelled.name;
  state["label"] = labelled.label;
  state["style"] = static_cast<int>(labelled.style);
  state[name] = content;
  return state;
}

py::dict table_state(const Table& table) {
  py::list columns;
  for (const Column& column : table.columns)
    columns.append(labelled_state(column, "values", column_values(column, table.rows)));
  py::dict state = to_python(Value::Record{
      {"name", table.name}, {"rows", table.rows}, {"title", table.title}, {"on_request", table.on_request}});
  state["columns"] = columns;
  return state;
}

}  // namespace

Value from_python(py::handle object) {
  if (object.is_none()) return {};
  if (py::isinstance<py::bool_>(object)) return object.cast<bool>();
  if (py::isinstance<py::int_>(object)) return integer_from_python(object);
  if (py::isinstance<py::float_>(object)) return object.cast<double>();
  if (py::isinstance<py::str>(object)) return object.cast<std::string>();
  if (py::isinstance<py::list>(object)) {
    Value::List entries;
    entries.reserve(py::len(object));
    for (const py::handle entry : object) entries.push_back(from_python(entry));
    return entries;
  }
  if (py::isinstance<py::dict>(object)) {
    Value::Record members;
    for (const auto& member : py::reinterpret_borrow<py::dict>(object)) {
      members.emplace_back(py::str(member.first), from_python(member.second));
    }
    return members;
  }
  if (py::isinstance<py::buffer>(object)) return numbers_from_buffer(object);
  throw py::type_error(std::string("a scenario cannot hold a ") + Py_TYPE(object.ptr())->tp_name);
}

py::object to_python(const Value& value) {
  if (value.flag()) return py::bool_(*value.flag());
  if (value.integer()) return py::int_(*value.integer());
  if (value.real()) return py::float_(*value.real());
  if (value.text()) return to_python_text(*value.text());
  if (const auto entries = value.entries()) {
    py::list list;
    for (const Value& entry : *entries) list.append(to_python(entry));
    return list;
  }
  if (!value.record()) return py::none();
  py::dict dict;
  for (const auto& [name, member] : *value.record()) dict[to_python_text(name)] = to_python(member);
  return dict;
}

py::str to_python_text(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (!decoded) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

py::list column_values(const Column& column, std::size_t rows) {
  py::list values(rows);
  for (std::size_t row = 0; row < rows; ++row) values[row] = to_python(column.cell(row));
  return values;
}

py::dict document_state(const Document& document) {
  py::list fields;
  for (const Field& field : document.fields)
    fields.append(labelled_state(field, "value", to_python(field.value)));
  py::list tables;
  for (const Table& table : document.tables) tables.append(table_state(table));
  py::dict state =
      to_python(Value::Record{{"headline", document.headline},
                              {"main_table", document.main_table},
                              {"notes", Value::List(document.notes.begin(), document.notes.end())}});
  state["fields"] = fields;
  state["tables"] = tables;
  return state;
}

Document document_from_state(const py::dict& state) {
  Document document{.headline = member_of<std::string>(state, "headline"),
                    .main_table = member_of<std::string>(state, "main_table")};
  for (const py::handle field : state["fields"]) {
    document.fields.push_back({member_of<std::string>(field, "name"), from_python(field["value"]),
                               member_of<std::string>(field, "label"),
                               static_cast<Style>(member_of<int>(field, "style"))});
  }
  for (const py::handle table : state["tables"]) document.tables.push_back(table_from_state(table));
  for (const py::handle note : state["notes"]) document.notes.push_back(note.cast<std::string>());
  return document;
}

}  // namespace cachenet::python
