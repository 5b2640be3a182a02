#pragma once

#include <cachenet/scenario.hpp>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>

// The interfaces that the simulator's own policies implement, and that yours can. Each replication makes its
// own policy objects and calls them from one thread.

namespace cachenet {

/// What a policy is made from. The scenario and the capacities outlive it.
struct PolicyContext {
  const Scenario& scenario;
  /// In node order; 0 where a node has no cache.
  std::span<const double> capacities;
  /// Differs for each policy object.
  std::uint64_t seed;
};

/// Stands for a stored object until it leaves. Slots count from 0 and are reused, so they can index a vector.
using Slot = std::uint32_t;

/// The order in which one cache evicts. The cache itself finds objects and keeps within its capacity.
class ReplacementPolicy {
 public:
  virtual ~ReplacementPolicy() = default;

  /// Told of every request, before it hits or misses.
  virtual void requested(ObjectId /*object*/, double /*size*/) {}
  virtual void hit(Slot slot) = 0;
  /// May refuse an object that admission has chosen; `must_evict` says whether there is no room for it.
  virtual bool accepts(ObjectId /*object*/, bool /*must_evict*/) { return true; }
  virtual void stored(Slot slot, ObjectId object) = 0;
  /// Chooses a stored object and forgets it. Never called on an empty cache.
  virtual Slot evict() = 0;
  /// Forgets an object that leaves for another reason, as when it moves down.
  virtual void erased(Slot slot) = 0;
};

/// An object that passes a cache on its way back to the client.
struct Offer {
  ObjectId object = 0;
  NodeId client = 0;
  /// The nodes whose caches missed the request, the one nearest the client first.
  std::span<const NodeId> caches{};
  /// Which of them is offered the object. Offers come from the last to the first.
  std::size_t position = 0;
  /// From the request leaving this cache to the object reaching it.
  double latency_ms = 0;

  NodeId node() const { return caches[position]; }
};

/// Which caches of a network keep a copy.
class AdmissionPolicy {
 public:
  virtual ~AdmissionPolicy() = default;
  virtual bool admits(const Offer& offer) = 0;
  /// Whether the cache that served an object drops it once another has stored it.
  virtual bool moves_copies() const { return false; }
};

/// A request as it enters the network.
struct Query {
  ObjectId object = 0;
  /// Within its traffic class, from 1.
  std::uint64_t rank = 1;
  NodeId client = 0;
  /// A position in Network::origins().
  std::size_t origin = 0;
};

class CacheContents {
 public:
  virtual ~CacheContents() = default;
  /// Looks without counting as a request.
  virtual bool holds(NodeId node, ObjectId object) const = 0;
};

/// A request follows the route to `via`, if set, and from there the route to its origin, until it hits.
struct Itinerary {
  std::optional<NodeId> via{};
  /// Whether the caches on the way are asked too, or only the one at `via`.
  bool asks_on_the_way = true;
  /// Other caches that hold the object and send it as well. Must stay valid until the next plan.
  std::span<const NodeId> also_answering{};
};

/// Where the requests of a network go.
class ForwardingPolicy {
 public:
  virtual ~ForwardingPolicy() = default;
  virtual Itinerary plan(const Query& query, const CacheContents& contents) = 0;
};

/// Each that is set takes the place of the scenario's policy. They may be called from several threads at
/// once.
struct CustomPolicies {
  std::function<std::unique_ptr<ReplacementPolicy>(const PolicyContext&, NodeId)> replacement{};
  std::function<std::unique_ptr<AdmissionPolicy>(const PolicyContext&)> admission{};
  std::function<std::unique_ptr<ForwardingPolicy>(const PolicyContext&)> forwarding{};
};

}  // namespace cachenet
