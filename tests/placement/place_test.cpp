#include <cachenet/error.hpp>
#include <cachenet/place.hpp>
#include <cachenet/simulate.hpp>

#include <catch2/catch.hpp>

using namespace cachenet;
using Catch::Contains;

namespace {

using Objects = std::vector<PlacedObject>;

Scenario grid_case() {
  return {Network(Topology::grid(4, 4), {.origins = {"0", "14"}, .clients = Clients::all()}),
          Popularity::zipf(500, 0.9), 8};
}

}  // namespace

TEST_CASE("MCPC partitions and fills a network as worked out by hand") {
  // The origin is behind r. The link from m to r carries a's and b's requests, 5 each as far as r can tell:
  // at least half of a's 9, so a takes m and r. b keeps its own node, and joins z, which serves nobody, in
  // P2.
  const Topology topology = Topology::from_links({{"r", "m"}, {"m", "a"}, {"m", "b"}, {"b", "z"}});
  const Scenario scenario{
      Network(topology, {.clients = Clients::with_rates(NodeValues::by_name({{"a", 9}, {"b", 1}}))}),
      Popularity::zipf(10, 1), 1};
  const Placement placement = place(scenario, {.method = PlacementMethod::mcpc});
  REQUIRE(placement.partitions.size() == 2);
  CHECK(placement.partitions[0].centre == 2);
  CHECK(placement.partitions[0].caches == std::vector<NodeId>{0, 1, 2});
  CHECK(placement.partitions[1].caches == std::vector<NodeId>{3, 4});
  CHECK(placement.objects == std::vector<Objects>{{{2}}, {{1}}, {{0}}, {{0}}, {{1}}});
  CHECK(placement.control_messages == 2 * (2 + 1) + 2 * 1);
  CHECK(place(scenario).control_messages == 2 * (1 + 2 + 2 + 3) + (2 + 2));
}

TEST_CASE("a client that gets under half of its load credited anywhere is no centre") {
  const Topology topology = Topology::from_links({{"r", "m"}, {"m", "a"}, {"m", "b"}, {"m", "c"}});
  const Scenario scenario{
      Network(topology,
              {.clients = Clients::with_rates(NodeValues::by_name({{"a", 20}, {"b", 2}, {"c", 1}}))}),
      Popularity::zipf(10, 1), NodeValues::by_name({{"r", 1}})};
  const Placement placement = place(scenario, {.method = PlacementMethod::mcpc});
  REQUIRE(placement.partitions.size() == 1);
  CHECK(placement.partitions[0].centre == topology.find("b"));
  CHECK(placement.partitions[0].clients.size() == 3);
}

TEST_CASE("the figures of a placement are what the simulator measures") {
  Scenario scenario = grid_case();
  scenario.policies.forwarding = GENERATE(Forwarding::nearest, Forwarding::shortest);
  const Placement placement = place(scenario, {.forwarding = scenario.policies.forwarding});
  SimulateOptions options{.requests = 300'000, .warmup = 0, .preload = true};
  for (const Objects& objects : placement.objects) {
    auto& planned = options.placement.emplace_back();
    for (const PlacedObject& placed : objects) planned.push_back(placed.object);
  }
  const Simulation simulation = simulate(scenario, options);
  CHECK(placement.mean_hops == Approx(simulation.mean_hops).epsilon(0.005));
  CHECK(placement.mean_delay_ms == Approx(simulation.mean_delay_ms).epsilon(0.01));
  CHECK(placement.origin_load == Approx(simulation.origin_load).margin(0.005));
  CHECK(placement.miss_ratio == Approx(simulation.miss_ratio).margin(0.005));
  if (scenario.policies.forwarding == Forwarding::nearest)
    return;  // equally near copies are chosen differently
  for (NodeId node = 0; node < 16; ++node) {
    CHECK(placement.nodes[node].request_rate == Approx(simulation.nodes[node].request_rate).margin(0.005));
    CHECK(placement.link_loads[node] == Approx(simulation.link_loads[node]).margin(0.005));
  }
}

TEST_CASE("no policy beats the bound under one budget") {
  Scenario scenario = grid_case();
  const double bound = placement_bound(scenario, {.budget = 16 * 8}).lower_bound;
  CHECK(bound <= place(scenario).objective_value);
  scenario.policies = {
      .replacement = Replacement::lfu, .admission = Admission::lcd, .forwarding = Forwarding::nearest};
  CHECK(bound < simulate(scenario, {.requests = 100'000, .warmup = 100'000}).mean_hops);
}

TEST_CASE("traffic classes compete for storage, and are reported each") {
  const Scenario scenario{
      Topology::path(2),
      Workload({{.popularity = Popularity::zipf(2, 0), .name = "video", .share = 3, .object_size = 4},
                {.popularity = Popularity::zipf(1, 0), .name = "web", .object_size = 1}})};
  const Placement placement = place(scenario, {.budget = 5});
  CHECK(placement.objects == std::vector<Objects>{{}, {{0, 0}, {0, 1}}});
  CHECK(placement.nodes[1].capacity == 5);
  CHECK(placement.classes[0].mean_hops == Approx(2));
  CHECK(placement.classes[1].origin_load == 0);
  CHECK(placement.origin_byte_load == Approx(6.0 / 13));
}

TEST_CASE("a trace is placed by its counts at each node") {
  const auto trace = recorded_trace({{0, 7, 1}, {1, 7, 1}, {2, 5, 1}, {3, 5, 2}, {4, 5, 2}, {5, 9, 2}});
  const Placement placement = place({Topology::tree(2, 2), trace, 1});
  CHECK(placement.objects[1] == Objects{{7}});
  CHECK(placement.objects[2] == Objects{{5}});
  CHECK(placement.mean_hops == Approx((4 * 1 + 2 + 3) / 6.0));
  CHECK_THAT(placement.notes.at(0), Contains("counts"));
}

TEST_CASE("a run that is cut short says so, and its answer still holds") {
  const double best = place(grid_case()).objective_value;
  int calls = GENERATE(0, 30, 400);
  const Placement cancelled = place(grid_case(), {}, [&](const Progress&) { return calls-- > 0; });
  CHECK(cancelled.status == Status::cancelled);
  CHECK(cancelled.lower_bound <= best);
  for (const Objects& objects : cancelled.objects) CHECK(objects.size() <= 8);

  const Placement late = place(grid_case(), {.method = PlacementMethod::exact, .time_limit = 1e-6});
  CHECK(late.status == Status::time_limit);
  CHECK_FALSE(late.proved_optimal);
  CHECK(late.gap > 0);
}

TEST_CASE("placement refuses bad input by its key") {
  CHECK_THROWS_WITH(place(grid_case(), {.storage_cost = -1}), Contains("place.storage_cost"));
  CHECK_THROWS_WITH(place(grid_case(), {.budget = 2.5}), Contains("place.budget"));
  CHECK_THROWS_WITH(place(grid_case(), {.method = PlacementMethod::greedy}), Contains("one client node"));
  CHECK_THROWS_AS(place(grid_case(), {.method = PlacementMethod::mcpc, .budget = 4}), UnsupportedError);
  CHECK_THROWS_AS(place(grid_case(), {.forwarding = Forwarding::hash}), UnsupportedError);
  CHECK_THROWS_WITH(place({Topology::path(2), Popularity::zipf(1'000'000'000'000, 1), 1e10}),
                    Contains("limit"));
  CHECK_THROWS_WITH(place({Topology::tree(2, 16), Popularity::zipf(10, 1), 1}), Contains("limit"));
  CHECK_THROWS_WITH(
      place({Topology::grid(20, 20), Popularity::zipf(10'000, 1), 50}, {.method = PlacementMethod::exact}),
      Contains("limit"));
}
