#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace cachenet {

/// Plain data, as TOML and JSON hold it: the value of a scenario key, or a figure of a result. Immutable and
/// cheap to copy.
class Value {
 public:
  using List = std::vector<Value>;
  /// A list of real numbers, stored compactly.
  using Numbers = std::vector<double>;
  /// Named values, in order.
  using Record = std::vector<std::pair<std::string, Value>>;

  /// No value: JSON's null.
  Value() = default;
  Value(bool flag) : data_(flag) {}
  template <std::integral Integer>
  Value(Integer number) : data_(static_cast<std::int64_t>(number)) {}
  Value(double number) : data_(number) {}
  Value(std::string text) : data_(std::move(text)) {}
  Value(std::string_view text) : data_(std::string(text)) {}
  Value(const char* text) : data_(std::string(text)) {}
  Value(List list);
  Value(Numbers numbers);
  Value(Record record);
  template <class T>
  Value(const std::optional<T>& value) : Value(value ? Value(*value) : Value()) {}

  bool is_null() const { return std::holds_alternative<std::monostate>(data_); }

  // Each is null unless the value is of that kind.
  const bool* flag() const { return std::get_if<bool>(&data_); }
  const std::int64_t* integer() const { return std::get_if<std::int64_t>(&data_); }
  const double* real() const { return std::get_if<double>(&data_); }
  const std::string* text() const { return std::get_if<std::string>(&data_); }
  const List* list() const { return shared<List>(); }
  const Numbers* numbers() const { return shared<Numbers>(); }
  const Record* record() const { return shared<Record>(); }

  /// An integer or a real number.
  std::optional<double> number() const;
  /// The entries of either kind of list.
  std::optional<List> entries() const;
  /// A record's member of that name, or null.
  const Value* find(std::string_view name) const;

 private:
  template <class T>
  const T* shared() const {
    const auto* held = std::get_if<std::shared_ptr<const T>>(&data_);
    return held ? held->get() : nullptr;
  }

  std::variant<std::monostate, bool, std::int64_t, double, std::string, std::shared_ptr<const List>,
               std::shared_ptr<const Numbers>, std::shared_ptr<const Record>>
      data_;
};

/// Real numbers keep full precision, and those that are not finite become null.
std::string to_json(const Value& value);

}  // namespace cachenet
