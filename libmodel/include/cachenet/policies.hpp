#pragma once

#include <cachenet/choices.hpp>

#include <cstddef>
#include <optional>

namespace cachenet {

/// Which object a full cache evicts. `two_lru` stores an object only if its name is in an LRU list of
/// recently requested names, which is as long as the cache.
enum class Replacement { lru, fifo, random, lfu, two_lru };
inline ChoiceNames choice_names(Replacement /*tag*/) { return {"lru", "fifo", "random", "lfu", "2-lru"}; }

/// Which caches keep a copy of an object on its way back to the client.
enum class Admission {
  lce,          ///< all of them
  lcd,          ///< the first one downstream of where it was found
  mcd,          ///< as lcd, and the cache where it was found drops it
  fixed,        ///< each independently, with Policies::probability
  probcache,    ///< likelier nearer the client (Psaras et al. 2012)
  betweenness,  ///< the most central one (Chai et al. 2012)
  edge,         ///< the client's own node
  lac,          ///< likelier the longer it took to fetch (Carofiglio et al. 2015)
};
inline ChoiceNames choice_names(Admission /*tag*/) {
  return {"lce", "lcd", "mcd", "fixed", "probcache", "betweenness", "edge", "lac"};
}

/// Where a request goes.
enum class Forwarding {
  shortest,  ///< along the route to the origin
  nearest,   ///< to the nearest copy; a cache wins over an origin that is equally far
  flood,     ///< Rossini's NRR': every copy within the radius answers with the object
  probe,     ///< Rossini's NRR'': asks within the radius, then fetches the nearest copy
  hash,      ///< rank i to node i mod n of the n that have a cache, and from there to the origin
};
inline ChoiceNames choice_names(Forwarding /*tag*/) {
  return {"shortest", "nearest", "flood", "probe", "hash"};
}

/// Of all latencies that a node has seen, except `admitted_mean`: of those whose objects it chose to store.
enum class LatencySummary { mean, median, maximum, admitted_mean };
inline ChoiceNames choice_names(LatencySummary /*tag*/) {
  return {"mean", "median", "maximum", "admitted-mean"};
}

/// Admission with probability min(1, latency^beta / summary(earlier latencies)^gamma).
struct LatencyAware {
  double beta = 3;
  double gamma = 3;
  LatencySummary summary = LatencySummary::mean;
};

struct Policies {
  Replacement replacement = Replacement::lru;
  Admission admission = Admission::lce;
  Forwarding forwarding = Forwarding::shortest;
  /// Needed by Admission::fixed, and refused with any other.
  std::optional<double> probability{};
  /// In hops. Needed by Forwarding::flood and Forwarding::probe, and refused with any other.
  std::optional<std::size_t> radius{};
  /// ProbCache's target time window.
  double probcache_window = 10;
  LatencyAware lac{};
};

}  // namespace cachenet
