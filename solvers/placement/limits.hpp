#pragma once

/// What placement holds in memory, each a few gigabytes at most.
namespace cachenet::placement::most {

/// Client nodes times the caches that each can reach, or times the origins.
inline constexpr double client_pairs = 1e8;
/// Nodes times objects or groups of objects whose demand differs in more than its rate.
inline constexpr double node_groups = 2.5e8;
/// Objects that could be stored, and copies of them.
inline constexpr double objects = 2e7;
inline constexpr double copies = 1e8;
/// Nonzero coefficients of the integer program.
inline constexpr double coefficients = 5e6;

}  // namespace cachenet::placement::most
