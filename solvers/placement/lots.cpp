#include "solvers/placement/lots.hpp"

#include <algorithm>
#include <numeric>

namespace cachenet::placement {

Lots::Lots(const Problem& problem, std::span<const Item> items) : order_(items.size()) {
  const double largest =
      problem.total_capacity() / static_cast<double>(std::max<std::size_t>(problem.cache_count(), 1)) / 12;
  const auto density = [&](std::size_t item) { return items[item].rate / items[item].size; };
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::stable_sort(order_, {},
                           [&](std::size_t item) { return std::pair(items[item].profile, -density(item)); });
  for (std::size_t position = 0; position < order_.size(); ++position) {
    const Item& item = items[order_[position]];
    if (lots_.empty() || lots_.back().profile != item.profile || lots_.back().size + item.size > largest ||
        density(order_[starts_.back()]) > 1.1 * density(order_[position])) {
      lots_.push_back(item);
      starts_.push_back(position);
    } else {
      lots_.back().rate += item.rate;
      lots_.back().size += item.size;
    }
  }
  starts_.push_back(order_.size());
}

void Lots::assign(Layout& layout, std::size_t lot, const std::vector<NodeId>& nodes) const {
  for (const std::size_t item : members(lot)) layout.assign(item, nodes);
}

}  // namespace cachenet::placement
