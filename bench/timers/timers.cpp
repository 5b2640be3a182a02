// The time of the `timers` model on grids with nearest-replica forwarding, by catalogue and by size.

#include <cachenet/evaluate.hpp>

#include <benchmark/benchmark.h>

#include <cmath>

namespace {

using namespace cachenet;

void timers(benchmark::State& state) {
  const auto side = static_cast<std::size_t>(state.range(0));
  const double objects = std::pow(10, state.range(1));
  const Scenario scenario{Network(Topology::grid(side, side), {.clients = Clients::all()}),
                          Popularity::zipf(static_cast<std::uint64_t>(objects), 1),
                          objects / 1000,
                          {.forwarding = Forwarding::nearest}};
  while (state.KeepRunning()) {
    const Evaluation evaluation = evaluate(scenario);
    if (!evaluation.converged()) state.SkipWithError("did not converge");
    state.counters["hops"] = evaluation.mean_hops;
  }
}

BENCHMARK(timers)
    ->ArgNames({"side", "log10_objects"})
    ->Args({10, 5})
    ->Args({10, 8})
    ->Args({10, 12})
    ->Args({30, 5})
    ->Unit(benchmark::kSecond);

}  // namespace

BENCHMARK_MAIN();
