#include "solvers/placement/relaxation.hpp"

#include "libmodel/values/checks.hpp"
#include "solvers/placement/groups.hpp"
#include "solvers/placement/limits.hpp"

#include <algorithm>
#include <cmath>

namespace cachenet::placement {
namespace {

/// One client's demand for one group.
struct Term {
  const Reach* reach;
  double rate;
};

/// A copy of a group at a node.
struct Bid {
  /// Profit per unit of storage.
  double density;
  std::uint32_t group;
  std::uint32_t node;
  double fraction = 0;
};

/// The knapsacks at given payments.
class Subproblem {
 public:
  explicit Subproblem(const Problem& problem)
      : problem_(problem),
        groups_(group_by_density(problem)),
        bids_(problem.pools().size()),
        prices_(problem.pools().size()),
        chosen_(groups_.size()),
        by_node_(problem.node_count()) {
    require_within_limit("workload", static_cast<double>(groups_.size() * problem.node_count()),
                         most::node_groups, "the number of nodes times groups of objects");
    for (const Group& group : groups_) {
      const Profile& profile = problem.profiles()[group.profile];
      first_terms_.push_back(terms_.size());
      for (const ClientShare& client : profile.clients) {
        const Reach& reach = problem.reach(profile.origin, client.node);
        terms_.push_back({&reach, group.rate * client.share * profile.certainty});
        uncertain_cost_ += group.rate * client.share * (1 - profile.certainty) * reach.least_cost();
      }
    }
    first_terms_.push_back(terms_.size());
  }

  const std::vector<Term>& terms() const { return terms_; }
  const std::vector<double>& prices() const { return prices_; }
  std::size_t copy_count() const { return groups_.size() * problem_.node_count(); }

  /// Returns the bound that `payments` give.
  double solve(const std::vector<double>& payments) {
    double bound = uncertain_cost_;
    for (auto& bids : bids_) bids.clear();
    for (std::size_t group = 0; group < groups_.size(); ++group) bound += collect_bids(group, payments);
    for (auto& chosen : chosen_) chosen.clear();
    for (std::size_t pool = 0; pool < bids_.size(); ++pool) bound -= fill_knapsack(pool);
    return bound;
  }

  /// For each term, 1 less the copies that the last solution would sell to it: the bound's slope per rate.
  void find_shortfalls(const std::vector<double>& payments, std::vector<double>& shortfalls) {
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      for (const Bid& bid : chosen_[group]) by_node_[bid.node] = bid.fraction;
      for (std::size_t term = first_terms_[group]; term < first_terms_[group + 1]; ++term) {
        double shortfall = 1;
        for (const Source& source :
             chosen_[group].empty() ? std::span<const Source>() : terms_[term].reach->caches) {
          if (source.cost >= payments[term]) break;
          shortfall -= by_node_[source.node];
        }
        shortfalls[term] = shortfall;
      }
      for (const Bid& bid : chosen_[group]) by_node_[bid.node] = 0;
    }
  }

  /// Moves `fractions`, by group and then node, the share `weight` of the way to the last solution.
  void blend_into(std::vector<double>& fractions, double weight) const {
    for (double& fraction : fractions) fraction *= 1 - weight;
    for (const auto& chosen : chosen_) {
      for (const Bid& bid : chosen)
        fractions[bid.group * problem_.node_count() + bid.node] += weight * bid.fraction;
    }
  }

  /// The objective if clients may piece objects together from `fractions`.
  double cost_of(const std::vector<double>& fractions) const {
    double cost = uncertain_cost_;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      const auto held = std::span(fractions).subspan(group * problem_.node_count(), problem_.node_count());
      for (const double fraction : held)
        cost += problem_.options().storage_cost * groups_[group].size * fraction;
      for (std::size_t term = first_terms_[group]; term < first_terms_[group + 1]; ++term) {
        double missing = 1;
        double paid = 0;
        for (const Source& source : terms_[term].reach->caches) {
          const double part = std::min(missing, held[source.node]);
          paid += part * source.cost;
          if ((missing -= part) <= 0) break;
        }
        cost += terms_[term].rate * (paid + missing * terms_[term].reach->origin_cost);
      }
    }
    return cost;
  }

 private:
  /// Returns what the group's clients pay.
  double collect_bids(std::size_t index, const std::vector<double>& payments) {
    double paid = 0;
    for (std::size_t term = first_terms_[index]; term < first_terms_[index + 1]; ++term) {
      const double payment = payments[term];
      const double rate = terms_[term].rate;
      paid += rate * payment;
      for (const Source& source : terms_[term].reach->caches) {
        if (source.cost >= payment) break;
        by_node_[source.node] += rate * (payment - source.cost);
      }
    }
    const Group& group = groups_[index];
    for (std::uint32_t node = 0; node < by_node_.size(); ++node) {
      if (by_node_[node] == 0) continue;
      const double density = std::exchange(by_node_[node], 0) / group.size - problem_.options().storage_cost;
      const std::size_t pool = problem_.pool_of(node);
      if (density > 0 && group.smallest_object <= problem_.pools()[pool].capacity) {
        bids_[pool].push_back({density, static_cast<std::uint32_t>(index), node});
      }
    }
    return paid;
  }

  /// Returns the profit.
  double fill_knapsack(std::size_t pool) {
    std::vector<Bid>& bids = bids_[pool];
    const auto worse = [](const Bid& a, const Bid& b) {
      return std::tie(a.density, b.group, b.node) < std::tie(b.density, a.group, a.node);
    };
    std::ranges::make_heap(bids, worse);
    double room = problem_.pools()[pool].capacity;
    double profit = 0;
    prices_[pool] = 0;
    while (!bids.empty() && room > 0) {
      std::ranges::pop_heap(bids, worse);
      Bid bid = bids.back();
      bids.pop_back();
      const double size = groups_[bid.group].size;
      const double taken = std::min(size, room);
      room -= taken;
      profit += taken * bid.density;
      bid.fraction = taken / size;
      chosen_[bid.group].push_back(bid);
      if (room <= 0)
        prices_[pool] =
            taken < size ? bid.density : (bid.density + (bids.empty() ? 0 : bids.front().density)) / 2;
    }
    return profit;
  }

  const Problem& problem_;
  std::vector<Group> groups_;
  std::vector<Term> terms_;
  std::vector<std::size_t> first_terms_;
  /// Demand that a profile cannot vouch for counts as served by the cheapest cache.
  double uncertain_cost_ = 0;
  std::vector<std::vector<Bid>> bids_;
  std::vector<double> prices_;
  std::vector<std::vector<Bid>> chosen_;
  /// All zero between uses.
  std::vector<double> by_node_;
};

class VolumeAlgorithm {
 public:
  explicit VolumeAlgorithm(const Problem& problem)
      : subproblem_(problem),
        direction_(terms().size(), 1),
        shortfalls_(terms().size()),
        fractions_(subproblem_.copy_count()) {
    for (const Term& term : terms()) best_payments_.push_back(term.reach->least_cost());
    payments_ = best_payments_;
    result_.bound.lower_bound = subproblem_.solve(payments_);
    result_.bound.relaxed_objective = subproblem_.cost_of(fractions_);
    result_.prices = subproblem_.prices();
  }

  Relaxation& result() { return result_; }

  void step() {
    PlacementBound& bound = result_.bound;
    move_payments();
    const double value = subproblem_.solve(payments_);
    subproblem_.find_shortfalls(payments_, shortfalls_);
    // The means follow the latest solutions at first, and settle as the run goes on.
    const double weight = std::max(0.01, 6 / (20 + static_cast<double>(bound.iterations++)));
    double agreement = 0;
    for (std::size_t term = 0; term < direction_.size(); ++term) {
      agreement += terms()[term].rate * shortfalls_[term] * (payments_[term] - best_payments_[term]);
      direction_[term] += weight * (shortfalls_[term] - direction_[term]);
    }
    subproblem_.blend_into(fractions_, weight);
    for (std::size_t pool = 0; pool < result_.prices.size(); ++pool) {
      result_.prices[pool] += weight * (subproblem_.prices()[pool] - result_.prices[pool]);
    }
    if (value > bound.lower_bound) {
      bound.lower_bound = value;
      best_payments_ = payments_;
      failures_ = 0;
      if (agreement >= 0) boldness_ = std::min(2.0, boldness_ * 1.1);
    } else if (++failures_ % 5 == 0) {
      boldness_ = std::max(1e-4, boldness_ * 0.7);
    }
    if (bound.iterations % 10 == 0)
      bound.relaxed_objective = std::min(bound.relaxed_objective, subproblem_.cost_of(fractions_));
  }

 private:
  const std::vector<Term>& terms() const { return subproblem_.terms(); }

  /// Polyak's step, in the norm that weighs each term by its rate, so that rare objects move as fast as
  /// others.
  void move_payments() {
    double norm = 0;
    for (std::size_t term = 0; term < direction_.size(); ++term) {
      const Reach& reach = *terms()[term].reach;
      const bool blocked =
          best_payments_[term] == (direction_[term] > 0 ? reach.origin_cost : reach.least_cost());
      if (!blocked) norm += terms()[term].rate * direction_[term] * direction_[term];
    }
    const double length =
        boldness_ * (result_.bound.relaxed_objective - result_.bound.lower_bound) / std::max(norm, 1e-12);
    for (std::size_t term = 0; term < direction_.size(); ++term) {
      const Reach& reach = *terms()[term].reach;
      payments_[term] =
          std::clamp(best_payments_[term] + length * direction_[term], reach.least_cost(), reach.origin_cost);
    }
  }

  Subproblem subproblem_;
  std::vector<double> payments_;
  std::vector<double> best_payments_;
  /// Running means of the shortfalls and of the solutions.
  std::vector<double> direction_;
  std::vector<double> shortfalls_;
  std::vector<double> fractions_;
  double boldness_ = 0.1;
  int failures_ = 0;
  Relaxation result_;
};

}  // namespace

Relaxation relax(const Problem& problem, double tolerance, double enough, Watch& watch) {
  VolumeAlgorithm volume(problem);
  PlacementBound& bound = volume.result().bound;
  tolerance = std::max(tolerance, 1e-3);
  const auto is_tight = [&] {
    return bound.lower_bound >= enough ||
           bound.relaxed_objective - bound.lower_bound <= tolerance * bound.relaxed_objective;
  };
  while (!is_tight() && bound.iterations < problem.options().max_iterations &&
         watch.go_on({.stage = "lower bound", .value = bound.lower_bound})) {
    volume.step();
  }
  bound.status = is_tight() ? Status::converged : watch.stopped() ? watch.status() : Status::iteration_limit;
  return std::move(volume.result());
}

}  // namespace cachenet::placement
