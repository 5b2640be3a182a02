#pragma once

#include "solvers/placement/problem.hpp"

#include <vector>

namespace cachenet::placement {

/// Objects of one profile and one density (rate per size), which the relaxation places alike.
struct Group {
  std::size_t profile = 0;
  /// Sums over the objects.
  double rate = 0;
  double size = 0;
  /// A pool with less capacity can hold none of them.
  double smallest_object = 0;
};

/// A few groups whose optimum is never above that of the objects themselves.
///
/// At fixed storage prices, an object's least cost is a minimum of functions that are linear in its rate and
/// size, and so concave. Splitting it between the densities on either side of its own, with rate and size
/// kept in sum, therefore never raises that cost.
std::vector<Group> group_by_density(const Problem& problem);

}  // namespace cachenet::placement
