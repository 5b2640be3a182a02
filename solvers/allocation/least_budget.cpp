#include "solvers/allocation/least_budget.hpp"

#include <cachenet/error.hpp>
#include <cachenet/limits.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cachenet::allocation {
namespace {

/// The budget is found to within one step, or this share of itself if that is more.
constexpr double final_resolution = 1e-7;
constexpr double rough_resolution = 1e-3;
/// A full search at every budget that is tried is affordable where one takes less than this nominal time.
constexpr double quick_search_seconds = 0.25;

/// The spacing of the amounts that allocations can cost.
double spending_unit(const Problem& problem) {
  if (!problem.integer) return 0;
  long long unit = 0;
  for (const std::size_t i : problem.box.free_variables()) {
    const double cost = problem.cost[i];
    if (cost != std::floor(cost) || cost > limits::storage)
      return 1e-3 * *std::ranges::min_element(problem.cost);
    unit = std::gcd(unit, std::llround(cost));
  }
  return static_cast<double>(unit);
}

class BudgetSearch {
 public:
  BudgetSearch(Question& question, Planner& planner, const Supervisor& supervisor)
      : question_(question), planner_(planner), supervisor_(supervisor), target_(*question.options().target) {
    const Problem& problem = question.view(question.main_view()).problem;
    least_ = problem.spent(problem.box.lower);
    most_ = std::max(least_, std::min(problem.spent(problem.box.upper), limits::storage));
    Problem by_node = problem;
    if (question.options().per != problem.per) {
      for (std::size_t i = 0; i < problem.size(); ++i)
        by_node.cost[i] /= static_cast<double>(question.network().level_sizes()[i]);
    }
    unit_ = spending_unit(by_node);
    typical_ = std::sqrt(std::max(least_, *std::ranges::min_element(by_node.cost)) * most_);
  }

  Outcome run(PerNode<double> start) {
    Outcome cheapest = reported(least_, Search::local, {});
    if (meets(cheapest)) return cheapest;
    const Outcome dearest = reported(most_, question_.hashes() ? Search::global : Search::local, {});
    if (!meets(dearest)) {
      throw InputError(
          "optimize.target",
          fmt::format("is {}, but no budget brings the objective below {:.9g}", target_, dearest.best.value));
    }
    // Descents find the budget for one choice of caches; a full search at that budget may find a better
    // choice.
    const Search search = question_.options().search;
    const auto relax = [&](double budget) { return planner_.relax(budget, start); };
    double guess = typical_;
    double seconds = 0;
    for (int round = 0; round < 4; ++round) {
      const double before = guess;
      guess = narrow(guess, dearest, rough_resolution, relax).spent;
      if (round > 0 && guess > before * (1 - 3 * rough_resolution)) break;
      const Outcome full = planner_.solve(on_grid(guess), search, start);
      start = full.capacity;
      seconds = full.seconds;
    }
    const Search each = seconds < quick_search_seconds ? search : Search::local;
    return narrow(guess, dearest, final_resolution,
                  [&](double budget) { return reported(budget, each, start); });
  }

 private:
  bool meets(const Outcome& outcome) const { return is_no_worse(outcome.best.value, target_); }

  Outcome reported(double budget, Search search, const PerNode<double>& start) {
    Outcome outcome = planner_.solve(budget, search, start);
    outcome.best.value = question_.goal().of(question_.report(outcome.capacity));
    return outcome;
  }

  double on_grid(double budget) const {
    return std::min(most_, unit_ > 0 ? least_ + std::ceil((budget - least_) / unit_) * unit_ : budget);
  }

  /// Newton's method in the logarithm of the budget, inside a bracket. Its steps get a growing least length
  /// while they fall on one side, since whole numbers make the objective a staircase.
  Outcome narrow(double budget, Outcome enough, double resolution,
                 const std::function<Outcome(double)>& probe) const {
    double too_little = least_;
    double stride = 0;
    bool last_met = false;
    for (int count = 0; count < 200; ++count) {
      const double width = std::max(unit_, (supervisor_.stopped() ? 1e-2 : resolution) * enough.spent);
      if (enough.spent - too_little <= width * (1 + 1e-9)) break;
      // In the last step the two bounds can cross.
      budget = std::min(std::max(on_grid(budget), too_little + std::max(unit_, resolution * too_little)),
                        enough.spent - width);
      Outcome tried = probe(budget);
      const bool met = meets(tried);
      stride = met == last_met && count > 0 ? 2 * stride : std::max(unit_, resolution * budget);
      last_met = met;
      const double elasticity = tried.best.price * budget;
      double next = budget;
      if (elasticity > 0) next *= std::exp(std::clamp((tried.best.value - target_) / elasticity, -3.0, 3.0));
      if (met) {
        enough = std::move(tried);
        next = std::min(next, budget - stride);
      } else {
        too_little = budget;
        next = std::max(next, budget + stride);
      }
      const bool slow = count >= 8 && count % 2 == 0;
      budget = slow || next <= too_little || next >= enough.spent ? middle(too_little, enough.spent) : next;
    }
    return enough;
  }

  static double middle(double low, double high) { return std::sqrt(std::max(low, high / 64) * high); }

  Question& question_;
  Planner& planner_;
  const Supervisor& supervisor_;
  double target_;
  double least_ = 0;
  double most_ = 0;
  double unit_ = 0;
  double typical_ = 0;
};

}  // namespace

Outcome least_budget(Question& question, Planner& planner, const Supervisor& supervisor,
                     const PerNode<double>& warm_start) {
  return BudgetSearch(question, planner, supervisor).run(warm_start);
}

}  // namespace cachenet::allocation
