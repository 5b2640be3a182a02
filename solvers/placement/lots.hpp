#pragma once

#include "solvers/placement/layout.hpp"

#include <span>
#include <vector>

namespace cachenet::placement {

/// Items of one profile and about one density, bundled into lots of up to a twelfth of a mean cache. Moving
/// whole lots keeps the cost of a search from growing with the capacities.
class Lots {
 public:
  Lots(const Problem& problem, std::span<const Item> items);

  /// Each lot as one large item. By profile, the densest first.
  const std::vector<Item>& items() const { return lots_; }
  /// Positions among the original items.
  std::span<const std::size_t> members(std::size_t lot) const {
    return std::span(order_).subspan(starts_[lot], starts_[lot + 1] - starts_[lot]);
  }
  /// Puts each of the lot's members at `nodes`.
  void assign(Layout& layout, std::size_t lot, const std::vector<NodeId>& nodes) const;

 private:
  std::vector<Item> lots_;
  std::vector<std::size_t> order_;
  std::vector<std::size_t> starts_;
};

}  // namespace cachenet::placement
