#pragma once

#include <cachenet/optimize.hpp>

namespace cachenet::allocation {

/// An objective as an affine function of the metrics.
struct Goal {
  Goal(const Network& network, const OptimizeOptions& options);
  double of(const Metrics& metrics) const;

  Metrics weights{};
  double offset = 0;
};

/// Throws InputError for an option that breaks a rule. The limits on nodes are checked by NodeLimits.
void check_options(const Scenario& scenario, const OptimizeOptions& options);

}  // namespace cachenet::allocation
