#include "tests/simulator/scenarios.hpp"

#include <catch2/catch.hpp>

using namespace cachenet;
using namespace cachenet::testing;

namespace {

/// One request for object 0 at `client`, with copies of it at `holders`.
Simulation fetch_once(const Network& network, NodeId client, const std::vector<NodeId>& holders,
                      const Policies& policies, std::size_t replications = 1) {
  std::vector<std::vector<ObjectId>> placement(network.node_count());
  for (const NodeId holder : holders) placement[holder] = {0};
  return simulate({network, requests_at(client, {0}), 1, policies},
                  {.replications = replications, .placement = placement, .preload = true});
}

class ThroughNode final : public ForwardingPolicy {
 public:
  explicit ThroughNode(NodeId node) : node_(node) {}
  Itinerary plan(const Query& /*query*/, const CacheContents& /*contents*/) override {
    return {.via = node_};
  }

 private:
  NodeId node_;
};

}  // namespace

TEST_CASE("the nearest copy serves, and wins over an origin that is equally far") {
  const Network path(Topology::path(8));
  const Policies nearest{.forwarding = Forwarding::nearest};
  CHECK(fetch_once(path, 2, {0, 3}, nearest).mean_hops == 2);
  CHECK(fetch_once(path, 2, {5}, nearest).origin_load == 0);
  CHECK(fetch_once(path, 2, {6}, nearest).origin_load == 1);
  CHECK(fetch_once(path, 2, {3}, {}).origin_load == 1);

  const Counts tied = hits_by_node(fetch_once(path, 2, {1, 3}, nearest, 400));
  CHECK(tied[1] + tied[3] == 400);
  CHECK(tied[1] == Approx(200).margin(35));
}

TEST_CASE("a probe looks only within its radius") {
  const Network path(Topology::path(8));
  CHECK(fetch_once(path, 4, {6}, {.forwarding = Forwarding::probe, .radius = 2}).mean_hops == 3);
  CHECK(fetch_once(path, 4, {6, 1}, {.forwarding = Forwarding::probe, .radius = 1}).mean_hops == 4);

  const SimulateOptions run{.requests = 20'000, .warmup = 0};
  const auto hops = [&](const Policies& policies) { return simulate(small_grid(policies), run).mean_hops; };
  CHECK(hops({.forwarding = Forwarding::probe, .radius = 0}) == hops({}));
  CHECK(hops({.forwarding = Forwarding::flood, .radius = 0}) == hops({}));
  CHECK(hops({.forwarding = Forwarding::probe, .radius = 9}) == hops({.forwarding = Forwarding::nearest}));
}

TEST_CASE("a flood stops at each copy, and duplicates stop where the object has passed") {
  // Node 3 asks. Node 4 serves it through node 1, node 2 answers too, and node 5 is hidden behind node 2.
  const Network tree(Topology::tree(2, 3));
  const Simulation flood = fetch_once(tree, 3, {4, 2, 5}, {.forwarding = Forwarding::flood, .radius = 4});
  CHECK(flood.mean_hops == 3);
  CHECK(flood.link_loads.expand() == std::vector<double>{1, 1, 1, 1, 0, 0});
  const Simulation probe = fetch_once(tree, 3, {4, 2, 5}, {.forwarding = Forwarding::probe, .radius = 4});
  CHECK(probe.link_loads.expand() == std::vector<double>{0, 0, 1, 1, 0, 0});

  const auto evictions = [](Forwarding forwarding) {
    const Scenario grid = small_grid({.forwarding = forwarding, .radius = 4});
    return simulate(grid, {.requests = 20'000, .warmup = 0}).level_counts[4].evictions;
  };
  CHECK(evictions(Forwarding::flood) > 1.1 * evictions(Forwarding::probe));
}

TEST_CASE("hashing sends rank i to cache i mod n, and on to the origin") {
  const Scenario scenario{Network(Topology::path(4)),
                          requests_at(2, {1, 1, 0}),
                          NodeValues::by_node({0, 5, 5, 5}),
                          {.forwarding = Forwarding::hash}};
  const Simulation result = simulate(scenario);
  CHECK(hits_by_node(result) == Counts{0, 0, 0, 1});
  CHECK(result.mean_hops == Approx((6 + 2 + 4) / 3.0));
  CHECK(result.hop_shares == std::vector<double>{0, 0, 1 / 3.0, 0, 1 / 3.0, 0, 1 / 3.0});
  CHECK(result.nodes[2].request_rate == Approx(1 / 3.0));
}

TEST_CASE("routes follow delay, split evenly, and lead to each object's origin") {
  const Topology triangle = Topology::from_links({{"o", "a", {10}}, {"o", "b", {2}}, {"b", "a", {3}}});
  const NetworkOptions by_delay{.clients = Clients::at({"a"}),
                                .routing = {.metric = RouteMetric::delay},
                                .access_link = {0.5},
                                .origin_link = {20}};
  const Simulation detour = simulate({.network = Network(triangle, by_delay)}, {.requests = 100});
  CHECK(detour.mean_hops == 4);
  CHECK(detour.mean_delay_ms == Approx(25.5));
  CHECK(
      fetch_once(Network(triangle, by_delay), 0, {1, 2}, {.forwarding = Forwarding::nearest}).mean_delay_ms ==
      2.5);

  const Network square(Topology::grid(2, 2),
                       {.clients = Clients::at({"3"}), .routing = {.split_equal_cost = true}});
  for (const double load : simulate({.network = square}, {.requests = 100'000}).link_loads) {
    CHECK(load == Approx(0.5).margin(0.006));
  }

  const Network two_ends(Topology::path(4), {.origins = {"0", "3"}});
  CHECK(simulate({two_ends, requests_at(3, {0, 1, 3})}).mean_hops == Approx((5 + 2 + 2) / 3.0));
}

TEST_CASE("a user's forwarding policy may pass a cache twice, but not leave the network") {
  const Scenario scenario{Network(Topology::path(3)), requests_at(1, {0, 1, 0}), 2};
  const auto through = [](NodeId node) {
    return SimulateOptions{.custom = {.forwarding = [node](const PolicyContext&) {
                             return std::make_unique<ThroughNode>(node);
                           }}};
  };
  const Simulation result = simulate(scenario, through(2));
  CHECK(result.mean_hops == Approx((5 + 5 + 1) / 3.0));
  CHECK(result.node_counts[1].evictions == 0);
  CHECK_THROWS_WITH(simulate(scenario, through(3)), Catch::Contains("custom.forwarding"));
}
