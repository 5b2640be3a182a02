#pragma once

#include "solvers/allocation/planner.hpp"

namespace cachenet::allocation {

/// The allocation of the least budget whose reported objective is at most the options' target. Throws
/// InputError if no budget meets it.
Outcome least_budget(Question& question, Planner& planner, const Supervisor& supervisor,
                     const PerNode<double>& warm_start);

}  // namespace cachenet::allocation
