#include <cachenet/error.hpp>
#include <cachenet/network.hpp>

#include <catch2/catch.hpp>

using namespace cachenet;
using Catch::Contains;

TEST_CASE("a complete tree is numbered breadth first and needs no memory per node") {
  const Network network(Topology::tree(10, 9));
  CHECK(network.node_count() == 111'111'111);
  CHECK(network.levels()[0] == 9);
  CHECK(network.levels()[11] == 7);
  CHECK(network.client_shares()[111'111'110] == Approx(1e-8));
  CHECK(network.topology().link(10).from == 1);
  CHECK_THROWS_WITH(network.routes_to_origin(0), Contains("limit"));
  CHECK_THROWS_WITH(Topology::tree(10, 30), Contains("limit"));
}

TEST_CASE("node order is numeric only where every name is an integer") {
  CHECK(Topology::from_links({{"10", "9"}, {"9", "2"}}).name(0) == "2");
  CHECK(Topology::from_links({{"10", "9"}, {"9", "x"}}).name(0) == "10");
}

TEST_CASE("parallel links keep the least delay, and self-loops go") {
  const auto topology = Topology::from_links({{"a", "b", {5}}, {"b", "a", {2}}, {"b", "c"}, {"c", "c"}});
  CHECK(topology.link_count() == 2);
  CHECK(topology.link(0).properties.delay_ms == 2);
  CHECK(topology.notes().size() == 2);
}

TEST_CASE("a label stands for a name only where it is unique") {
  const auto topology =
      Topology::from_links({{"0", "1"}, {"1", "2"}}, {{"0", "Oslo"}, {"1", "Bern"}, {"2", "Bern"}});
  CHECK(topology.find("Oslo") == 0);
  CHECK_THROWS_WITH(topology.find("Bern"), Contains("ambiguous"));
  CHECK_THROWS_WITH(topology.find("Olso"), Contains("did you mean \"Oslo\""));
}

TEST_CASE("routes take the first of equally good next hops, or all of them") {
  const Topology grid = Topology::grid(2, 2);
  REQUIRE(Routes(grid, 0).next_hops(3).size() == 1);
  CHECK(Routes(grid, 0).next_hops(3)[0].node == 1);
  CHECK(Routes(grid, 0, {.split_equal_cost = true}).next_hops(3).size() == 2);
  CHECK(Network(grid).leaves().expand() == std::vector<double>{0, 0, 1, 1});
}

TEST_CASE("routing by delay takes a faster detour, and links without delay make no loop") {
  const auto topology = Topology::from_links({{"a", "b", {9}}, {"a", "c", {1}}, {"c", "b", {0}}});
  const Routes routes(topology, 0, {.metric = RouteMetric::delay, .split_equal_cost = true});
  CHECK(routes.hops(1) == 2);
  CHECK(routes.delay_ms(1) == 1);
  CHECK(routes.next_hops(2).size() == 1);
}

TEST_CASE("a disconnected map is refused with its parts named") {
  const auto topology = Topology::from_links({{"a", "b"}, {"c", "d"}, {"d", "e"}});
  CHECK_THROWS_WITH(Network(topology), Contains("[c, d, e], [a, b]"));
  CHECK(Network(largest_component(topology)).node_count() == 3);
}

TEST_CASE("values are resolved by level, by name and by node") {
  const Network network(Topology::tree(2, 2));
  const auto by_level = NodeValues::by_level({1, 5}).resolve(network, "key");
  CHECK(by_level.expand() == std::vector<double>{5, 1, 1});
  CHECK(network.values_by_level(by_level) == std::vector<double>{1, 5});
  const auto by_name = NodeValues::by_name({{"1", 4}}).resolve(network, "key", 7);
  CHECK(by_name.expand() == std::vector<double>{7, 4, 7});
  CHECK_FALSE(network.values_by_level(by_name));
  CHECK_THROWS_AS(NodeValues::by_node({1, 2}).resolve(network, "key"), InputError);
  CHECK_THROWS_AS(NodeValues(-1).resolve(network, "key"), InputError);
}

TEST_CASE("betweenness counts the pairs that a node separates") {
  CHECK(betweenness(Topology::path(4)) == std::vector<double>{0, 2, 2, 0});
  CHECK(betweenness(Topology::tree(2, 3))[1] == 9);
  CHECK(betweenness(Topology::grid(2, 2)) == std::vector<double>(4, 0.5));
}
