#pragma once

#include <cachenet/scenario.hpp>

#include "libmodel/values/random.hpp"

#include <string>
#include <vector>

namespace cachenet::testing {

/// A random tree with a few more links, uneven clients, and the given number of origins.
inline Network random_network(Random& random, std::size_t nodes, std::size_t origins, Routing routing = {}) {
  std::vector<NamedLink> links;
  const auto join = [&](std::size_t from, std::size_t to) {
    links.push_back({std::to_string(from), std::to_string(to), {random.uniform(1, 5)}});
  };
  for (std::size_t node = 1; node < nodes; ++node) join(random.below(node), node);
  for (std::size_t extra = 0; extra < nodes / 2; ++extra) join(random.below(nodes), random.below(nodes));
  std::vector<double> rates(nodes, 1);
  for (std::size_t node = 0; node + 1 < nodes; ++node)
    rates[node] = random.below(3) == 0 ? 0 : random.uniform(1, 4);
  NetworkOptions options{.clients = Clients::with_rates(NodeValues::by_node(rates)),
                         .routing = routing,
                         .access_link = {0.5},
                         .origin_link = {7}};
  for (std::size_t origin = 0; origin < origins; ++origin)
    options.origins.push_back(std::to_string(origin * nodes / origins));
  return {Topology::from_links(links), options};
}

/// Whole numbers, a quarter of them 0.
inline std::vector<double> random_capacities(Random& random, std::size_t count, std::uint64_t least,
                                             std::uint64_t most) {
  std::vector<double> capacities(count);
  for (double& capacity : capacities)
    capacity = random.below(4) == 0 ? 0 : least + random.below(most - least + 1);
  return capacities;
}

}  // namespace cachenet::testing
