#include "solvers/placement/local_search.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <queue>

namespace cachenet::placement {
namespace {

/// A copy to add or to drop.
struct Change {
  /// Net worth per unit of storage.
  double density = 0;
  std::size_t item = 0;
  NodeId node = 0;

  /// Of equally good ones the earlier item is the greater, so that it is added first and dropped last.
  bool operator<(const Change& other) const {
    return std::tie(density, other.item) < std::tie(other.density, item);
  }
};

Change change_at(const Layout& layout, std::size_t item, NodeId node) {
  return {layout.net_worth(item, node) / layout.items()[item].size, item, node};
}

/// Among `nodes`. Its density is not above 0 if no copy fits and gains.
Change best_addition(const Layout& layout, std::size_t item, const std::vector<NodeId>& nodes) {
  const CopySet& set = layout.copies(item);
  double most = 0;
  NodeId best = 0;
  for (const NodeId node : nodes) {
    if (set.gains[node] > most && layout.room(layout.problem().pool_of(node)) >= layout.items()[item].size) {
      most = set.gains[node];
      best = node;
    }
  }
  layout.assessor().work += static_cast<double>(nodes.size());
  return most > 0 ? change_at(layout, item, best) : Change{};
}

/// Each item's least useful copy in a pool, the least useful first. One an item, since dropping it changes
/// what the item's other copies are worth.
std::vector<Change> droppable(const Layout& layout, std::size_t pool) {
  const std::vector<NodeId>& nodes = layout.problem().pools()[pool].nodes;
  std::vector<Change> drops;
  for (std::size_t item = 0; item < layout.items().size(); ++item) {
    const CopySet& set = layout.copies(item);
    if (nodes.size() == 1 ? !set.holds(nodes.front()) : set.nodes.empty()) continue;
    const auto worth = [&](NodeId node) { return -set.gains[node]; };
    drops.push_back(
        change_at(layout, item, nodes.size() == 1 ? nodes.front() : std::ranges::min(set.nodes, {}, worth)));
  }
  std::sort(drops.begin(), drops.end());
  return drops;
}

/// Each item's most useful new copy in a pool, the most useful first, if it fits or gains more than `least`.
std::vector<Change> addable(const Layout& layout, std::size_t pool, double least) {
  const std::vector<NodeId>& nodes = layout.problem().pools()[pool].nodes;
  std::vector<Change> additions;
  for (std::size_t item = 0; item < layout.items().size(); ++item) {
    const double needed = layout.items()[item].size <= layout.room(pool) ? 0 : least;
    double most = needed;
    NodeId best = 0;
    for (const NodeId node : nodes) {
      if (layout.net_worth(item, node) <= most || layout.copies(item).holds(node)) continue;
      most = layout.net_worth(item, node);
      best = node;
    }
    if (most > needed) additions.push_back(change_at(layout, item, best));
  }
  layout.assessor().work += static_cast<double>(4 * layout.items().size() * nodes.size());
  std::sort(additions.rbegin(), additions.rend());
  return additions;
}

/// Changes each item at most once. Returns what that gained.
double swap_within(Layout& layout, std::size_t pool) {
  const std::vector<Change> drops = droppable(layout, pool);
  std::vector<bool> changed(layout.items().size());
  double gained = 0;
  const auto apply = [&](const Change& change, double sign) {
    gained += sign * layout.net_worth(change.item, change.node);
    layout.toggle(change.item, change.node);
    changed[change.item] = true;
  };
  double least = std::numeric_limits<double>::infinity();
  auto first_kept = drops.begin();
  for (; first_kept != drops.end() && first_kept->density <= 0; ++first_kept) apply(*first_kept, -1);
  for (const Change& drop : std::span(first_kept, drops.end()))
    least = std::min(least, layout.net_worth(drop.item, drop.node));

  std::vector<Change> victims;
  for (const Change& addition : addable(layout, pool, least)) {
    if (changed[addition.item]) continue;
    while (first_kept != drops.end() && changed[first_kept->item]) ++first_kept;
    double gain = layout.net_worth(addition.item, addition.node) * (1 - 1e-9);
    double lacking = layout.items()[addition.item].size - layout.room(pool);
    victims.clear();
    for (auto drop = first_kept; drop != drops.end() && lacking > 0 && gain > 0; ++drop) {
      if (changed[drop->item] || drop->item == addition.item) continue;
      victims.push_back(*drop);
      gain -= layout.net_worth(drop->item, drop->node);
      lacking -= layout.items()[drop->item].size;
    }
    if (lacking > 0 || gain <= 0) continue;
    for (const Change& victim : victims) apply(victim, -1);
    apply(addition, 1);
  }
  return gained;
}

}  // namespace

void make_feasible(Layout& layout) {
  for (std::size_t pool = 0; pool < layout.problem().pools().size(); ++pool) {
    while (layout.room(pool) < 0) {
      const std::vector<Change> drops = droppable(layout, pool);
      if (drops.empty()) break;
      for (auto drop = drops.begin(); drop != drops.end() && layout.room(pool) < 0; ++drop)
        layout.toggle(drop->item, drop->node);
    }
  }
}

void fill_greedily(Layout& layout, Watch& watch) {
  const Problem& problem = layout.problem();
  double smallest = std::numeric_limits<double>::infinity();
  for (const Item& item : layout.items()) smallest = std::min(smallest, item.size);
  const auto is_full = [&](NodeId node) {
    return !problem.has_cache(node) || layout.room(problem.pool_of(node)) < smallest;
  };
  std::vector<NodeId> open(problem.node_count());
  std::iota(open.begin(), open.end(), 0);
  std::erase_if(open, is_full);

  std::priority_queue<Change> queue;
  const auto offer = [&](const Change& change) {
    if (change.density > 0) queue.push(change);
  };
  for (std::size_t item = 0; item < layout.items().size(); ++item) offer(best_addition(layout, item, open));
  for (std::size_t step = 1; !queue.empty() && !open.empty(); ++step) {
    if (step % 1024 == 0 && !watch.go_on({.stage = "greedy"})) return;
    const Change change = queue.top();
    queue.pop();
    // The item is as it was when this was its best copy, so only a lack of room can have made it stale.
    if (layout.room(layout.problem().pool_of(change.node)) >= layout.items()[change.item].size) {
      layout.toggle(change.item, change.node);
      if (is_full(change.node)) std::erase_if(open, is_full);
    }
    offer(best_addition(layout, change.item, open));
  }
}

void swap_copies(Layout& layout, Watch& watch) {
  const double negligible = 1e-5 * layout.objective();
  constexpr int most_sweeps = 30;
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    double gained = 0;
    for (std::size_t pool = 0; pool < layout.problem().pools().size(); ++pool) {
      if (!watch.go_on({.stage = "swaps"})) return;
      gained += swap_within(layout, pool);
    }
    if (gained <= negligible) return;
  }
}

}  // namespace cachenet::placement
