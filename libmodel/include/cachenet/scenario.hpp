#pragma once

#include <cachenet/network.hpp>
#include <cachenet/node_values.hpp>
#include <cachenet/policies.hpp>
#include <cachenet/workload.hpp>

namespace cachenet {

/// What models, solvers and the simulator all work on.
struct Scenario {
  Network network{};
  Workload workload{};
  /// In objects, or in bytes where the workload has sizes. A node without a value has no cache.
  NodeValues capacity{};
  Policies policies{};
};

}  // namespace cachenet
