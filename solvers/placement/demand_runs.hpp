#pragma once

#include <cachenet/scenario.hpp>

#include <cstdint>
#include <vector>

namespace cachenet::placement {

struct ClientShare {
  NodeId node = 0;
  double share = 0;

  auto operator<=>(const ClientShare&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// Who asks for an object and where it lives. Objects of one profile differ only in rate and size.
struct Profile {
  std::size_t traffic_class = 0;
  /// A position in Network::origins().
  std::size_t origin = 0;
  /// The shares sum to 1.
  std::vector<ClientShare> clients{};
  /// Below 1 where the profile is a mean over objects: each of them has at least this share of the mean
  /// demand at every client.
  double certainty = 1;
};

/// Objects of one profile and size, `stride` apart in number, whose rates differ by about 1% at most.
struct Run {
  std::size_t profile = 0;
  ObjectId first = 0;
  std::uint64_t stride = 1;
  std::uint64_t count = 1;
  /// Of each object.
  double size = 1;
  /// Shares of all requests: of the whole run, and of its first and last objects.
  double rate = 0;
  double first_rate = 0;
  double last_rate = 0;
  /// How many of the first objects can be worth storing. Enough better ones exist to crowd out the rest.
  std::uint64_t candidates = 0;
};

/// A workload in a form whose length grows only with the logarithm of a Zipf catalogue.
struct DemandRuns {
  std::vector<Profile> profiles;
  /// By traffic class. Objects that nobody asks for are left out.
  std::vector<Run> runs;
};

/// `storage` is the total over all nodes. With regions, the first `exact_objects` have profiles of their own.
DemandRuns demand_runs(const Scenario& scenario, double storage, std::uint64_t exact_objects);

}  // namespace cachenet::placement
