#pragma once

#include <cachenet/scenario.hpp>

#include <algorithm>
#include <random>

namespace papers {

/// A random case of He et al.'s figure 4: capacities from 0 to 5, and 8,000 requests for 100 objects, each
/// from a random leaf. The paper gives no popularity; this is Zipf 0.8.
inline cachenet::Scenario small_placement_case(const cachenet::Topology& topology, std::uint64_t seed) {
  using namespace cachenet;
  std::mt19937_64 random(seed);
  const Network network(topology, {.origins = {topology.name(random() % topology.node_count())}});
  std::vector<double> capacities;
  ObjectTable table;
  for (NodeId node = 0; node < topology.node_count(); ++node) {
    capacities.push_back(static_cast<double>(random() % 6));
    if (network.leaves()[node] > 0) table.node_names.push_back(topology.name(node));
  }
  const Popularity zipf = Popularity::zipf(100, 0.8);
  std::vector<double> cumulative{zipf.probability(0)};
  while (cumulative.size() + 1 < zipf.objects())
    cumulative.push_back(cumulative.back() + zipf.probability(cumulative.size()));
  for (int request = 0; request < 8000; ++request) {
    const double draw = static_cast<double>(random() >> 11) * 0x1p-53;
    const auto object =
        static_cast<std::size_t>(std::ranges::upper_bound(cumulative, draw) - cumulative.begin());
    table.node_demands.push_back({object, random() % table.node_names.size(), 1});
  }
  return {network, Popularity::from_table(table), NodeValues::by_node(capacities)};
}

}  // namespace papers
