#pragma once

#include "paper.hpp"

namespace papers {

/// Figure 4: MCPC against the optimum.
void compare_with_optimum(Paper& paper);
/// Figures 5 to 8: MCPC against caching policies, in simulation.
void compare_with_policies(Paper& paper);

}  // namespace papers
