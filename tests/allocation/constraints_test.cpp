#include <cachenet/error.hpp>

#include "tests/allocation/problems.hpp"

#include <catch2/catch.hpp>

#include <cmath>

namespace cachenet::test {
namespace {

using Capacities = std::vector<double>;

NodeValues named(const char* node, double value) { return NodeValues::by_name({{node, value}}); }

TEST_CASE("Fixed, minimum and maximum capacities, steps and costs all hold in a large problem") {
  const Allocation result =
      optimize(tree(2, 4, 1'000'000), {.budget = 100'007,
                                       .min_capacity = named("2", 1234),
                                       .max_capacity = NodeValues::by_level({3000, 1e9, 1e9, 1e9}),
                                       .fixed_capacity = named("3", 7),
                                       .unit_cost = NodeValues::by_level({2, 1, 1, 1}),
                                       .step = 500,
                                       .model = anet});
  for (const PerNode<double>& capacity :
       {result.capacity, result.baselines[0].capacity, result.baselines[3].capacity}) {
    CHECK(capacity[3] == 7);
    CHECK(capacity[2] >= 1500);
    double spent = 0;
    for (NodeId node = 0; node < 15; ++node) {
      if (node != 3) CHECK(std::fmod(capacity[node], 500) == 0);
      if (node >= 7) CHECK(capacity[node] <= 3000);
      spent += capacity[node] * (node >= 7 ? 2 : 1);
    }
    CHECK(spent == 100'007);
  }
}

TEST_CASE("Edge-only gives storage to the nodes with clients, by their demand") {
  Scenario scenario = tree(2, 3, 10'000);
  scenario.network = {Topology::tree(2, 3),
                      {.clients = Clients::with_rates(NodeValues::by_name({{"3", 9}, {"6", 1}}))}};
  const Allocation result = optimize(scenario, {.budget = 500, .edge_only = true, .model = anet});
  CHECK(result.capacity[3] + result.capacity[6] == 500);
  CHECK(result.capacity[3] > 4 * result.capacity[6]);
}

TEST_CASE("What is left of a budget comes with its reason") {
  const Scenario scenario = tree(2, 3, 100);
  struct Case {
    OptimizeOptions options;
    double leftover;
    Leftover reason;
  };
  for (const Case& expected :
       {Case{{.budget = 400}, 0, Leftover::none}, Case{{.budget = 1e6}, 1e6 - 400, Leftover::catalogue_fits},
        Case{{.budget = 500, .objective = Objective::origin_load}, 100, Leftover::catalogue_fits},
        Case{{.budget = 100, .max_capacity = 10}, 30, Leftover::node_limits},
        Case{{.budget = 107, .step = 10}, 7, Leftover::indivisible},
        Case{{.budget = 43, .per = Per::level, .edge_only = true}, 3, Leftover::indivisible},
        Case{{.budget = 43, .edge_only = true}, 0, Leftover::none},
        Case{{.budget = 1, .unit_cost = 0.1}, 0, Leftover::none},
        Case{{.budget = 900, .max_capacity = NodeValues::by_level({10, 500, 500})},
             660,
             Leftover::node_limits}}) {
    const Allocation result = optimize(scenario, expected.options);
    CAPTURE(result.budget, result.capacity.expand());
    CHECK(result.leftover == expected.leftover);
    CHECK(result.leftover_reason == expected.reason);
    CHECK(result.spent + result.leftover == result.budget);
    CHECK(result.converged());
  }
}

TEST_CASE("Once the origin has no load, the rest of the budget shortens the way") {
  const Allocation result =
      optimize(tree(3, 4, 1000), {.budget = 4000, .objective = Objective::origin_load, .per = Per::level});
  CHECK(result.origin_load == Approx(0).margin(1e-12));
  CHECK(total(result.capacity) == 4000);
  CHECK(result.mean_hops < 2.5);
}

TEST_CASE("Extreme budgets and catalogues give right, finite answers") {
  const Per per = GENERATE(Per::node, Per::level);
  const Search search = GENERATE(Search::automatic, Search::global);
  const ModelName name = GENERATE(ModelName::anet, ModelName::automatic);
  const ModelOptions model{.name = name};
  const auto solve = [&](const Scenario& scenario, double budget) {
    Allocation result = optimize(scenario, {.budget = budget, .per = per, .model = model, .search = search});
    CHECK(result.converged());
    CHECK(std::isfinite(total(result.marginal_values)));
    return result;
  };
  CHECK(solve(tree(2, 3, 100), 0).mean_hops == Approx(4));
  CHECK(solve(tree(2, 3, 1), 1).capacity.expand() == Capacities{1, 0, 0, 0, 0, 0, 0});
  CHECK(solve(tree(2, 3, 1), 4).mean_hops == Approx(1));
  CHECK(solve(tree(1, 1, 100, 0), 30).mean_hops == Approx(1.7));
  // With equal popularity a stored object saves 1 hop for all, 2 for a half or 3 for a quarter of the
  // clients.
  CHECK(solve(tree(2, 3, 1000, 0), 200).mean_hops == Approx(3.8));
  CHECK(solve(tree(2, 3, 1'000'000, 3), 4000).mean_hops < 1 + 1e-5);
  CHECK(total(solve(tree(2, 3, 1'000'000, 3), 4000).capacity) == 4000);
  CHECK(total(solve(tree(2, 3, 1000), 3999).capacity) == 3999);
}

TEST_CASE("Nodes that no request reaches get nothing") {
  const Scenario scenario{.network = {Topology::tree(2, 3), {.clients = Clients::at({"3"})}},
                          .workload = Popularity::zipf(500, 1)};
  const Allocation result = optimize(scenario, {.budget = 300});
  CHECK(result.capacity.expand() == Capacities{0, 0, 0, 300, 0, 0, 0});
  CHECK(result.marginal_values[6] == 0);
}

TEST_CASE("Bytes are allocated as objects of one size are") {
  Scenario in_bytes = tree(2, 3, 10'000);
  in_bytes.workload =
      std::vector{TrafficClass{.popularity = Popularity::zipf(10'000, 1), .object_size = 1e9}};
  const Allocation bytes = optimize(in_bytes, {.budget = 2e12, .objective = Objective::origin_bytes});
  const Allocation objects =
      optimize(tree(2, 3, 10'000), {.budget = 2000, .objective = Objective::origin_load});
  CHECK(bytes.origin_byte_load == Approx(objects.origin_load));
  CHECK(total(bytes.capacity) == 2e12);
}

TEST_CASE("The weighted objective is Montazeri's") {
  const Metrics metrics{.mean_hops = 2.5, .miss_ratio = 0.8};
  CHECK(objective_value(metrics, Topology::tree(2, 3), {.objective = Objective::weighted, .weight = 0.25}) ==
        Approx(0.75 * 1.5 / 3 + 0.25 * 0.8));
}

TEST_CASE("Bad options and impossible constraints are refused by key") {
  struct Case {
    OptimizeOptions options;
    std::string message;
  };
  for (const Case& bad : {
           Case{{}, "optimize.budget: is missing"},
           Case{{.budget = -1}, "optimize.budget: must be at least 0"},
           Case{{.budget = std::nan("")}, "optimize.budget: must be a finite"},
           Case{{.budget = 1.5}, "optimize.budget: must be a whole"},
           Case{{.budget = 1e19}, "limit"},
           Case{{.budget = 1, .target = 2}, "optimize.target"},
           Case{{.target = 0.5}, "optimize.target: is 0.5, but no budget brings the objective below 1"},
           Case{{.target = 1.5, .max_capacity = 5}, "optimize.target"},
           Case{{.budget = 9, .objective = Objective::origin_bytes}, "needs objects with sizes"},
           Case{{.target = 30, .objective = Objective::origin_load}, "from 0 to 1"},
           Case{{.budget = 9, .weight = 0.5}, "optimize.weight"},
           Case{{.budget = 9, .objective = Objective::weighted, .weight = 2}, "optimize.weight"},
           Case{{.budget = 9, .min_capacity = 2}, "minimum and fixed capacities need 14"},
           Case{{.budget = 99, .min_capacity = named("4", 5), .max_capacity = 4}, "at node \"4\""},
           Case{{.budget = 99, .min_capacity = named("x", 5)}, "optimize.min_capacity"},
           Case{{.budget = 99, .min_capacity = named("0", 5), .edge_only = true}, "edge_only"},
           Case{{.budget = 99, .max_capacity = 4, .fixed_capacity = named("1", 5)},
                "optimize.fixed_capacity"},
           Case{{.budget = 99, .min_capacity = 3, .max_capacity = 4, .step = 5}, "no multiple of 5"},
           Case{
               {.budget = 99, .per = Per::level, .fixed_capacity = NodeValues::by_name({{"1", 5}, {"2", 6}})},
               "level 2"},
           Case{{.budget = 99, .unit_cost = 0}, "optimize.unit_cost"},
           Case{{.budget = 99, .step = 0}, "optimize.step"},
           Case{{.budget = 99, .step = 5, .integer = false}, "optimize.step"},
           Case{{.budget = 399, .search = Search::exhaustive}, "limit"},
           Case{{.budget = 99, .effort = 0}, "optimize.effort"},
           Case{{.budget = 99, .time_limit = 0}, "optimize.time_limit"},
       }) {
    CAPTURE(bad.message);
    CHECK_THROWS_WITH(optimize(tree(2, 3, 100), bad.options), Catch::Contains(bad.message));
  }
}

}  // namespace
}  // namespace cachenet::test
