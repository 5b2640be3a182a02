#pragma once

#include <cachenet/place.hpp>

#include "solvers/placement/demand_runs.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace cachenet::placement {

/// A cache as one client sees it.
struct Source {
  double cost = 0;
  std::uint32_t hops = 0;
  std::uint32_t node = 0;

  auto operator<=>(const Source&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// Where one client can fetch the objects of one origin.
struct Reach {
  /// The cheapest first, and none dearer than the origin.
  std::span<const Source> caches{};
  double origin_cost = 0;

  double least_cost() const { return caches.empty() ? origin_cost : caches.front().cost; }
};

/// Storage that some nodes share: one node's capacity, or the whole budget.
struct Pool {
  double capacity = 0;
  std::vector<NodeId> nodes{};
};

/// An object that could be stored.
struct Item {
  ObjectId object = 0;
  std::size_t profile = 0;
  double rate = 0;
  double size = 1;
};

/// A scenario as costs, demand and storage.
class Problem {
 public:
  /// Checks the options.
  Problem(const Scenario& scenario, const PlaceOptions& options);
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  const Scenario& scenario() const { return scenario_; }
  const Network& network() const { return scenario_.network; }
  const PlaceOptions& options() const { return options_; }
  std::size_t node_count() const { return pool_of_.size(); }

  const std::vector<Pool>& pools() const { return pools_; }
  bool has_cache(NodeId node) const { return pool_of_[node] < pools_.size(); }
  std::size_t pool_of(NodeId cache) const { return pool_of_[cache]; }
  std::size_t cache_count() const;
  double total_capacity() const;

  const std::vector<Profile>& profiles() const { return demand_.profiles; }
  const std::vector<Run>& runs() const { return demand_.runs; }
  /// Each node's share of all requests.
  const std::vector<double>& client_rates() const { return client_rates_; }
  /// The runs' candidates, one by one.
  std::vector<Item> items() const;

  const Reach& reach(std::size_t origin, NodeId client) const {
    return reaches_[origin * node_count() + client];
  }
  /// For each node, a cache at the routes' destination as a client there sees it. Costs are symmetric.
  std::vector<Source> sources_along(const Routes& routes) const;
  /// The objective with nothing stored.
  double uncached_cost() const { return uncached_cost_; }

 private:
  void make_pools();
  void list_all_caches();
  void list_caches_on_routes();
  void set_reach(std::size_t origin, NodeId client, std::span<const Source> caches,
                 const Source& origin_node);

  const Scenario& scenario_;
  const PlaceOptions& options_;
  std::vector<Pool> pools_;
  std::vector<std::size_t> pool_of_;
  DemandRuns demand_;
  std::vector<double> client_rates_;
  std::vector<std::vector<Source>> source_lists_;
  std::vector<Reach> reaches_;
  double uncached_cost_ = 0;
};

}  // namespace cachenet::placement
