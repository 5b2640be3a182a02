// bench_placement [MAP]: how near the placement methods come to the lower bound, and how long they take.
// MAP is for the large cases: Rocketfuel's Sprint (1239.latencies.intra), or else a generated map of its
// size.

#include <cachenet/generators.hpp>
#include <cachenet/place.hpp>
#include <cachenet/topology_file.hpp>

#include "examples/paper_mcpc/instance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

using namespace cachenet;

namespace {

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

Placement mcpc(const Scenario& scenario) {
  return place(scenario, {.method = PlacementMethod::mcpc, .max_iterations = 0});
}

bool run_small_cases() {
  constexpr std::uint64_t cases = 7;
  fmt::print(
      "100 objects, capacities 0 to 5, {} scale-free maps of each size; objective over the lower bound\n",
      cases);
  fmt::print("{:>6} {:>15} {:>14} {:>12} {:>12}\n", "nodes", "default median", "default worst", "MCPC median",
             "seconds each");
  bool met = true;
  for (const std::size_t nodes : {80, 160, 240, 320, 400}) {
    std::vector<double> ours;
    std::vector<double> theirs;
    double seconds = 0;
    for (std::uint64_t seed = 1; seed <= cases; ++seed) {
      const Scenario scenario =
          papers::small_placement_case(scale_free_topology({.nodes = nodes, .seed = seed}), seed);
      const double start = cpu_seconds();
      const Placement placement = place(scenario);
      seconds += cpu_seconds() - start;
      ours.push_back(placement.objective_value / placement.lower_bound);
      theirs.push_back(mcpc(scenario).objective_value / placement.lower_bound);
      met = met && ours.back() <= theirs.back();
    }
    fmt::print("{:>6} {:>15.4f} {:>14.4f} {:>12.4f} {:>12.2f}\n", nodes, median(ours), std::ranges::max(ours),
               median(theirs), seconds / cases);
    met = met && median(ours) <= 1.01;
  }
  return met;
}

bool run_large_cases(const Topology& map) {
  fmt::print("\n300,000 objects (Zipf 0.8) on {} nodes, all with clients\n", map.node_count());
  fmt::print("{:>9} {:>10} {:>10} {:>8} {:>8} {:>8}\n", "capacity", "copies", "mean hops", "default", "MCPC",
             "seconds");
  bool met = true;
  for (const double capacity : {10, 100, 1000, 10'000}) {
    const Scenario scenario{Network(map, {.clients = Clients::all()}), Popularity::zipf(300'000, 0.8),
                            capacity};
    const double start = cpu_seconds();
    const Placement placement = place(scenario);
    const double seconds = cpu_seconds() - start;
    fmt::print("{:>9} {:>10} {:>10.4f} {:>8.4f} {:>8.4f} {:>8.2f}\n", capacity, placement.stored,
               placement.mean_hops, placement.objective_value / placement.lower_bound,
               mcpc(scenario).objective_value / placement.lower_bound, seconds);
    met = met && seconds < 60;
  }
  return met;
}

void run_bounds() {
  fmt::print(
      "\nThe bound alone: a ternary tree of 121 nodes, Zipf 1, a budget of a tenth of the catalogue\n");
  fmt::print("{:>9} {:>10} {:>14} {:>8}\n", "objects", "mean hops", "could rise by", "seconds");
  for (const double objects : {1e3, 1e6, 1e12}) {
    const double start = cpu_seconds();
    const PlacementBound bound =
        placement_bound({Topology::tree(3, 5), Popularity::zipf(static_cast<std::uint64_t>(objects), 1)},
                        {.budget = objects / 10});
    fmt::print("{:>9.0e} {:>10.4f} {:>13.2f}% {:>8.2f}\n", objects, bound.lower_bound,
               100 * (bound.relaxed_objective / bound.lower_bound - 1), cpu_seconds() - start);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const Topology map = argc > 1 ? largest_component(read_topology(argv[1]))
                                : scale_free_topology({.nodes = 315, .links_per_node = 3});
  const bool small_met = run_small_cases();
  const bool large_met = run_large_cases(map);
  run_bounds();
  return small_met && large_met ? 0 : 1;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
