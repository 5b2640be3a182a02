#include "solvers/placement/partition.hpp"

#include <algorithm>
#include <limits>
#include <set>

namespace cachenet::placement {
namespace {

/// Visits the nodes on the route from `node` to the destination, each with the node before it.
template <class Visit>
void walk_route(const Routes& routes, NodeId node, const Visit& visit) {
  visit(node, node);
  while (node != routes.destination()) {
    const NodeId before = std::exchange(node, routes.next_hops(node).front().node);
    visit(node, before);
  }
}

/// For each client, the caches that meet equation 2. A node sees only how many requests for an object come in
/// on each interface, and credits them equally to the clients behind that interface.
std::vector<std::set<NodeId>> caches_with_half_the_load(const Problem& problem) {
  const Network& network = problem.network();
  std::vector<std::vector<double>> clients_behind(network.origins().size());
  std::vector<std::set<NodeId>> caches(problem.node_count());
  std::vector<double> load(problem.node_count());
  for (const Profile& profile : problem.profiles()) {
    const Routes& routes = network.routes_to_origin(profile.origin);
    std::vector<double>& behind = clients_behind[profile.origin];
    if (behind.empty()) {
      behind.resize(problem.node_count());
      for (NodeId client = 0; client < behind.size(); ++client) {
        if (problem.client_rates()[client] > 0)
          walk_route(routes, client, [&](NodeId node, NodeId) { ++behind[node]; });
      }
    }
    std::ranges::fill(load, 0);
    for (const ClientShare& client : profile.clients) {
      walk_route(routes, client.node, [&](NodeId node, NodeId) { load[node] += client.share; });
    }
    for (const ClientShare& client : profile.clients) {
      walk_route(routes, client.node, [&](NodeId node, NodeId before) {
        const double estimate = node == client.node ? client.share : load[before] / behind[before];
        if (problem.has_cache(node) && estimate >= client.share / 2) caches[client.node].insert(node);
      });
    }
  }
  return caches;
}

Routes routes_to(const Problem& problem, NodeId node) {
  return {problem.network().topology(), node, problem.network().options().routing};
}

/// Returns the number of steps.
std::size_t fill_partition(const Problem& problem, std::span<const Item> items, const Partition& partition,
                           Copies& copies) {
  std::vector<double> shares(problem.profiles().size());
  for (std::size_t profile = 0; profile < shares.size(); ++profile) {
    for (const ClientShare& client : problem.profiles()[profile].clients) {
      if (std::ranges::binary_search(partition.clients, client.node)) shares[profile] += client.share;
    }
  }
  std::vector<std::pair<double, std::size_t>> queue;
  double smallest = std::numeric_limits<double>::infinity();
  for (std::size_t item = 0; item < items.size(); ++item) {
    if (shares[items[item].profile] == 0) continue;
    queue.emplace_back(-items[item].rate * shares[items[item].profile] / items[item].size, item);
    smallest = std::min(smallest, items[item].size);
  }
  std::ranges::make_heap(queue, std::greater());

  const std::vector<Source> sources = problem.sources_along(routes_to(problem, partition.centre));
  std::vector<std::pair<NodeId, double>> rooms;
  for (const NodeId cache : partition.caches)
    rooms.emplace_back(cache, problem.pools()[problem.pool_of(cache)].capacity);
  std::ranges::stable_sort(rooms, {}, [&](const auto& room) { return sources[room.first]; });
  // A copy that is of no use to the centre may still serve other clients, so free storage is filled
  // regardless.
  const double storage_cost = problem.options().storage_cost;
  const bool only_useful = storage_cost > 0 || problem.options().method == PlacementMethod::greedy;
  std::size_t steps = 0;
  for (; !queue.empty() && !rooms.empty(); queue.pop_back(), ++steps) {
    std::ranges::pop_heap(queue, std::greater());
    const std::size_t item = queue.back().second;
    const auto room =
        std::ranges::find_if(rooms, [&](const auto& cache) { return cache.second >= items[item].size; });
    if (room == rooms.end()) continue;
    const Reach& reach = problem.reach(problem.profiles()[items[item].profile].origin, partition.centre);
    if (only_useful && -queue.back().first * (reach.origin_cost - sources[room->first].cost) <= storage_cost)
      continue;
    copies[item].push_back(room->first);
    if ((room->second -= items[item].size) < smallest) rooms.erase(room);
  }
  return steps;
}

}  // namespace

Partition whole_network(const Problem& problem, NodeId centre) {
  Partition partition{centre};
  for (NodeId node = 0; node < problem.node_count(); ++node) {
    if (problem.has_cache(node)) partition.caches.push_back(node);
    if (problem.client_rates()[node] > 0) partition.clients.push_back(node);
  }
  return partition;
}

std::vector<Partition> partition_network(const Problem& problem) {
  const std::vector<std::set<NodeId>> serving = caches_with_half_the_load(problem);
  Partition all = whole_network(problem, 0);
  std::vector<NodeId> busiest_first = all.clients;
  std::ranges::stable_sort(busiest_first, std::greater(),
                           [&](NodeId client) { return problem.client_rates()[client]; });

  std::vector<Partition> partitions;
  std::vector<std::optional<std::size_t>> claimed_by(problem.node_count());
  std::vector<std::size_t> nearest_centre(problem.node_count());
  std::vector<std::pair<double, std::uint32_t>> distance(problem.node_count(),
                                                         {std::numeric_limits<double>::infinity(), 0});
  for (const NodeId client : busiest_first) {
    const std::vector<Source> sources = problem.sources_along(routes_to(problem, client));
    const auto own_distance = [&](NodeId node) { return std::pair(sources[node].cost, sources[node].hops); };
    bool is_centre = client == busiest_first.back() && partitions.empty();
    for (const NodeId cache : serving[client]) {
      if (claimed_by[cache] || own_distance(cache) > distance[cache]) continue;
      claimed_by[cache] = partitions.size();
      is_centre = true;
    }
    if (!is_centre) continue;
    for (NodeId node = 0; node < problem.node_count(); ++node) {
      if (own_distance(node) >= distance[node]) continue;
      distance[node] = own_distance(node);
      nearest_centre[node] = partitions.size();
    }
    partitions.push_back({client});
  }
  for (const NodeId cache : all.caches)
    partitions[claimed_by[cache].value_or(nearest_centre[cache])].caches.push_back(cache);
  for (const NodeId client : all.clients) partitions[nearest_centre[client]].clients.push_back(client);
  return partitions;
}

GreedyOutcome fill_partitions(const Problem& problem, std::span<const Item> items,
                              const std::vector<Partition>& partitions) {
  GreedyOutcome outcome{Copies(items.size())};
  for (const Partition& partition : partitions) {
    outcome.steps = std::max(outcome.steps, fill_partition(problem, items, partition, outcome.copies));
  }
  for (auto& nodes : outcome.copies) std::ranges::sort(nodes);
  return outcome;
}

std::uint64_t control_messages(const Problem& problem, const Partition& partition) {
  const Routes routes = routes_to(problem, partition.centre);
  std::uint64_t messages = 0;
  for (const NodeId client : partition.clients) messages += routes.hops(client);
  for (const NodeId cache : partition.caches) messages += 2 * routes.hops(cache);
  return messages;
}

}  // namespace cachenet::placement
