#include <cachenet/error.hpp>

#include "libmodel/values/demand.hpp"
#include "tests/simulator/scenarios.hpp"

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

using namespace cachenet;
using namespace cachenet::testing;

namespace {

template <class Predicate>
double share_where(const std::vector<Request>& requests, const Predicate& predicate) {
  return static_cast<double>(std::ranges::count_if(requests, predicate)) /
         static_cast<double>(requests.size());
}

/// Within four standard errors of a share of that many independent draws.
Approx about_share(double share, double draws) {
  return Approx(share).margin(4 * std::sqrt(share * (1 - share) / draws));
}

}  // namespace

TEST_CASE("Zipf draws pass a chi-square test") {
  const Popularity popularity =
      GENERATE(Popularity::zipf(2'000, 0.8), Popularity::zipf(2'000, 0), Popularity::zipf(2'000, 2, 900));
  constexpr std::size_t draws = 400'000;
  std::vector<double> counts(popularity.objects());
  for (const Request& request : draw_requests({.workload = popularity}, draws)) ++counts.at(request.object);
  double chi_square = 0;
  for (ObjectId object = 0; object < counts.size(); ++object) {
    const double expected = draws * popularity.probability(object);
    chi_square += std::pow(counts[object] - expected, 2) / expected;
  }
  CHECK(chi_square == Approx(1999).margin(4 * std::sqrt(2 * 1999)));
}

TEST_CASE("a catalogue of 1e15 objects is drawn from in its tail too") {
  const auto requests = draw_requests({.workload = Popularity::zipf(1'000'000'000'000'000, 1)}, 200'000);
  const auto harmonic = [](double count) { return std::log(count) + 0.5772156649; };
  for (const double head : {1e4, 1e9, 1e14}) {
    CHECK(share_where(requests, [&](const Request& request) { return request.object < head; }) ==
          about_share(harmonic(head) / harmonic(1e15), 200'000));
  }
}

TEST_CASE("bursty streams have Garetto's gaps, and are stationary from the start") {
  constexpr double z = 5;
  const auto requests = draw_requests({.workload = Workload(Popularity::zipf(100, 0), z)}, 200'000);
  std::vector<double> latest(100, -1e9);
  double short_gaps = 0;
  for (const Request& request : requests) {
    short_gaps += request.time - std::exchange(latest[request.object], request.time) < 50;
  }
  const double survival = (z * std::exp(-0.5 * z) + std::exp(-0.5 / z)) / (z + 1);
  CHECK(short_gaps / 200'000 == about_share(1 - survival, 200'000));
  CHECK(requests.back().time == Approx(200'000).epsilon(0.025));

  // The share of streams without a request in the first half of a mean gap is the void probability.
  std::set<ObjectId> early;
  for (const Request& request :
       draw_requests({.workload = Workload(Popularity::zipf(100'000, 0), z)}, 60'000)) {
    if (request.time < 50'000) early.insert(request.object);
  }
  const double void_probability = (std::exp(-0.5 * z) + z * std::exp(-0.5 / z)) / (z + 1);
  CHECK(early.size() / 1e5 == about_share(1 - void_probability, 1e5));
}

TEST_CASE("traffic classes keep their shares, clients, sizes and objects") {
  const Scenario scenario{
      Network(Topology::tree(2, 2)),
      std::vector<TrafficClass>{{.popularity = Popularity::zipf(10, 1),
                                 .share = 3,
                                 .clients = Clients::at({"0"}),
                                 .object_size = 2},
                                {.popularity = Popularity::zipf(5, 1), .burstiness = 2, .object_size = 7}}};
  const auto requests = draw_requests(scenario, 100'000);
  CHECK(share_where(requests, [](const Request& request) { return request.object < 10; }) ==
        Approx(0.75).margin(0.007));
  CHECK(std::ranges::all_of(requests, [](const Request& request) {
    return request.object < 10 ? request.node == 0 && request.size == 2
                               : request.object < 15 && request.node > 0 && request.size == 7;
  }));

  const Simulation result = simulate(scenario, {.requests = 100'000});
  CHECK(result.classes[0].mean_hops == 2);
  CHECK(result.classes[1].mean_hops == 3);
  CHECK(result.classes[1].share == Approx(0.25).margin(0.007));
}

TEST_CASE("each region asks most for its own favourite, and a table's nodes for their own rows") {
  const Network network(Topology::tree(2, 2));
  const TrafficClass regional{.popularity = Popularity::zipf(100, 1), .regions = {.spread = 5}};
  const ObjectId favourite = RegionalRanking(regional, network.client_shares()).object_at(1, 0);
  REQUIRE(favourite != 0);
  CHECK(share_where(draw_requests({network, std::vector{regional}}, 100'000), [&](const Request& request) {
          return request.node == 2 && request.object == favourite;
        }) == about_share(regional.popularity.probability(0) / 2, 1e5));

  const auto table = Popularity::from_table(
      {.names = {"a", "b"}, .node_demands = {{0, 0, 5}, {1, 0, 1}, {1, 1, 2}}, .node_names = {"2", "0"}});
  std::map<std::pair<ObjectId, NodeId>, double> shares;
  for (const Request& request : draw_requests({network, table}, 50'000))
    shares[{request.object, request.node}] += 1 / 5e4;
  CHECK(shares.size() == 3);
  CHECK(shares[{0, 2}] == about_share(5 / 8.0, 5e4));
  CHECK(shares[{1, 0}] == about_share(2 / 8.0, 5e4));
}

TEST_CASE("a written stream replays as the simulator's own") {
  Scenario scenario = binary_tree();
  scenario.workload = Workload(Popularity::zipf(1'000, 1), 3);
  const Simulation direct = simulate(scenario, {.requests = 20'000, .warmup = 0, .seed = 5});
  scenario.workload = recorded_trace(draw_requests(scenario, 20'000, 5));
  CHECK(hits_by_node(simulate(scenario)) == hits_by_node(direct));
}

TEST_CASE("a Hawkes process keeps the popularity and clusters by its locality") {
  const double locality = GENERATE(0.0, 0.6);
  const Popularity popularity = Popularity::zipf(100'000'000, 0);
  const auto trace = hawkes_trace(
      {.popularity = popularity, .requests = 50'000, .locality = locality, .space_spread = 1e-4});
  const auto requests = draw_requests({Network(Topology::tree(4, 2)), trace}, 100'000);
  CHECK(requests.size() == trace->facts().requests);
  CHECK(requests.size() == Approx(50'000).epsilon(0.05));
  CHECK(std::ranges::is_sorted(requests, {}, &Request::time));
  CHECK(share_where(requests, [](const Request& request) { return request.node == 4; }) ==
        Approx(0.25).margin(0.02));
  // Nearly every cluster has an object of its own and stays at one node, so all but its first request hit.
  CHECK(simulate({Network(Topology::tree(4, 2)), trace, NodeValues::by_level({1e6, 0})}).hit_ratio() ==
        Approx(locality).margin(0.015));

  const auto skewed = hawkes_trace(
      {.popularity = Popularity::from_weights({3, 1}), .requests = 50'000, .locality = locality});
  CHECK(share_where(draw_requests({.workload = skewed}, 100'000),
                    [](const Request& request) { return request.object == 0; }) == Approx(0.75).margin(0.02));
  CHECK_THROWS_AS(hawkes_trace({.locality = 1}), InputError);
}

TEST_CASE("Hawkes requests go to the nearest client by position") {
  const Topology corners =
      Topology::from_links({{"a", "b"}, {"b", "c"}},
                           {{"a", "", Position{5, 1}}, {"b", "", Position{9, 1}}, {"c", "", Position{5, 2}}});
  const auto requests = draw_requests(
      {Network(corners, {.clients = Clients::all()}), hawkes_trace({.requests = 40'000, .locality = 0})},
      50'000);
  // Node a's cell is the lower left quarter. Node b's is the right half, less a triangle of 1/8 by 1/2.
  CHECK(share_where(requests, [](const Request& request) { return request.node == 0; }) ==
        about_share(0.25, 4e4));
  CHECK(share_where(requests, [](const Request& request) { return request.node == 1; }) ==
        about_share(0.5 - 0.125 * 0.5 / 2 / 4, 4e4));
}
