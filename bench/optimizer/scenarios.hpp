#pragma once

#include <cachenet/generators.hpp>
#include <cachenet/scenario.hpp>

#include <string>
#include <vector>

namespace bench {

inline cachenet::Scenario tree(std::size_t arity, std::size_t levels, std::uint64_t objects,
                               double zipf = 1) {
  return {.network = cachenet::Topology::tree(arity, levels),
          .workload = cachenet::Popularity::zipf(objects, zipf)};
}

/// Clients at every node, and origins spread evenly over the node order.
inline cachenet::Scenario graph(const cachenet::Topology& topology, std::size_t origin_count,
                                std::uint64_t objects,
                                cachenet::Forwarding forwarding = cachenet::Forwarding::shortest) {
  std::vector<std::string> origins;
  for (std::size_t origin = 0; origin < origin_count; ++origin) {
    origins.push_back(
        topology.name(origin * (topology.node_count() - 1) / std::max<std::size_t>(origin_count - 1, 1)));
  }
  return {.network = {topology, {.origins = origins, .clients = cachenet::Clients::all()}},
          .workload = cachenet::Popularity::zipf(objects, 1),
          .policies = {.forwarding = forwarding}};
}

inline cachenet::Scenario with_capacity(cachenet::Scenario scenario, double capacity) {
  scenario.capacity = capacity;
  return scenario;
}

}  // namespace bench
