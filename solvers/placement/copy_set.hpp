#pragma once

#include "solvers/placement/problem.hpp"

#include <cmath>
#include <memory>
#include <unordered_map>
#include <vector>

namespace cachenet::placement {

/// The nodes that hold an object of some profile, and what they are worth per request for it.
struct CopySet {
  std::size_t profile = 0;
  /// Increasing.
  std::vector<NodeId> nodes{};
  /// Against fetching it from the origin.
  double saving = 0;
  /// For each node, what adding or dropping a copy there would add to the saving. At a copy its sign is
  /// minus, even for 0.
  std::vector<double> gains{};

  bool holds(NodeId node) const { return std::signbit(gains[node]); }
  /// Adds the node or removes it. The figures are stale until assessed again.
  void toggle(NodeId node);
};

/// Works out the figures of copy sets, and lets objects with equal sets share them.
class Assessor {
 public:
  explicit Assessor(const Problem& problem) : problem_(problem), position_(problem.node_count(), absent) {}

  /// Moving the copy at nodes[a] to node b adds gains[b] + gains[nodes[a]] + overlaps[a * node count + b].
  void assess(CopySet& set, std::vector<double>* overlaps = nullptr);
  std::shared_ptr<const CopySet> shared(std::size_t profile, std::vector<NodeId> nodes);

  /// Steps done so far: a measure of time that is the same on every machine.
  double work = 0;

 private:
  static constexpr std::uint32_t absent = ~0U;

  const Problem& problem_;
  /// Of each node in the set being assessed.
  std::vector<std::uint32_t> position_;
  std::unordered_map<std::uint64_t, std::weak_ptr<const CopySet>> by_hash_;
  std::size_t purge_at_ = 1024;
};

}  // namespace cachenet::placement
