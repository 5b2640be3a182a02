#include <cachenet/generators.hpp>

#include <catch2/catch.hpp>

#include <cmath>

using namespace cachenet;
using Catch::Contains;

TEST_CASE("a ring has two links at every node") {
  const Topology ring = ring_topology(7, {.delay_ms = 3});
  for (NodeId node = 0; node < 7; ++node) CHECK(ring.neighbours(node).size() == 2);
  CHECK(components(ring).size() == 1);
  CHECK(ring.link(6).properties.delay_ms == 3);
  CHECK(ring_topology(2).link_count() == 1);
  CHECK(ring_topology(1).link_count() == 0);
}

TEST_CASE("a geometric graph joins exactly the pairs within its radius") {
  const double radius = GENERATE(0.5, 12.0, 45.0, 200.0);
  const Topology graph = geometric_topology({.nodes = 150, .radius = radius, .side = 100, .seed = 4});
  const auto distance = [&](NodeId a, NodeId b) {
    const Position from = *graph.node(a).position;
    const Position to = *graph.node(b).position;
    return std::hypot(from.x - to.x, from.y - to.y);
  };
  std::size_t close = 0;
  for (NodeId a = 0; a < 150; ++a) {
    for (NodeId b = 0; b < a; ++b) close += distance(a, b) <= radius ? 1 : 0;
  }
  CHECK(graph.link_count() == close);
  double longest = 0;
  for (LinkId id = 0; id < graph.link_count(); ++id)
    longest = std::max(longest, distance(graph.link(id).from, graph.link(id).to));
  CHECK(longest <= radius);
}

TEST_CASE("without a radius, a geometric graph is only just connected") {
  const std::uint64_t seed = GENERATE(1, 2, 3);
  const Topology graph = geometric_topology({.nodes = 200, .seed = seed});
  CHECK(components(graph).size() == 1);
  const double radius = std::stod(graph.notes().at(0).substr(graph.notes()[0].rfind(' ')));
  CHECK(components(geometric_topology({.nodes = 200, .radius = radius * 0.9999, .seed = seed})).size() > 1);
  CHECK(geometric_topology({.nodes = 1}).node_count() == 1);
}

TEST_CASE("a scale-free graph has Barabasi and Albert's degrees") {
  const Topology graph = scale_free_topology({.nodes = 20'000, .links_per_node = 2});
  CHECK(graph.link_count() == 2 * 20'000 - 3);
  for (const std::size_t k : {2, 3, 5, 10}) {
    double share = 0;
    for (NodeId node = 0; node < 20'000; ++node)
      share += graph.neighbours(node).size() >= k ? 1 / 20'000.0 : 0;
    // P(degree >= k) = m (m + 1) / (k (k + 1)).
    CHECK(share == Approx(6.0 / (k * (k + 1))).margin(0.01));
  }
}

TEST_CASE("a redundant tree joins nodes to their aunts") {
  CHECK(redundant_tree_topology({.levels = 6}).link_count() == 62);
  const Topology full = redundant_tree_topology({.levels = 3, .redundancy = 1});
  for (NodeId leaf = 3; leaf < 7; ++leaf) {
    REQUIRE(full.neighbours(leaf).size() == 2);
    CHECK(full.neighbours(leaf)[0].node == 1);
    CHECK(full.neighbours(leaf)[1].node == 2);
  }
  const Topology some = redundant_tree_topology({.arity = 3, .levels = 8, .redundancy = 0.25});
  CHECK((some.link_count() - 3279.0) / 3276 == Approx(0.25).margin(0.025));
}

TEST_CASE("generators refuse what is out of range") {
  CHECK_THROWS_WITH(ring_topology(0), Contains("topology.nodes"));
  CHECK_THROWS_WITH(ring_topology(1'000'000'000), Contains("limit"));
  CHECK_THROWS_WITH(geometric_topology({.nodes = 5, .radius = -1}), Contains("topology.radius"));
  CHECK_THROWS_WITH(geometric_topology({.nodes = 100'000, .radius = 1}), Contains("limit"));
  CHECK_THROWS_WITH(scale_free_topology({.nodes = 5, .links_per_node = 0}), Contains("links_per_node"));
  CHECK_THROWS_WITH(redundant_tree_topology({.levels = 3, .redundancy = 2}), Contains("redundancy"));
}
