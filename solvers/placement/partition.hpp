#pragma once

#include "solvers/placement/layout.hpp"

#include <cstdint>
#include <vector>

namespace cachenet::placement {

/// MCPC's request decomposition and procedures P1 and P2. Client nodes that are no centre join the nearest
/// one.
std::vector<Partition> partition_network(const Problem& problem);

struct GreedyOutcome {
  Copies copies{};
  /// In the partition that took most.
  std::size_t steps = 0;
};

/// Lemma 2.1 in each partition: its objects, by decreasing demand per size, get one copy each at the cache
/// nearest the centre that has room.
GreedyOutcome fill_partitions(const Problem& problem, std::span<const Item> items,
                              const std::vector<Partition>& partitions);

/// Link crossings when each client reports to the centre, and each cache reports to it and hears back.
std::uint64_t control_messages(const Problem& problem, const Partition& partition);

/// All caches and clients.
Partition whole_network(const Problem& problem, NodeId centre);

}  // namespace cachenet::placement
