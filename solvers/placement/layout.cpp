#include "solvers/placement/layout.hpp"

namespace cachenet::placement {

Layout::Layout(const Problem& problem, std::span<const Item> items, Assessor& assessor, const Copies& copies)
    : problem_(&problem), items_(items), assessor_(&assessor), sets_(items.size()) {
  for (const Pool& pool : problem.pools()) room_.push_back(pool.capacity);
  for (std::size_t item = 0; item < items.size(); ++item)
    assign(item, copies.empty() ? std::vector<NodeId>() : copies[item]);
}

double Layout::objective() const {
  double gain = 0;
  for (std::size_t item = 0; item < items_.size(); ++item) {
    const double stored = items_[item].size * static_cast<double>(sets_[item]->nodes.size());
    gain += items_[item].rate * sets_[item]->saving - problem_->options().storage_cost * stored;
  }
  return problem_->uncached_cost() - gain;
}

void Layout::assign(std::size_t item, std::vector<NodeId> nodes) {
  if (sets_[item]) {
    if (sets_[item]->nodes == nodes) return;
    for (const NodeId node : sets_[item]->nodes) room_[problem_->pool_of(node)] += items_[item].size;
  }
  for (const NodeId node : nodes) room_[problem_->pool_of(node)] -= items_[item].size;
  sets_[item] = assessor_->shared(items_[item].profile, std::move(nodes));
}

void Layout::toggle(std::size_t item, NodeId node) {
  CopySet changed{.nodes = sets_[item]->nodes};
  changed.toggle(node);
  room_[problem_->pool_of(node)] += sets_[item]->holds(node) ? items_[item].size : -items_[item].size;
  sets_[item] = assessor_->shared(items_[item].profile, std::move(changed.nodes));
}

}  // namespace cachenet::placement
