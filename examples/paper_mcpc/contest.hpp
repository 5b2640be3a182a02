#pragma once

#include <cachenet/network.hpp>

#include <array>
#include <cstdint>

namespace papers {

enum Strategy { mcpc, hash_routing, cl4m, probcache, lcd, strategy_count };
inline constexpr std::array<const char*, strategy_count> strategy_names{"MCPC", "hash routing", "CL4M",
                                                                        "ProbCache", "LCD"};

struct Conditions {
  /// There are three times as many requests: a third to learn from or warm up on, and the rest measured.
  std::uint64_t objects = 300'000;
  /// All caches together, over the catalogue.
  double cache_ratio = 0.01;
  double zipf = 0.8;
  double burstiness = 1;
};

struct Score {
  /// There and back.
  double latency_ms = 0;
  /// Of all requests, and the mean of the caches' own.
  double hit_ratio = 0;
  double node_hit_ratio = 0;
  /// The share of the caches with any hit.
  double caches_used = 0;
};
using Scores = std::array<Score, strategy_count>;

/// Runs each strategy on the same requests. The leaves are the clients, and the other nodes share the
/// storage.
Scores hold_contest(const cachenet::Network& network, const Conditions& conditions);

/// No placement on that storage has a lower latency under stationary traffic.
double least_latency_ms(const cachenet::Network& network, const Conditions& conditions);

}  // namespace papers
