#pragma once

#include <cachenet/network.hpp>
#include <cachenet/popularity.hpp>
#include <cachenet/trace.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace cachenet {

/// Regional popularity: every region follows the same Zipf law, over a ranking of its own.
///
/// The ranks are cut into blocks that each end `spread` times further out than they start, and region r of n
/// rotates every block by r / n of its length. So an object's ranks in two regions differ by a factor of
/// about `spread` at most.
struct Regions {
  /// The client nodes, in node order, are cut into this many regions; if absent, each is its own.
  std::optional<std::size_t> count{};
  /// 1 for one ranking everywhere, otherwise at least 1.1.
  double spread = 1;
};

/// Steady demand for one catalogue. No object belongs to two classes.
struct TrafficClass {
  Popularity popularity{};
  /// Garetto's z, for each object at each client node: 1 is Poisson.
  double burstiness = 1;
  std::string name{};
  /// Of all requests, relative to the other classes.
  double share = 1;
  /// The network's clients if absent.
  std::optional<Clients> clients{};
  /// In bytes, for every object of a catalogue without sizes of its own.
  std::optional<double> object_size{};
  Regions regions{};

  bool has_sizes() const;
  /// In bytes where objects have sizes, otherwise 1.
  double size_of(ObjectId object) const;
};

/// The requests that a network receives: steady traffic classes, or a trace.
class Workload {
 public:
  Workload() : Workload(Popularity()) {}
  Workload(Popularity popularity, double burstiness = 1);
  /// Throws InputError if a class breaks a rule, or if only some have sizes.
  Workload(std::vector<TrafficClass> classes);
  Workload(std::shared_ptr<const Trace> trace);

  /// With shares that sum to 1. Empty for a trace.
  const std::vector<TrafficClass>& classes() const { return classes_; }
  /// Null for steady traffic.
  const std::shared_ptr<const Trace>& trace() const { return trace_; }

  /// Whether capacities and budgets count bytes, not objects.
  bool has_sizes() const;
  std::uint64_t objects() const;

 private:
  std::vector<TrafficClass> classes_;
  std::shared_ptr<const Trace> trace_;
};

}  // namespace cachenet
