#pragma once

#include <cachenet/choices.hpp>

#include <functional>
#include <optional>
#include <string_view>

namespace cachenet {

/// How a computation ended. Except with `not_run`, the result is the best one reached.
enum class Status { not_run, converged, iteration_limit, time_limit, stalled, cancelled };
inline ChoiceNames choice_names(Status /*tag*/) {
  return {"not-run", "converged", "iteration-limit", "time-limit", "stalled", "cancelled"};
}

struct Progress {
  std::string_view stage{};
  /// The share of this stage that is done, where it is known.
  std::optional<double> fraction{};
  /// The best objective or the latest estimate.
  std::optional<double> value{};
};

/// Called often during long work, by one thread at a time. Return false to cancel.
using ProgressCallback = std::function<bool(const Progress&)>;

}  // namespace cachenet
