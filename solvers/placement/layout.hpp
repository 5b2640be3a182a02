#pragma once

#include "solvers/placement/copy_set.hpp"

#include <memory>
#include <span>
#include <vector>

namespace cachenet::placement {

/// For each item, the nodes that hold it, in increasing order.
using Copies = std::vector<std::vector<NodeId>>;

/// A placement being worked on. Its pools may be overfull.
class Layout {
 public:
  /// Nothing is stored if `copies` is empty.
  Layout(const Problem& problem, std::span<const Item> items, Assessor& assessor, const Copies& copies = {});

  const Problem& problem() const { return *problem_; }
  std::span<const Item> items() const { return items_; }
  Assessor& assessor() const { return *assessor_; }
  const CopySet& copies(std::size_t item) const { return *sets_[item]; }
  double room(std::size_t pool) const { return room_[pool]; }
  double objective() const;

  /// What the copy of an item at a node takes off the objective, whether or not it is there.
  double net_worth(std::size_t item, NodeId node) const {
    return items_[item].rate * std::abs(sets_[item]->gains[node]) -
           problem_->options().storage_cost * items_[item].size;
  }

  void assign(std::size_t item, std::vector<NodeId> nodes);
  /// Adds the copy or drops it.
  void toggle(std::size_t item, NodeId node);

 private:
  const Problem* problem_;
  std::span<const Item> items_;
  Assessor* assessor_;
  std::vector<std::shared_ptr<const CopySet>> sets_;
  std::vector<double> room_;
};

}  // namespace cachenet::placement
