#pragma once

#include "solvers/allocation/problem.hpp"

namespace cachenet::allocation {

/// Where a descent begins, and the bounds that it keeps.
struct Start {
  Point weights;
  Box box;
};

/// One for each set of free variables that can take the budget, with the others held at their minimum.
std::vector<Start> subset_starts(const Problem& problem);

/// Up to `count` starts that use the caches where good allocations tend to, the likeliest first.
std::vector<Start> pattern_starts(const Problem& problem, std::size_t count);

}  // namespace cachenet::allocation
