#include "solvers/placement/negotiation.hpp"

#include "libmodel/values/random.hpp"
#include "solvers/placement/local_search.hpp"

#include <algorithm>
#include <cmath>

namespace cachenet::placement {
namespace {

class Market {
 public:
  Market(const Layout& layout, const Lots& lots, const Relaxation& relaxation)
      : problem_(layout.problem()),
        assessor_(layout.assessor()),
        lots_(lots),
        first_prices_(relaxation.prices),
        fees_(problem_.node_count(), HUGE_VAL) {
    double worth = 0;
    for (std::size_t pool = 0; pool < first_prices_.size(); ++pool) {
      worth += first_prices_[pool] * problem_.pools()[pool].capacity;
      excess_.push_back(-problem_.pools()[pool].capacity);
    }
    double copies = 0;
    double stored = 0;
    for (std::size_t lot = 0; lot < lots.items().size(); ++lot) {
      for (const NodeId node : copies_.emplace_back(layout.copies(lots.members(lot).front()).nodes)) {
        excess_[problem_.pool_of(node)] += lots.items()[lot].size;
        stored += lots.items()[lot].size;
        ++copies;
      }
    }
    const double price =
        std::max(worth, layout.objective() - relaxation.bound.lower_bound) / problem_.total_capacity();
    // In a pool of many nodes, one copy too many should weigh no more than at a node of its own.
    const double unit = copies > 0 ? stored / copies : problem_.total_capacity();
    unit_slope_ = price / unit / static_cast<double>(problem_.pools().front().nodes.size());
  }

  void reset_prices() { prices_ = first_prices_; }

  /// One copy too many raises a pool's price by about `stiffness` times the mean price.
  void run_round(double stiffness, Watch& watch) {
    slope_ = stiffness * unit_slope_;
    for (const std::size_t lot : turns()) {
      if (!watch.go_on({.stage = "prices"})) return;
      respond(lot);
    }

    for (std::size_t pool = 0; pool < prices_.size(); ++pool) {
      prices_[pool] = std::max(0.0, prices_[pool] + slope_ * excess_[pool]);
    }
  }

  void copy_to(Layout& layout) const {
    for (std::size_t lot = 0; lot < copies_.size(); ++lot) lots_.assign(layout, lot, copies_[lot]);
  }

 private:
  /// In random order. Of each profile's lots without a copy, only the few densest can hope for one.
  std::vector<std::size_t> turns() {
    constexpr int hopefuls = 8;
    std::vector<std::size_t> order;
    int without_copy = 0;
    for (std::size_t lot = 0; lot < copies_.size(); ++lot) {
      if (lot > 0 && lots_.items()[lot].profile != lots_.items()[lot - 1].profile) without_copy = 0;
      if (copies_[lot].empty() && ++without_copy > hopefuls) continue;
      order.push_back(lot);
      std::swap(order.back(), order[random_.below(order.size())]);
    }
    return order;
  }

  /// The price, integrated over the pool's excess load from `from` to `from + size`.
  double rent(std::size_t pool, double from, double size) const {
    const double low = prices_[pool] + slope_ * from;
    const double high = low + slope_ * size;
    return low >= 0 ? size * (low + high) / 2 : high > 0 ? high * high / (2 * slope_) : 0;
  }

  /// For each node, what a copy of the lot there costs or would cost, per request.
  void set_fees(std::size_t index) {
    const Item& lot = lots_.items()[index];
    const double storage = problem_.options().storage_cost * lot.size;
    const double item_size = lot.size / static_cast<double>(lots_.members(index).size());
    for (std::size_t pool = 0; pool < prices_.size(); ++pool) {
      const bool fits = item_size <= problem_.pools()[pool].capacity;
      const double fee = fits ? (rent(pool, excess_[pool], lot.size) + storage) / lot.rate : HUGE_VAL;
      for (const NodeId node : problem_.pools()[pool].nodes) fees_[node] = fee;
    }
    for (const NodeId node : set_.nodes) {
      const std::size_t pool = problem_.pool_of(node);
      fees_[node] = (rent(pool, excess_[pool] - lot.size, lot.size) + storage) / lot.rate;
    }
  }

  struct Move {
    double gain = 1e-12;
    std::optional<NodeId> from{};
    std::optional<NodeId> to{};
  };

  Move best_move() {
    const std::size_t node_count = problem_.node_count();
    gains_.resize(node_count);
    for (NodeId node = 0; node < node_count; ++node) gains_[node] = set_.gains[node] - fees_[node];
    for (const NodeId node : set_.nodes) gains_[node] = -HUGE_VAL;
    Move best;
    for (NodeId to = 0; to < node_count; ++to) {
      if (gains_[to] > best.gain) best = {gains_[to], {}, to};
    }
    for (std::size_t index = 0; index < set_.nodes.size(); ++index) {
      const NodeId from = set_.nodes[index];
      const double refund = fees_[from] + set_.gains[from];
      if (refund > best.gain) best = {refund, from, {}};
      for (NodeId to = 0; to < node_count; ++to) {
        const double gain = refund + gains_[to] + overlaps_[index * node_count + to];
        if (gain > best.gain) best = {gain, from, to};
      }
    }
    return best;
  }

  void respond(std::size_t index) {
    const Item& lot = lots_.items()[index];
    set_.profile = lot.profile;
    set_.nodes = copies_[index];
    for (std::size_t step = 0; step < 2 * problem_.node_count(); ++step) {
      assessor_.assess(set_, &overlaps_);
      set_fees(index);
      const Move move = best_move();
      if (!move.from && !move.to) break;
      for (const auto& [node, size] : {std::pair(move.from, -lot.size), std::pair(move.to, lot.size)}) {
        if (!node) continue;
        set_.toggle(*node);
        excess_[problem_.pool_of(*node)] += size;
      }
    }
    copies_[index] = set_.nodes;
  }

  const Problem& problem_;
  Assessor& assessor_;
  const Lots& lots_;
  Copies copies_;
  Random random_{1};
  /// For each pool.
  std::vector<double> first_prices_;
  std::vector<double> prices_;
  std::vector<double> excess_;
  double unit_slope_ = 0;
  double slope_ = 0;
  /// Of the lot whose turn it is.
  CopySet set_;
  std::vector<double> overlaps_;
  std::vector<double> fees_;
  std::vector<double> gains_;
};

}  // namespace

std::size_t negotiate(Layout& best, const Lots& lots, const Relaxation& relaxation, double enough,
                      Watch& watch) {
  constexpr int rounds_per_attempt = 20;
  constexpr double first_stiffness = 0.01;
  constexpr double last_stiffness = 0.5;
  constexpr int patience = 12;
  const double most_work = best.assessor().work + 3e8;  // about half a second
  double objective = best.objective();
  if (objective <= enough || watch.stopped()) return 0;

  Market market(best, lots, relaxation);
  std::size_t rounds = 0;
  for (int failures = 0; failures < patience && objective > enough && best.assessor().work < most_work;) {
    market.reset_prices();
    for (int round = 0; round < rounds_per_attempt; ++round, ++rounds) {
      market.run_round(
          first_stiffness * std::pow(last_stiffness / first_stiffness, round / (rounds_per_attempt - 1.0)),
          watch);
    }
    if (watch.stopped()) break;
    Layout layout = best;
    market.copy_to(layout);
    make_feasible(layout);
    fill_greedily(layout, watch);
    swap_copies(layout, watch);
    ++failures;
    if (layout.objective() >= objective * (1 - 1e-12)) continue;
    objective = layout.objective();
    best = std::move(layout);
    failures = 0;
  }
  return rounds;
}

}  // namespace cachenet::placement
