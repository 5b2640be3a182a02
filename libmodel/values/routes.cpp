#include <cachenet/error.hpp>
#include <cachenet/limits.hpp>
#include <cachenet/routes.hpp>

#include "libmodel/values/checks.hpp"
#include "libmodel/values/route_cost.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <queue>
#include <utility>

namespace cachenet {
namespace {

constexpr RouteCost unreached{std::numeric_limits<long long>::max(), 0};

RouteCost extended(RouteCost cost, const Topology& topology, LinkId link, RouteMetric metric) {
  const double delay_ms = metric == RouteMetric::delay ? topology.link(link).properties.delay_ms : 0;
  return {cost.first + route_cost(metric, delay_ms, 1).first, cost.second + 1};
}

std::vector<NodeId> order_by_hops(const Topology& topology, NodeId destination,
                                  std::vector<RouteCost>& costs) {
  std::vector<NodeId> order{destination};
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const Neighbour& neighbour : topology.neighbours(order[next])) {
      if (costs[neighbour.node] != unreached) continue;
      costs[neighbour.node] = {0, costs[order[next]].second + 1};
      order.push_back(neighbour.node);
    }
  }
  return order;
}

std::vector<NodeId> order_by_delay(const Topology& topology, NodeId destination,
                                   std::vector<RouteCost>& costs) {
  using Entry = std::pair<RouteCost, NodeId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier;
  frontier.emplace(costs[destination], destination);
  std::vector<NodeId> order;
  while (!frontier.empty()) {
    const auto [cost, node] = frontier.top();
    frontier.pop();
    if (cost != costs[node]) continue;
    order.push_back(node);
    for (const Neighbour& neighbour : topology.neighbours(node)) {
      const RouteCost through = extended(cost, topology, neighbour.link, RouteMetric::delay);
      if (through < costs[neighbour.node]) frontier.emplace(costs[neighbour.node] = through, neighbour.node);
    }
  }
  return order;
}

[[noreturn]] void refuse_disconnected(const Topology& topology) {
  constexpr std::size_t parts_shown = 10;
  constexpr std::size_t names_shown = 3;
  const auto parts = components(topology);
  std::vector<std::string> described;
  for (const auto& part : std::span(parts).first(std::min(parts.size(), parts_shown))) {
    std::vector<std::string> names;
    for (const NodeId node : std::span(part).first(std::min(part.size(), names_shown))) {
      names.push_back(topology.name(node));
    }
    if (part.size() > names_shown) names.push_back(fmt::format("and {} more", part.size() - names_shown));
    described.push_back(fmt::format("[{}]", fmt::join(names, ", ")));
  }
  if (parts.size() > parts_shown) described.emplace_back("...");
  throw InputError("topology", fmt::format("must be connected, but has {} parts: {}. Set "
                                           "topology.largest_component = true to keep the largest",
                                           parts.size(), fmt::join(described, ", ")));
}

}  // namespace

Routes::Routes(const Topology& topology, NodeId destination, Routing routing) {
  const std::size_t count = topology.node_count();
  require_within_limit("topology", count, limits::nodes, "the number of nodes to handle one by one");
  require_between("destination", destination, 0, count - 1);
  std::vector<RouteCost> costs(count, unreached);
  costs[destination] = {0, 0};
  order_ = routing.metric == RouteMetric::hops ? order_by_hops(topology, destination, costs)
                                               : order_by_delay(topology, destination, costs);
  if (order_.size() < count) refuse_disconnected(topology);

  starts_.push_back(0);
  for (NodeId node = 0; node < count; ++node) {
    for (const Neighbour& neighbour : topology.neighbours(node)) {
      if (extended(costs[neighbour.node], topology, neighbour.link, routing.metric) != costs[node]) continue;
      next_hops_.push_back(neighbour);
      if (!routing.split_equal_cost) break;
    }
    starts_.push_back(next_hops_.size());
    hops_.push_back(costs[node].second);
  }
  delays_ms_.resize(count);
  for (const NodeId node : nearest_first().subspan(1)) {
    const Neighbour next = next_hops(node).front();
    delays_ms_[node] = delays_ms_[next.node] + topology.link(next.link).properties.delay_ms;
  }
}

}  // namespace cachenet
