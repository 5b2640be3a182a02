#pragma once

#include <cachenet/compact_vector.hpp>

#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace cachenet {

class Network;

/// A number for each node, such as a capacity or a cost, in whichever form is handiest.
class NodeValues {
 public:
  using Named = std::vector<std::pair<std::string, double>>;

  /// No value at any node.
  NodeValues() = default;
  /// The same at every node.
  NodeValues(double everywhere) : values_(everywhere) {}
  /// In node order.
  NodeValues(PerNode<double> values) : values_(std::move(values)) {}
  static NodeValues by_node(const std::vector<double>& values) { return PerNode<double>(values); }
  /// One for each level, level 1 first.
  static NodeValues by_level(std::vector<double> values);
  /// By name or unique label; other nodes have no value.
  static NodeValues by_name(Named values);

  bool empty() const { return std::holds_alternative<std::monostate>(values_); }

  /// The value at each node, or `fallback` where there is none. Throws InputError for `key` unless the
  /// values fit the network and lie between 0 and limits::storage.
  PerNode<double> resolve(const Network& network, std::string_view key, double fallback = 0) const;

 private:
  std::variant<std::monostate, double, std::vector<double>, Named, PerNode<double>> values_;
};

}  // namespace cachenet
