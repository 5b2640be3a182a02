#include "solvers/placement/copy_set.hpp"

#include "libmodel/values/random.hpp"

#include <algorithm>

namespace cachenet::placement {

void CopySet::toggle(NodeId node) {
  const auto at = std::ranges::lower_bound(nodes, node);
  if (at != nodes.end() && *at == node) {
    nodes.erase(at);
  } else {
    nodes.insert(at, node);
  }
}

void Assessor::assess(CopySet& set, std::vector<double>* overlaps) {
  const Profile& profile = problem_.profiles()[set.profile];
  const std::size_t node_count = problem_.node_count();
  set.saving = 0;
  set.gains.assign(node_count, 0);
  if (overlaps) overlaps->assign(set.nodes.size() * node_count, 0);
  for (std::uint32_t index = 0; index < set.nodes.size(); ++index) position_[set.nodes[index]] = index;
  const auto is_held = [this](const Source& source) { return position_[source.node] != absent; };
  for (const auto& [client, share] : profile.clients) {
    const auto& [caches, origin_cost] = problem_.reach(profile.origin, client);
    const auto nearest = std::ranges::find_if(caches, is_held);
    const double cost = nearest == caches.end() ? origin_cost : nearest->cost;
    set.saving += share * (origin_cost - cost);
    for (auto source = caches.begin(); source != nearest; ++source)
      set.gains[source->node] += share * (cost - source->cost);
    work += static_cast<double>(nearest - caches.begin() + 4);
    if (nearest == caches.end()) continue;

    const auto second = std::find_if(nearest + 1, caches.end(), is_held);
    const double fallback = second == caches.end() ? origin_cost : second->cost;
    set.gains[nearest->node] += share * (fallback - cost);
    work += static_cast<double>(second - caches.begin());
    if (!overlaps || fallback == cost) continue;
    double* row = overlaps->data() + position_[nearest->node] * node_count;
    for (auto source = caches.begin(); source != second; ++source) {
      row[source->node] += share * (fallback - std::max(source->cost, cost));
    }
  }
  for (const NodeId node : set.nodes) {
    position_[node] = absent;
    set.gains[node] = -set.gains[node];
  }
  work += static_cast<double>(node_count + (overlaps ? overlaps->size() : 0));
}

std::shared_ptr<const CopySet> Assessor::shared(std::size_t profile, std::vector<NodeId> nodes) {
  if (by_hash_.size() >= purge_at_) {
    std::erase_if(by_hash_, [](const auto& entry) { return entry.second.expired(); });
    purge_at_ = std::max(purge_at_, 2 * by_hash_.size());
  }
  std::uint64_t hash = mix_bits(~profile);
  for (const NodeId node : nodes) hash = mix_bits(hash + node + 1);
  std::weak_ptr<const CopySet>& known = by_hash_[hash];
  if (auto set = known.lock(); set && set->profile == profile && set->nodes == nodes) return set;
  const auto set = std::make_shared<CopySet>(CopySet{profile, std::move(nodes)});
  assess(*set);
  known = set;
  return set;
}

}  // namespace cachenet::placement
