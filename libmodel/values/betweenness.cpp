#include <cachenet/routes.hpp>
#include <cachenet/topology.hpp>

#include <algorithm>

namespace cachenet {
namespace {

/// In a tree, a node lies between any two nodes that its removal would separate.
std::vector<double> tree_betweenness(const Topology& topology) {
  const Routes routes(topology, 0);
  const auto count = static_cast<double>(topology.node_count());
  std::vector<double> below(topology.node_count());
  std::vector<double> result(topology.node_count());
  for (auto node = routes.nearest_first().rbegin(); node != routes.nearest_first().rend(); ++node) {
    result[*node] += below[*node] * (count - 1 - below[*node]);
    for (const Neighbour& parent : routes.next_hops(*node)) {
      result[parent.node] += below[parent.node] * (below[*node] + 1);
      below[parent.node] += below[*node] + 1;
    }
  }
  return result;
}

void add_dependencies(const Routes& routes, double weight, std::vector<double>& result) {
  std::vector<long double> paths(result.size());  // Counts pass 1e308 on large grids.
  paths[routes.destination()] = 1;
  for (const NodeId node : routes.nearest_first()) {
    for (const Neighbour& next : routes.next_hops(node)) paths[node] += paths[next.node];
  }
  std::vector<double> dependency(result.size());
  for (auto node = routes.nearest_first().rbegin(); *node != routes.destination(); ++node) {
    result[*node] += weight * dependency[*node];
    for (const Neighbour& next : routes.next_hops(*node)) {
      dependency[next.node] += static_cast<double>(paths[next.node] / paths[*node]) * (1 + dependency[*node]);
    }
  }
}

}  // namespace

std::vector<double> betweenness(const Topology& topology) {
  const std::size_t count = topology.node_count();
  if (topology.link_count() + 1 == count) return tree_betweenness(topology);
  const std::size_t sources = count <= 4000 ? count : 1000;
  std::vector<double> result(count);
  for (std::size_t source = 0; source < sources; ++source) {
    add_dependencies(Routes(topology, source * count / sources, {.split_equal_cost = true}),
                     0.5 * static_cast<double>(count) / static_cast<double>(sources), result);
  }
  return result;
}

}  // namespace cachenet
