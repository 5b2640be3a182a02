// Each model against the simulator, which shares none of its maths.
#include <cachenet/evaluate.hpp>
#include <cachenet/simulate.hpp>

#include "tests/models/random_scenario.hpp"

#include <catch2/catch.hpp>

using namespace cachenet;
using namespace cachenet::testing;

namespace {

Simulation check_against_simulation(const Scenario& scenario, const Evaluation& predicted, double tolerance) {
  Simulation measured = simulate(scenario, {.requests = 1'000'000, .warmup = 300'000});
  CHECK(predicted.mean_hops == Approx(measured.mean_hops).epsilon(tolerance));
  CHECK(predicted.mean_delay_ms == Approx(measured.mean_delay_ms).epsilon(2 * tolerance));
  CHECK(predicted.origin_load == Approx(measured.origin_load).epsilon(2 * tolerance));
  CHECK(predicted.origin_byte_load == Approx(measured.origin_byte_load).epsilon(2 * tolerance));
  CHECK(predicted.miss_ratio == Approx(measured.miss_ratio).epsilon(tolerance));
  for (LinkId link = 0; link < measured.link_loads.size(); ++link) {
    CHECK(predicted.link_loads[link] == Approx(measured.link_loads[link]).margin(tolerance));
  }
  return measured;
}

}  // namespace

TEST_CASE("in a chain of equal caches the correlated model is right and anet is not") {
  const Scenario chain{Topology::path(6), Popularity::zipf(10'000, 1), 100};
  const Simulation measured = check_against_simulation(chain, evaluate(chain), 0.01);
  CHECK(evaluate(chain, {.name = ModelName::anet}).origin_load < 0.8 * measured.origin_load);
}

TEST_CASE("in a chain of equal FIFO caches the upper ones never hit") {
  const Scenario chain{
      Topology::path(3), Popularity::zipf(5000, 0.9), 50, {.replacement = Replacement::fifo}};
  const Evaluation predicted = evaluate(chain);
  CHECK(*predicted.nodes[0].hit_ratio == Approx(0).margin(1e-6));
  check_against_simulation(chain, predicted, 0.01);
}

TEST_CASE("the correlated model follows each policy on a graph with several origins") {
  const Policies policies =
      GENERATE(Policies{}, Policies{.admission = Admission::fixed, .probability = 0.2},
               Policies{.admission = Admission::edge}, Policies{.admission = Admission::lcd},
               Policies{.replacement = Replacement::fifo}, Policies{.replacement = Replacement::random},
               Policies{.replacement = Replacement::two_lru}, Policies{.forwarding = Forwarding::hash});
  CAPTURE(name_of(policies.replacement), name_of(policies.admission), name_of(policies.forwarding));
  Random random(11);
  const Scenario scenario{random_network(random, 12, 3, {.split_equal_cost = true}),
                          Popularity::zipf(20'000, 0.9),
                          NodeValues::by_node(random_capacities(random, 12, 40, 200)), policies};
  check_against_simulation(scenario, evaluate(scenario, {.name = ModelName::correlated}), 0.01);
}

TEST_CASE("sizes, traffic classes, regions and demand by node") {
  Random random(12);
  ObjectTable table{.node_names = {"3", "5", "6"}};
  for (std::size_t row = 0; row < 1500; ++row) {
    table.sizes.push_back(random.uniform(1, 9));
    table.node_demands.push_back({row, row % 3, 1.0 / static_cast<double>(row + 1)});
    if (row % 2 == 0) table.node_demands.push_back({row, 0, 0.5 / static_cast<double>(row + 1)});
  }
  const std::vector<TrafficClass> classes{{.popularity = Popularity::from_table(table)},
                                          {.popularity = Popularity::zipf(8000, 1),
                                           .burstiness = 3,
                                           .share = 2,
                                           .object_size = 2,
                                           .regions = {.spread = 20}}};
  const Scenario scenario{Topology::tree(2, 3), classes, NodeValues::by_level({500, 800, 2000})};
  const Evaluation predicted = evaluate(scenario);
  const Simulation measured = check_against_simulation(scenario, predicted, 0.01);
  for (const std::size_t index : {0, 1}) {
    CHECK(predicted.classes[index].mean_hops == Approx(measured.classes[index].mean_hops).epsilon(0.01));
  }
}

TEST_CASE("objects that are larger than a cache pass it by") {
  const std::vector<TrafficClass> classes{
      {.popularity = Popularity::zipf(20'000, 1), .share = 9, .object_size = 1e3},
      {.popularity = Popularity::zipf(200, 1), .object_size = 1e7}};
  ObjectTable table;
  for (int row = 1; row <= 20'000; ++row) {
    table.weights.push_back(1.0 / row);
    table.sizes.push_back(row % 100 == 5 ? 1e7 : 1e3);
  }
  const Scenario scenario{Topology::tree(2, 2),
                          GENERATE_REF(Workload(classes), Workload(Popularity::from_table(table))),
                          NodeValues::by_level({1e6, 5e8})};
  const Evaluation predicted =
      evaluate(scenario, {.name = GENERATE(ModelName::correlated, ModelName::timers)});
  const Simulation measured = simulate(scenario, {.requests = 1'000'000, .warmup = 300'000});
  CHECK(predicted.mean_hops == Approx(measured.mean_hops).epsilon(0.01));
  CHECK(*predicted.nodes[1].hit_ratio == Approx(*measured.nodes[1].hit_ratio).epsilon(0.01));
}

TEST_CASE("auto takes the timers where formulas are missing or optimistic") {
  Scenario scenario{Topology::path(5), Popularity::zipf(5000, 1), 50, {.admission = Admission::lcd}};
  const Evaluation predicted = evaluate(scenario);
  CHECK(predicted.model == ModelName::timers);
  check_against_simulation(scenario, predicted, 0.01);
  scenario.network = Topology::tree(10, 5);
  CHECK(evaluate(scenario).model == ModelName::correlated);
}
