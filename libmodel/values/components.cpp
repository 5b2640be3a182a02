#include <cachenet/topology.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace cachenet {

std::vector<std::vector<NodeId>> components(const Topology& topology) {
  std::vector<std::vector<NodeId>> parts;
  std::vector<bool> seen(topology.node_count());
  for (NodeId start = 0; start < seen.size(); ++start) {
    if (seen[start]) continue;
    seen[start] = true;
    std::vector<NodeId> part{start};
    for (std::size_t next = 0; next < part.size(); ++next) {
      for (const Neighbour& neighbour : topology.neighbours(part[next])) {
        if (!seen[neighbour.node]) part.push_back(neighbour.node);
        seen[neighbour.node] = true;
      }
    }
    std::ranges::sort(part);
    parts.push_back(std::move(part));
  }
  std::ranges::stable_sort(parts, std::greater(), [](const auto& part) { return part.size(); });
  return parts;
}

Topology largest_component(const Topology& topology) {
  if (topology.tree_shape()) return topology;
  const auto parts = components(topology);
  if (parts.size() == 1) return topology;
  const std::vector<NodeId>& kept = parts.front();
  std::vector<Node> nodes;
  nodes.reserve(kept.size());
  for (const NodeId id : kept) nodes.push_back(topology.node(id));
  std::vector<NamedLink> links;
  for (LinkId id = 0; id < topology.link_count(); ++id) {
    const Link link = topology.link(id);
    if (!std::ranges::binary_search(kept, link.from)) continue;
    links.push_back({topology.name(link.from), topology.name(link.to), link.properties});
  }
  std::vector<std::string> notes = topology.notes();
  notes.push_back(fmt::format("kept the largest of {} connected parts: {} of {} nodes", parts.size(),
                              kept.size(), topology.node_count()));
  return Topology::from_links(links, std::move(nodes), std::move(notes));
}

}  // namespace cachenet
