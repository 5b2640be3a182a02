#include <cachenet/error.hpp>
#include <cachenet/simulate.hpp>
#include <cachenet/simulate_timed.hpp>

#include <catch2/catch.hpp>

using namespace cachenet;
using Catch::Contains;

namespace {

Scenario small_grid(const Policies& policies = {}) {
  return {Network(Topology::grid(3, 3), {.origins = {"0", "5"}, .clients = Clients::all()}),
          Popularity::zipf(300, 0.9), 10, policies};
}

}  // namespace

TEST_CASE("with unlimited bandwidth, hit ratios match the untimed simulator") {
  const Policies policies = GENERATE(
      Policies{}, Policies{.replacement = Replacement::fifo, .admission = Admission::lcd},
      Policies{.replacement = Replacement::two_lru, .admission = Admission::mcd},
      Policies{.replacement = Replacement::random, .admission = Admission::fixed, .probability = 0.2},
      Policies{.admission = Admission::probcache}, Policies{.admission = Admission::betweenness},
      Policies{.admission = Admission::lac},
      Policies{.admission = Admission::lcd, .forwarding = Forwarding::nearest},
      Policies{.forwarding = Forwarding::hash});
  CAPTURE(name_of(policies.admission), name_of(policies.forwarding));
  const Scenario scenario = small_grid(policies);
  const Simulation untimed = simulate(scenario, {.requests = 200'000, .warmup = 30'000, .seed = 2});
  const TimedSimulation timed = simulate_timed(scenario, {.requests = 200'000, .warmup = 30'000});
  CHECK(timed.mean_hops == Approx(untimed.mean_hops).epsilon(0.01));
  CHECK(timed.origin_load == Approx(untimed.origin_load).margin(0.01));
  CHECK(timed.delivery->mean_ms == Approx(2 * untimed.mean_delay_ms).epsilon(0.015));
  for (NodeId node = 0; node < 9; ++node) {
    CHECK(*timed.nodes[node].hit_ratio == Approx(*untimed.nodes[node].hit_ratio).margin(0.02));
    CHECK(timed.link_loads[node] == Approx(untimed.link_loads[node]).margin(0.01));
  }
}

TEST_CASE("on one trace, in chunks, every hit is the untimed simulator's") {
  std::vector<Request> requests;
  for (std::uint64_t step = 0; step < 3000; ++step)
    requests.push_back({0, step * step % 4099 % 37, step % 7});
  const Scenario scenario{Topology::tree(2, 3), recorded_trace(requests, false), 6};
  const Simulation untimed = simulate(scenario);
  const TimedSimulation timed = simulate_timed(scenario, {.object_size = 4000, .chunk_size = 1000});
  CHECK(untimed.origin_load < 0.9);
  for (NodeId node = 0; node < 7; ++node)
    CHECK(*timed.nodes[node].hit_ratio == Approx(*untimed.nodes[node].hit_ratio));
}

TEST_CASE("every request is delivered while copies move under it") {
  Scenario scenario = small_grid({.admission = Admission::mcd, .forwarding = Forwarding::nearest});
  scenario.capacity = 2;
  const TimedSimulation result =
      simulate_timed(scenario, {.request_rate = 1e4, .requests = 30'000, .intervals = 7});
  REQUIRE(result.course.size() == 7);
  for (const TimedInterval& interval : result.course) CHECK(interval.delivery);
  CHECK(result.timed_nodes[0].merged_ratio > 0.01);
}

TEST_CASE("LAC admits with the probability of equation 6") {
  // Nothing repeats. Nine objects in ten take 1 ms to fetch and the tenth 11: the mean is 2, the median 1.
  std::vector<Request> requests;
  for (ObjectId object = 0; object < 400'000; ++object)
    requests.push_back({0, object, 0, object % 10 == 9 ? 11'000.0 : 1000.0});
  const auto admitted = [&](const LatencyAware& lac) {
    const Scenario scenario{Network(Topology(), {.origin_link = {0, 8}}),
                            recorded_trace(requests, false),
                            1e5,
                            {.replacement = Replacement::fifo, .admission = Admission::lac, .lac = lac}};
    return *simulate_timed(scenario, {.warmup = 300'000}).timed_nodes[0].admitted_ratio;
  };
  CHECK(admitted({2, 2, LatencySummary::mean}) == Approx(0.1 + 0.9 / 4).margin(0.006));
  CHECK(admitted({1, 3, LatencySummary::mean}) == Approx(0.1 + 0.9 / 8).margin(0.006));
  CHECK(admitted({2, 2, LatencySummary::median}) == Approx(1).margin(0.006));
  // The admitted have a mean m = (1.1 + 0.9 / m) / (0.1 + 0.9 / m), so m = 1 + sqrt(10), which it nears
  // slowly.
  CHECK(admitted({1, 1, LatencySummary::admitted_mean}) ==
        Approx(0.1 + 0.9 / (1 + std::sqrt(10))).margin(0.006));
  CHECK(admitted({1, 1, LatencySummary::maximum}) == Approx(0.1 + 0.9 / 11).margin(0.006));
}

TEST_CASE("a timed run can be cancelled, and repeats with its seed") {
  const TimedSimulation cancelled =
      simulate_timed(small_grid(), {}, [](const Progress& progress) { return progress.fraction < 0.6; });
  CHECK(cancelled.status == Status::cancelled);
  CHECK(cancelled.requests == Approx(20'000).margin(100));
  const auto mean_ms = [](std::uint64_t seed) {
    return simulate_timed(small_grid(), {.requests = 500, .seed = seed}).delivery->mean_ms;
  };
  CHECK(mean_ms(4) == mean_ms(4));
  CHECK(mean_ms(4) != mean_ms(5));
}

TEST_CASE("a timed run refuses bad input by its key") {
  CHECK_THROWS_WITH(simulate_timed(small_grid(), {.request_rate = 0}), Contains("timed.request_rate"));
  CHECK_THROWS_WITH(simulate_timed(small_grid(), {.window = 0}), Contains("timed.window"));
  CHECK_THROWS_WITH(simulate_timed(small_grid(), {.object_size = 1e9, .chunk_size = 10}), Contains("limit"));
  CHECK_THROWS_AS(simulate_timed(small_grid({.forwarding = Forwarding::flood, .radius = 1})),
                  UnsupportedError);
}
