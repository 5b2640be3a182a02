#include "solvers/allocation/bound.hpp"

#include <cachenet/limits.hpp>

#include <algorithm>
#include <cmath>

namespace cachenet::allocation {

PlacementBound bound_by_placement(const Question& question, Supervisor& supervisor, double budget) {
  const OptimizeOptions& options = question.options();
  const double least_cost = std::ranges::min(question.limits(), {}, &NodeLimit::unit_cost).unit_cost;
  const PlaceOptions placing{
      .objective = parse_choice<PlacementObjective>(name_of(options.objective), "optimize.objective"),
      .budget = std::min(std::ceil(budget / least_cost), limits::storage)};
  supervisor.announce({.stage = "placement bound"});
  PlacementBound bound = placement_bound(question.scenario(), placing, [&](const Progress& /*progress*/) {
    supervisor.poll();
    return !supervisor.stopped();
  });
  const auto is_limited = [&](const NodeLimit& limit) {
    return limit.least > 0 || limit.most < infinity || limit.step > 1 || limit.unit_cost > least_cost;
  };
  if (std::ranges::any_of(question.limits(), is_limited)) {
    bound.notes.emplace_back(
        "the placement bound ignores the limits on nodes and buys all storage at the least unit cost, so it "
        "may be loose");
  }
  return bound;
}

}  // namespace cachenet::allocation
