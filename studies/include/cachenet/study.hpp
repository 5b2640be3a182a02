#pragma once

#include <cachenet/evaluate.hpp>
#include <cachenet/optimize.hpp>
#include <cachenet/place.hpp>
#include <cachenet/scenario.hpp>
#include <cachenet/simulate.hpp>
#include <cachenet/simulate_timed.hpp>

#include <string>
#include <vector>

namespace cachenet {

/// A scenario with the options for each question that can be asked of it: all that a scenario file holds.
struct Study {
  Scenario scenario{};
  /// For `evaluate` and `validate`. A file's [model] table sets `optimize.model` too.
  ModelOptions model{};
  OptimizeOptions optimize{};
  SimulateOptions simulate{};
  TimedOptions timed{};
  PlaceOptions place{};
  /// What was merged, skipped or assumed in reading the scenario and the files that it names.
  std::vector<std::string> notes{};
};

}  // namespace cachenet
