#include <cachenet/generators.hpp>
#include <cachenet/requests.hpp>
#include <cachenet/simulate.hpp>

#include "figures.hpp"

#include <fmt/core.h>

#include <cmath>
#include <optional>

namespace edge_caching {
namespace {

using namespace cachenet;

/// Every node has clients, and publishes its share of the objects.
Network geometric_network() {
  const Topology topology = largest_component(geometric_topology({.nodes = 200, .radius = 12, .side = 100}));
  std::vector<std::string> origins;
  for (NodeId node = 0; node < topology.node_count(); ++node) origins.push_back(topology.name(node));
  return {topology, {.origins = origins, .clients = Clients::all()}};
}

struct Comparison {
  Network network = geometric_network();
  std::uint64_t requests = 0;
  std::size_t runs = 0;
  std::size_t edge_wins = 0;

  /// Simulates both policies, and adds their mean hops to `panel` at `x`.
  void add(Panel& panel, double x, double locality, double capacity) {
    Scenario scenario{
        .network = network,
        .workload = hawkes_trace(
            {.popularity = Popularity::zipf(1000, 1), .requests = requests, .locality = locality}),
        .capacity = capacity};
    const double on_path = simulate(scenario, {.warmup = requests / 4}).mean_hops;
    scenario.policies.admission = Admission::edge;
    const double edge = simulate(scenario, {.warmup = requests / 4}).mean_hops;
    panel("Edge").add(x, edge);
    panel("On-path").add(x, on_path);
    ++runs;
    edge_wins += edge < on_path ? 1 : 0;
  }
};

/// The capacity at which a falling curve reaches `hops`, between its points on a log scale.
std::optional<double> capacity_for(const Series& curve, double hops) {
  for (std::size_t i = 0; i + 1 < curve.x.size(); ++i) {
    if (curve.y[i] < hops || curve.y[i + 1] > hops) continue;
    return curve.x[i] *
           std::pow(curve.x[i + 1] / curve.x[i], (curve.y[i] - hops) / (curve.y[i] - curve.y[i + 1]));
  }
  return std::nullopt;
}

void claim_for_graph(papers::Paper& paper, const Comparison& comparison, Chart& by_size) {
  const Topology& topology = comparison.network.topology();
  const double degree =
      2 * static_cast<double>(topology.link_count()) / static_cast<double>(topology.node_count());
  paper.claim({.what = "The mean degree of the geometric graph (section 5.2)",
               .paper = "8.93",
               .ours = fmt::format("{:.2f}", degree),
               .verdict = papers::about(degree, 8.93),
               .why = "Nodes near the border have fewer neighbours; without a border the mean would be 9.0.",
               .required = papers::Verdict::close});
  paper.claim({.what = "On that graph, edge caching beats on-path caching (figures 8 and 9)",
               .paper = "in almost all cases, which we take as 90%",
               .ours = fmt::format("in {} of {}", comparison.edge_wins, comparison.runs),
               .verdict = papers::at_least(
                   static_cast<double>(comparison.edge_wins) / static_cast<double>(comparison.runs), 0.9),
               .why = "On-path caching wins where caches are large or requests are local enough for "
                      "neighbours to share objects."});
  const double local_hops = by_size.panels.back()("Edge").y.at(1);
  const auto needed = capacity_for(by_size.panels.front()("Edge"), local_hops);
  paper.claim({.what = "Independent requests need a larger edge cache for the hops that 10 objects give at "
                       "locality 0.9 (figure 9)",
               .paper = "about 6 times",
               .ours = needed ? fmt::format("{:.1f} times", *needed / 10) : "more than 16 times",
               .verdict = papers::about(needed.value_or(0) / 10, 6),
               .why = "It depends on the spread of the clusters, which the paper does not give."});
}

}  // namespace

void geometric_graph(papers::Paper& paper) {
  Comparison comparison{.requests = paper.pick<std::uint64_t>(400'000, 100'000)};
  paper.chose("Figures 8 and 9", fmt::format("the largest connected part of one graph; {} requests, of which "
                                             "a quarter warm the caches; sizes 5 to 160",
                                             comparison.requests));
  const Axis hops{.label = "Time to access (hops)"};

  Panel by_locality{.title = "10 objects a node", .x = {.label = "Localisation factor"}, .y = hops};
  for (const double locality :
       paper.pick<std::vector<double>>({0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9}, {0, 0.45, 0.9})) {
    comparison.add(by_locality, locality, locality, 10);
  }
  paper.figure("figure_8", {.title = "Figure 8: a geometric graph, by locality", .panels = {by_locality}},
               "Simulated: 200 nodes, each of which publishes some of 1000 objects.");

  Chart by_size{.title = "Figure 9: a geometric graph, by cache size"};
  for (const double locality : paper.pick<std::vector<double>>({0, 0.3, 0.6, 0.9}, {0, 0.9})) {
    Panel panel{.title = fmt::format("Localisation factor {}", locality),
                .x = {.label = "Cache size (objects)", .log = true},
                .y = hops};
    for (const double capacity : {5, 10, 20, 40, 80, 160})
      comparison.add(panel, capacity, locality, capacity);
    by_size.panels.push_back(std::move(panel));
  }
  paper.figure("figure_9", by_size, "Simulated, on the same graph.");
  claim_for_graph(paper, comparison, by_size);
}

}  // namespace edge_caching
