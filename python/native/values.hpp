// Values on their way between Python and C++. All of this needs the GIL.
#pragma once

#include <pybind11/pybind11.h>

#include "arith/integer.hpp"
#include "psphunt/tasks.hpp"
#include "report/listing.hpp"
#include "request/settings.hpp"

namespace psphunt::python {

namespace py = pybind11;

// From a list such as [("to", b"1e9")]. A switch has the value b"true" or b"false".
inline request::Settings settings_in(const py::list& options, request::Places command) {
  request::Settings settings;
  for (const py::handle entry : options) {
    const auto [name, text] = entry.cast<std::pair<std::string, std::string>>();
    const request::AnyOption* option = request::option_named(name, command);
    if (option == nullptr) throw py::type_error("there is no option " + name);
    settings.give(*option, text, option->use_in(command)->is(request::kRepeated));
  }
  return settings;
}

inline py::object owned(PyObject* made) {
  if (made == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(made);
}

inline py::object to_python(u128 n) {
  if (high_word(n) == 0) return py::int_(low_word(n));
  return (py::int_(high_word(n)) << py::int_(64)) | py::int_(low_word(n));
}

// A message may quote a file name, which need not be valid UTF-8.
inline py::object to_python(std::string_view text) {
  return owned(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape"));
}

inline py::object to_python(const Pseudoprime& record);
inline py::object to_python(const Counterexample& counterexample);
inline py::object to_python(const CraftedNumber& number);

template <class Item>
py::object to_python(const std::vector<Item>& items) {
  py::tuple tuple(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) tuple[i] = to_python(items[i]);
  return tuple;
}

template <class Value>
py::object to_python(const std::optional<Value>& value) {
  return value ? to_python(*value) : py::none();
}

inline py::object to_python(const Pseudoprime& record) {
  const std::vector<std::string_view> names = tests_passed_by(record);
  py::tuple tests(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    // A million records then share a dozen strings.
    tests[i] = owned(PyUnicode_InternFromString(std::string(names[i]).c_str()));
  }
  return py::make_tuple(to_python(record.n), to_python(record.factors), tests);
}

inline py::object to_python(const Counterexample& counterexample) {
  return py::make_tuple(to_python(counterexample.n), to_python(counterexample.factors));
}

// By way of hexadecimal, as Python may refuse thousands of decimal digits.
inline py::object to_python(const CraftedNumber& number) {
  const auto integer = [](const std::string& digits) {
    return owned(PyLong_FromString(mpz_class(digits).get_str(16).c_str(), nullptr, 16));
  };
  py::list factors;
  for (const std::string& factor : number.factors) factors.append(integer(factor));
  return py::make_tuple(integer(number.n), py::tuple(factors));
}

}  // namespace psphunt::python
