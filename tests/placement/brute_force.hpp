#pragma once

#include <cachenet/place.hpp>

#include "libmodel/values/demand.hpp"
#include "libmodel/values/random.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <vector>

namespace cachenet::testing {

/// MC-P for one traffic class, written out object by object and solved by trying everything.
class BruteForce {
 public:
  BruteForce(const Scenario& scenario, const PlaceOptions& options)
      : network_(scenario.network),
        traffic_(scenario.workload.classes().front()),
        options_(options),
        rooms_(scenario.capacity.resolve(network_, "capacity").expand()) {
    for (NodeId node = 0; node < network_.node_count(); ++node)
      routes_.emplace_back(network_.topology(), node, network_.options().routing);
  }

  double objective_of(const Placement& placement) const {
    std::vector<unsigned> holders(traffic_.popularity.objects());
    for (NodeId node = 0; node < placement.objects.size(); ++node) {
      for (const PlacedObject& placed : placement.objects[node]) holders[placed.object] |= 1U << node;
    }
    double sum = 0;
    for (ObjectId object = 0; object < holders.size(); ++object) sum += cost(object, holders[object]);
    return sum;
  }

  bool fits(const Placement& placement) const {
    double total = 0;
    for (NodeId node = 0; node < placement.objects.size(); ++node) {
      double stored = 0;
      for (const PlacedObject& placed : placement.objects[node]) stored += traffic_.size_of(placed.object);
      if (!options_.budget && stored > rooms_[node]) return false;
      total += stored;
    }
    return total <= options_.budget.value_or(total);
  }

  double optimum() {
    costs_.assign(traffic_.popularity.objects(), {});
    for (ObjectId object = 0; object < costs_.size(); ++object) {
      for (unsigned holders = 0; holders < 1U << rooms_.size(); ++holders)
        costs_[object].push_back(cost(object, holders));
    }
    return best_from(0, options_.budget.value_or(0));
  }

 private:
  double best_from(ObjectId object, double budget) {
    if (object == costs_.size()) return 0;
    const double size = traffic_.size_of(object);
    double best = std::numeric_limits<double>::infinity();
    for (unsigned holders = 0; holders < costs_[object].size(); ++holders) {
      const double left = budget - size * std::popcount(holders);
      bool fits = true;
      for (NodeId node = 0; node < rooms_.size(); ++node)
        fits &= (rooms_[node] -= size * (holders >> node & 1)) >= 0;
      if (options_.budget ? left >= 0 : fits)
        best = std::min(best, costs_[object][holders] + best_from(object + 1, left));
      for (NodeId node = 0; node < rooms_.size(); ++node) rooms_[node] += size * (holders >> node & 1);
    }
    return best;
  }

  double demand(ObjectId object, NodeId client) const {
    const ObjectTable* table = traffic_.popularity.table();
    if (table && !table->node_demands.empty()) {
      double sum = 0;
      for (const auto& row : table->node_demands) {
        if (row.row == object && table->node_names[row.node] == network_.topology().name(client))
          sum += row.weight;
      }
      return sum;
    }
    const RegionalRanking ranking(traffic_, network_.client_shares());
    return network_.client_shares()[client] *
           traffic_.popularity.probability(ranking.place_of(ranking.region_of(client), object));
  }

  double distance(NodeId client, NodeId node, bool from_origin) const {
    if (options_.objective == PlacementObjective::origin_load) return from_origin ? 1 : 0;
    if (options_.objective == PlacementObjective::hops)
      return static_cast<double>(routes_[node].hops(client)) + (from_origin ? 2 : 1);
    return routes_[node].delay_ms(client) + (from_origin ? network_.options().origin_link.delay_ms : 0);
  }

  double cost(ObjectId object, unsigned holders) const {
    const NodeId origin = network_.origins()[object % network_.origins().size()];
    double sum = options_.storage_cost * traffic_.size_of(object) * std::popcount(holders);
    for (NodeId client = 0; client < routes_.size(); ++client) {
      unsigned on_route = 1U << origin;
      for (NodeId node = client; node != origin; node = routes_[origin].next_hops(node).front().node)
        on_route |= 1U << node;
      const unsigned reachable = options_.forwarding == Forwarding::shortest ? holders & on_route : holders;
      double least = distance(client, origin, true);
      for (NodeId node = 0; node < routes_.size(); ++node) {
        if (reachable >> node & 1) least = std::min(least, distance(client, node, false));
      }
      sum += demand(object, client) * least;
    }
    return sum;
  }

  Network network_;
  TrafficClass traffic_;
  PlaceOptions options_;
  std::vector<double> rooms_;
  std::vector<Routes> routes_;
  std::vector<std::vector<double>> costs_;
};

/// A random tree, and two more links.
inline Topology random_topology(std::size_t nodes, Random& random) {
  std::vector<NamedLink> links;
  for (std::size_t link = 1; link < nodes + 2; ++link) {
    const std::size_t from = link < nodes ? link : 1 + random.below(nodes - 1);
    links.push_back({std::to_string(from), std::to_string(random.below(from)), {random.uniform(1, 5)}});
  }
  return Topology::from_links(links);
}

}  // namespace cachenet::testing
