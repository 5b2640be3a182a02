#include <cachenet/simulate_timed.hpp>

#include <catch2/catch.hpp>

using namespace cachenet;
using Catch::Contains;

namespace {

/// One node without a cache, behind a link that sends 1,000 bytes in 1 ms.
Scenario one_link(const Workload& workload, double delay_ms = 0) {
  return {Network(Topology(), {.origin_link = {delay_ms, 8}}), workload};
}

}  // namespace

TEST_CASE("one link with Poisson arrivals matches the formula of its discipline") {
  const double load = GENERATE(0.3, 0.7);
  const auto queueing = GENERATE(Queueing::fifo, Queueing::processor_sharing);
  const double spread = GENERATE(0.0, 0.8);
  CAPTURE(load, name_of(queueing), spread);
  const auto sizes =
      Popularity::from_table({.weights = {1, 1}, .sizes = {1000 * (1 - spread), 1000 * (1 + spread)}});
  const TimedSimulation result = simulate_timed(one_link(sizes, 2), {.request_rate = 1000 * load,
                                                                     .requests = 400'000,
                                                                     .warmup = 1000,
                                                                     .queueing = queueing,
                                                                     .merge_requests = false});
  // Pollaczek and Khinchine's mean for first come, first served; processor sharing's needs only the mean
  // size.
  const double second_moment = 1 + spread * spread;
  const double wait = load * second_moment / (2 * (1 - load));
  const double expected = queueing == Queueing::fifo ? 1 + wait : 1 / (1 - load);
  CHECK(result.converged());
  CHECK(result.delivery->mean_ms - 4 == Approx(expected).epsilon(0.02));
  CHECK(result.delivery->mean_ms - 4 == Approx(expected).margin(2 * *result.delivery_margin_ms));
  CHECK(result.links.at(0).load == Approx(load).epsilon(0.01));
  if (queueing != Queueing::fifo) return;
  // Takacs's variance.
  const double variance = wait * wait + load * (1 + 3 * spread * spread) / (3 * (1 - load)) + spread * spread;
  CHECK(result.delivery->deviation_ms == Approx(std::sqrt(variance)).epsilon(0.04));
}

TEST_CASE("percentiles follow Erlang's waiting times for fixed sizes") {
  // Up to one sending time, P(wait <= t) = (1 - load) exp(load t).
  const double load = 0.3;
  const TimedSimulation result = simulate_timed(
      one_link(Popularity()), {.request_rate = 1000 * load, .object_size = 1000, .merge_requests = false});
  CHECK(result.delivery->median_ms == Approx(1).epsilon(0.004));
  CHECK(result.delivery->p90_ms == Approx(1 + std::log(0.9 / (1 - load)) / load).epsilon(0.01));
}

TEST_CASE("chunks travel in a pipeline, as far as the window lets them") {
  // Two links that each take 5 ms and send a chunk in 1 ms; the object has 10 chunks.
  const LinkProperties link{5, 8};
  const Scenario scenario{Network(Topology::path(2, link), {.origin_link = link}),
                          recorded_trace({{0, 0, 1, 10'000}})};
  const auto time_ms = [&](const TimedOptions& options) {
    return simulate_timed(scenario, options).delivery->mean_ms;
  };
  CHECK(time_ms({}) == Approx(20 + 2 * 10));
  CHECK(time_ms({.chunk_size = 1000}) == Approx(20 + 10 + 1));
  CHECK(time_ms({.chunk_size = 1000, .window = 1}) == Approx(10 * (20 + 2)));
  CHECK(time_ms({.chunk_size = 4000}) == Approx(20 + 4 + 10));
}

TEST_CASE("a request for a chunk that is already awaited is merged") {
  const Scenario scenario = one_link(recorded_trace({{0, 0, 0, 1000}, {0.004, 0, 0, 1000}}), 5);
  const TimedSimulation merged = simulate_timed(scenario);
  CHECK(merged.delivery->mean_ms == Approx((11 + 7) / 2.0));
  CHECK(merged.origin_load == 0.5);
  CHECK(merged.timed_nodes[0].merged_ratio == 0.5);
  CHECK(simulate_timed(scenario, {.merge_requests = false}).origin_load == 1);
}

TEST_CASE("an overloaded link is named, and no mean is given") {
  const auto queueing = GENERATE(Queueing::fifo, Queueing::processor_sharing);
  const auto run = [&](double load, std::optional<std::size_t> window) {
    return simulate_timed(one_link(Popularity::zipf(1'000'000'000, 0)), {.request_rate = 1000 * load,
                                                                         .requests = 20'000,
                                                                         .object_size = 1000,
                                                                         .chunk_size = 500,
                                                                         .window = window,
                                                                         .queueing = queueing});
  };
  const TimedSimulation result = run(1.1, {});
  CHECK(result.status == Status::stalled);
  CHECK_FALSE(result.delivery);
  CHECK(result.links.at(0).load == Approx(1.1).epsilon(0.03));
  CHECK_THAT(result.notes.at(0), Contains("origin -> 0 is overloaded"));
  CHECK(run(1.1, 1).overloaded);
  CHECK_FALSE(run(0.9, {}).overloaded);
}
