#pragma once

#include <cachenet/place.hpp>

#include "solvers/allocation/question.hpp"
#include "solvers/allocation/supervisor.hpp"

namespace cachenet::allocation {

/// What the best pinning of objects could reach with all the storage that the budget can buy.
PlacementBound bound_by_placement(const Question& question, Supervisor& supervisor, double budget);

}  // namespace cachenet::allocation
