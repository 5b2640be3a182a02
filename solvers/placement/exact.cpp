#include "solvers/placement/exact.hpp"

#include "libmodel/values/checks.hpp"
#include "solvers/placement/limits.hpp"
#include "solvers/placement/local_search.hpp"

#include <algorithm>
#include <map>

namespace cachenet::placement {

ExactProgram::ExactProgram(const Problem& problem, std::span<const Item> items)
    : problem_(problem), base_cost_(problem.uncached_cost()), scale_(1e5 / std::max(base_cost_, 1e-100)) {
  for (std::size_t pool = 0; pool < problem.pools().size(); ++pool) add_row(-1);
  for (std::size_t index = 0; index < items.size(); ++index) add_item(index, items[index]);
}

int ExactProgram::add_row(double least_sum) {
  program_.least_sums.push_back(least_sum);
  return static_cast<int>(program_.least_sums.size() - 1);
}

void ExactProgram::add_item(std::size_t index, const Item& item) {
  std::map<NodeId, IntegerProgram::Column> copy_columns;
  const Profile& profile = problem_.profiles()[item.profile];
  for (const ClientShare& client : profile.clients) {
    const auto& [caches, origin_cost] = problem_.reach(profile.origin, client.node);
    for (auto source = caches.begin(); source != caches.end() && source->cost < origin_cost;) {
      const int row = add_row(source == caches.begin() ? 1 : 0);
      if (source != caches.begin()) program_.columns.back().entries.emplace_back(row, -1);
      const double distance = source->cost;
      for (; source != caches.end() && source->cost == distance; ++source, ++coefficients_) {
        copy_columns[source->node].entries.emplace_back(row, 1);
      }
      const double cost =
          item.rate * client.share * ((source == caches.end() ? origin_cost : source->cost) - distance);
      base_cost_ -= cost;
      program_.columns.push_back({.cost = scale_ * cost, .entries = {{row, 1}}});
      coefficients_ += 2;
    }
    require_within_limit("place.method", coefficients_, most::coefficients,
                         "the number of coefficients of the exact program");
  }
  for (auto& [node, column] : copy_columns) {
    const std::size_t pool = problem_.pool_of(node);
    const double capacity = problem_.pools()[pool].capacity;
    if (item.size > capacity) continue;
    column.cost = scale_ * std::min(problem_.options().storage_cost * item.size, problem_.uncached_cost());
    column.whole = true;
    column.entries.insert(column.entries.begin(), {static_cast<int>(pool), -item.size / capacity});
    copies_.push_back({index, node, program_.columns.size()});
    program_.columns.push_back(std::move(column));
  }
}

ExactProgram::Outcome ExactProgram::improve(Layout& best, Watch& watch) const {
  const double objective = best.objective();
  if (copies_.empty()) return {Status::converged, objective};
  const double gap = objective * std::max(problem_.options().tolerance / 4, 1e-10);
  const IntegerSolution solution =
      solve_with_cbc(program_, scale_ * (objective - gap - base_cost_), scale_ * gap, watch);
  if (!solution.values.empty()) {
    Copies copies(best.items().size());
    for (const Copy& copy : copies_) {
      if (solution.values[copy.column] > 0.5) copies[copy.item].push_back(copy.node);
    }
    Layout found(problem_, best.items(), best.assessor(), copies);
    make_feasible(found);  // Cbc may overfill a pool within its tolerance
    if (found.objective() < objective) best = std::move(found);
  }
  return {solution.status, solution.lower_bound ? base_cost_ + *solution.lower_bound / scale_ : 0,
          solution.iterations};
}

}  // namespace cachenet::placement
