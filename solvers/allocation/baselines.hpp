#pragma once

#include "solvers/allocation/question.hpp"
#include "solvers/allocation/supervisor.hpp"

namespace cachenet::allocation {

/// Every rule of thumb, evaluated; their gains are not set. Only the even and edge-only splits are left where
/// the run is cancelled, or a quarter of its time limit has passed.
std::vector<Baseline> evaluate_baselines(Question& question, Supervisor& supervisor, double budget);

}  // namespace cachenet::allocation
