#pragma once

#include <cachenet/optimize.hpp>

#include "libmodel/values/random.hpp"

#include <numeric>
#include <string>
#include <vector>

namespace cachenet::test {

inline const ModelOptions anet{.name = ModelName::anet};

inline Scenario tree(std::size_t arity, std::size_t levels, std::uint64_t objects, double zipf = 1) {
  return {.network = Topology::tree(arity, levels), .workload = Popularity::zipf(objects, zipf)};
}

/// A random tree with uneven delays and demand, and `extra_links` more links.
inline Network random_network(Random& random, std::size_t nodes, std::size_t extra_links = 0,
                              std::vector<std::string> origins = {}) {
  std::vector<NamedLink> links;
  std::vector<double> rates(nodes);
  for (std::size_t node = 1; node < nodes; ++node) {
    links.push_back(
        {std::to_string(random.below(node)), std::to_string(node), {.delay_ms = random.uniform(1, 9)}});
    rates[node] = node + 1 == nodes || random.uniform() < 0.6 ? random.uniform(1, 9) : 0;
  }
  for (std::size_t link = 0; link < extra_links; ++link) {
    links.push_back({std::to_string(random.below(nodes)), std::to_string(random.below(nodes))});
  }
  return {Topology::from_links(links),
          {.origins = std::move(origins),
           .clients = Clients::with_rates(NodeValues::by_node(rates)),
           .origin_link = {.delay_ms = 10}}};
}

inline double total(const PerNode<double>& values) {
  double sum = 0;
  for (const auto& run : values.runs()) sum += run.value * static_cast<double>(run.count);
  return sum;
}

inline double objective_at(Scenario scenario, const OptimizeOptions& options, const NodeValues& capacity) {
  scenario.capacity = capacity;
  return objective_value(evaluate(scenario, options.model), scenario.network, options);
}

}  // namespace cachenet::test
