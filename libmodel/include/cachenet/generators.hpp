#pragma once

#include <cachenet/topology.hpp>

#include <cstdint>
#include <optional>

namespace cachenet {

// Nodes are named "0", "1", ... The same seed gives the same topology everywhere.

/// Node i is joined to node i + 1, and the last to the first.
Topology ring_topology(std::size_t nodes, LinkProperties link = {});

struct GeometricOptions {
  std::size_t nodes = 1;
  /// Nodes this close are joined. If absent, the least radius that connects them all.
  std::optional<double> radius{};
  /// Of the square in which the nodes lie, in the unit of `radius`.
  double side = 1;
  std::uint64_t seed = 1;
  LinkProperties link{};
};

/// Nodes scattered uniformly over a square (Gilbert 1961). A given radius may leave them disconnected.
Topology geometric_topology(const GeometricOptions& options);

struct ScaleFreeOptions {
  std::size_t nodes = 1;
  /// How many earlier nodes each new node is joined to.
  std::size_t links_per_node = 2;
  std::uint64_t seed = 1;
  LinkProperties link{};
};

/// Preferential attachment (Barabasi and Albert 1999), from a clique of links_per_node + 1 nodes.
Topology scale_free_topology(const ScaleFreeOptions& options);

struct RedundantTreeOptions {
  std::size_t arity = 2;
  std::size_t levels = 1;
  /// The probability of each extra link, Rossini's mu.
  double redundancy = 0;
  std::uint64_t seed = 1;
  LinkProperties link{};
};

/// A complete tree in which a node may also be joined to its parent's next sibling (Rossini and Rossi 2014).
/// With one seed, a higher redundancy only adds links.
Topology redundant_tree_topology(const RedundantTreeOptions& options);

}  // namespace cachenet
