// Rossini and Rossi's large scenario: 1e8 objects and 63 caches of 1e5. Prints the time and the peak memory.
// Usage: bench_simulator_large [MILLIONS OF REQUESTS]; the default is the paper's 1000.

#include <cachenet/simulate.hpp>

#include <fmt/core.h>
#include <sys/resource.h>

#include <cstdlib>
#include <ctime>

int main(int argc, char** argv) {
  using namespace cachenet;
  const long millions = argc > 1 ? std::strtol(argv[1], nullptr, 10) : 1000;
  if (argc > 2 || millions < 1 || millions > 1'000'000) {
    fmt::print(stderr, "usage: bench_simulator_large [MILLIONS OF REQUESTS]\n");
    return 2;
  }
  const Scenario scenario{Network(Topology::tree(2, 6)), Popularity::zipf(100'000'000, 1), 100'000};
  const Simulation result = simulate(scenario, {.requests = millions * 1'000'000});

  const double seconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("{} requests after a warm-up of {}: {:.4f} hops\n", result.requests, result.warmup,
             result.mean_hops);
  fmt::print("{:.1f} s of CPU time, {:.2f} million requests a second, {} MB at the peak\n", seconds,
             static_cast<double>(result.requests + result.warmup) / seconds / 1e6,
             usage.ru_maxrss * 1024 / 1'000'000);
}
