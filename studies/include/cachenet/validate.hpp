#pragma once

#include <cachenet/evaluate.hpp>
#include <cachenet/optimize.hpp>
#include <cachenet/place.hpp>
#include <cachenet/simulate.hpp>

#include <optional>
#include <string>
#include <vector>

namespace cachenet {

struct ValidateOptions {
  ModelOptions model{};
  SimulateOptions simulate{};
};

/// A model's figures beside a simulation's, for the same capacities.
struct Validation {
  Evaluation predicted{};
  Simulation simulated{};
  /// `converged` if both are, otherwise that of the first which is not.
  Status status = Status::not_run;
  /// Those of both.
  std::vector<std::string> notes{};

  bool converged() const { return status == Status::converged; }
};

/// predicted / simulated - 1; absent where only `simulated` is 0.
std::optional<double> relative_error(double predicted, double simulated);

/// Runs `evaluate` and `simulate`, and throws what they throw.
Validation validate(const Scenario& scenario, const ValidateOptions& options = {},
                    const ProgressCallback& progress = {});

struct SimulatedBaseline {
  Split split = Split::even;
  Simulation simulated{};
  double objective_value = 0;
  /// As Baseline::gain, between the two simulations.
  double gain = 0;
};

struct AllocationValidation : Validation {
  /// The simulation's.
  double objective_value = 0;
  /// In the order of Allocation::baselines; fewer if the run was cancelled.
  std::vector<SimulatedBaseline> baselines{};
};

/// Simulates what `optimize` returned for `scenario` and `optimize_options`, and each of its baselines on the
/// same requests.
AllocationValidation validate(const Scenario& scenario, const Allocation& allocation,
                              const OptimizeOptions& optimize_options, const SimulateOptions& options = {},
                              const ProgressCallback& progress = {});

/// Simulates what `place` returned for `scenario` and `place_options`: with its capacities and its
/// forwarding, and with caches that fill as SimulateOptions::placement says.
Simulation simulate(const Scenario& scenario, const Placement& placement, const PlaceOptions& place_options,
                    const SimulateOptions& options = {}, const ProgressCallback& progress = {});

}  // namespace cachenet
