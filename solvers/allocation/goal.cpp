#include "solvers/allocation/goal.hpp"

#include <cachenet/error.hpp>
#include <cachenet/limits.hpp>

#include "libmodel/values/checks.hpp"

namespace cachenet {
namespace allocation {
namespace {

constexpr double default_weight = 0.5;
constexpr double effort_limit = 1e4;

void check_question(const OptimizeOptions& options) {
  if (options.budget && options.target) {
    throw InputError("optimize.target", "asks for the least budget, so it cannot be given with a budget");
  }
  if (options.target) return require_at_least("optimize.target", *options.target, 0);
  if (!options.budget) throw InputError("optimize.budget", "is missing; give a budget or a target");
  require_at_least("optimize.budget", *options.budget, 0);
  require_within_limit("optimize.budget", *options.budget, limits::storage);
  if (options.integer && options.unit_cost.empty()) require_whole("optimize.budget", *options.budget);
}

void check_fractional(const OptimizeOptions& options) {
  if (!options.step.empty()) throw InputError("optimize.step", "needs integer = true");
  if (options.search == Search::exhaustive) {
    throw InputError("optimize.search", "\"exhaustive\" needs integer = true");
  }
  if (options.model.lru == LruApproximation::dan_towsley) {
    throw InputError("optimize.integer", "must be true, since Dan-Towsley has whole-number sizes only");
  }
}

}  // namespace

Goal::Goal(const Network& network, const OptimizeOptions& options) {
  switch (options.objective) {
    case Objective::hops:
      weights.mean_hops = 1;
      break;
    case Objective::delay:
      weights.mean_delay_ms = 1;
      break;
    case Objective::origin_load:
      weights.origin_load = 1;
      break;
    case Objective::origin_bytes:
      weights.origin_byte_load = 1;
      break;
    case Objective::miss_ratio:
      weights.miss_ratio = 1;
      break;
    case Objective::weighted:
      weights.miss_ratio = options.weight.value_or(default_weight);
      weights.mean_hops = (1 - weights.miss_ratio) / static_cast<double>(network.level_count());
      offset = -weights.mean_hops;
      break;
  }
}

double Goal::of(const Metrics& metrics) const {
  return weights.mean_hops * metrics.mean_hops + offset + weights.mean_delay_ms * metrics.mean_delay_ms +
         weights.origin_load * metrics.origin_load + weights.origin_byte_load * metrics.origin_byte_load +
         weights.miss_ratio * metrics.miss_ratio;
}

void check_options(const Scenario& scenario, const OptimizeOptions& options) {
  check_question(options);
  const bool is_share = options.objective != Objective::hops && options.objective != Objective::delay;
  if (options.target && is_share) require_between("optimize.target", *options.target, 0, 1);
  if (options.weight) {
    require_between("optimize.weight", *options.weight, 0, 1);
    if (options.objective != Objective::weighted) {
      throw InputError("optimize.weight", "applies only to objective = \"weighted\"");
    }
  }
  if (options.objective == Objective::origin_bytes && !scenario.workload.has_sizes()) {
    throw InputError("optimize.objective",
                     "\"origin_bytes\" needs objects with sizes; without them, use \"origin_load\"");
  }
  if (options.placement_bound && options.objective != Objective::hops &&
      options.objective != Objective::delay && options.objective != Objective::origin_load) {
    throw UnsupportedError("optimize.placement_bound",
                           "covers only the objectives hops, delay and origin_load");
  }
  if (!options.integer) check_fractional(options);
  require_positive("optimize.effort", options.effort);
  require_within_limit("optimize.effort", options.effort, effort_limit);
  if (options.time_limit) require_positive("optimize.time_limit", *options.time_limit);
}

}  // namespace allocation

double objective_value(const Metrics& metrics, const Network& network, const OptimizeOptions& options) {
  return allocation::Goal(network, options).of(metrics);
}

}  // namespace cachenet
