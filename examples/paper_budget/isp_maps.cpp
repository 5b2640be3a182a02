#include <cachenet/topology_file.hpp>

#include "claims.hpp"
#include "comparison.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace budget {
namespace {

using namespace cachenet;
using papers::Verdict;

struct Map {
  const char* name;
  const char* file;
  int figure;
  /// Its row of Table II.
  const char* counts;
  void (*claim)(papers::Paper&, const Sweep&);
};

/// Each node hangs off the neighbour that a breadth-first search from node 0 reaches first.
Topology overlay_tree(const Topology& map) {
  std::vector<NamedLink> links;
  std::vector<NodeId> reached{0};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const Neighbour& neighbour : map.neighbours(reached[next])) {
      if (std::ranges::find(reached, neighbour.node) != reached.end()) continue;
      links.push_back({map.name(reached[next]), map.name(neighbour.node)});
      reached.push_back(neighbour.node);
    }
  }
  return Topology::from_links(links);
}

/// Inner nodes, edge nodes, depth, and the most and the mean children of an inner node, in the routing tree.
papers::Row tree_counts(const Network& network) {
  std::vector<std::size_t> children(network.node_count());
  for (NodeId node = 0; node < network.node_count(); ++node) {
    for (const Neighbour& parent : network.routes_to_origin(0).next_hops(node)) ++children[parent.node];
  }
  const auto leaves = static_cast<std::size_t>(std::ranges::count(children, 0));
  const std::size_t inner = children.size() - leaves;
  return {std::to_string(inner), std::to_string(leaves), std::to_string(network.level_count()),
          std::to_string(std::ranges::max(children)),
          fmt::format("{:.2f}", static_cast<double>(children.size() - 1) / static_cast<double>(inner))};
}

Benefit least_benefit(const Sweep& sweep, double least_weight, double most_weight) {
  Benefit least{1, 1};
  for (const Comparison& comparison : sweep.all()) {
    if (comparison.setting.weight < least_weight || comparison.setting.weight > most_weight) continue;
    least.distance = std::min(least.distance, comparison.predicted().distance);
    least.server_load = std::min(least.server_load, comparison.predicted().server_load);
  }
  return least;
}

void claim_geant(papers::Paper& paper, const Sweep& sweep) {
  double most = 0;
  for (const Comparison& comparison : sweep.all()) most = std::max(most, comparison.predicted().distance);
  paper.claim(shares_claim("Geant: less distance, at best (figure 7)", {0.1}, {most}, Verdict::close,
                           papers::at_most));
  paper.claim(shares_claim("Geant: less server load, for w = 0 and 1 (figure 7)", {0.15, 0.4},
                           {least_benefit(sweep, 0, 0).server_load, least_benefit(sweep, 1, 1).server_load},
                           Verdict::close, papers::at_least));
  const Comparison& distance_only = sweep.at(1, 0);
  const std::vector<double> leaves = distance_only.setting.network.leaves().expand();
  double at_edge = 0;
  for (NodeId node = 0; node < leaves.size(); ++node)
    at_edge += leaves[node] * distance_only.anywhere.capacity[node];
  paper.claim(shares_claim("Geant: the edge nodes' share at z = 1 and w = 0 (figure 7)", {0.6},
                           {at_edge / distance_only.setting.budget}, Verdict::not_reproduced,
                           papers::at_least));
}

void claim_tiger(papers::Paper& paper, const Sweep& sweep) {
  paper.claim(shares_claim("Tiger: less distance at w = 0, for z = 1 and 2 (conclusion)", {0.1, 0.1},
                           {sweep.at(1, 0).predicted().distance, sweep.at(2, 0).predicted().distance},
                           Verdict::reproduced, papers::at_most));
}

void claim_dtelecom(papers::Paper& paper, const Sweep& sweep) {
  const Benefit least = least_benefit(sweep, 0, 1);
  paper.claim(shares_claim("Dtelecom: less distance and less server load, for every z and w (figure 9)",
                           {0.25, 0.45}, {least.distance, least.server_load}, Verdict::close,
                           papers::at_least));
  const Comparison& bursty = sweep.at(10, 0.5);
  const Benefit measured = bursty.simulated(paper.pick(1'000'000, 200'000));
  paper.claim(shares_claim("Dtelecom: the same at z = 10 and w = 0.5 (figure 9)", {0.36, 0.75},
                           {bursty.predicted().distance, bursty.predicted().server_load}, Verdict::reproduced,
                           papers::about,
                           "; simulated " + percents({measured.distance, measured.server_load})));
}

void claim_level3(papers::Paper& paper, const Sweep& sweep) {
  paper.claim(shares_claim("Level3: less distance at w = 0, for every z (conclusion)", {0.2},
                           {least_benefit(sweep, 0, 0).distance}, Verdict::reproduced, papers::at_least));
}

void study_map(papers::Paper& paper, const Map& map, const Network& network) {
  const Sweep sweep(paper, {.network = network});
  Chart splits{.title = fmt::format("Figure {}: the best split of the budget on {}", map.figure, map.name),
               .columns = 3};
  sweep.add_splits(splits, map.name);
  paper.figure(fmt::format("figure_{}", map.figure), splits,
               "Each node has a size of its own; Zipf 1 and a budget of 1000.");
  paper.figure(fmt::format("figure_{}_benefits", map.figure),
               {.title = fmt::format("Figure {}: {}, against caching at the edge only", map.figure, map.name),
                .panels = {sweep.benefit_panel("Distance", &Benefit::distance),
                           sweep.benefit_panel("Server load", &Benefit::server_load)}},
               benefit_caption);
  map.claim(paper, sweep);
}

}  // namespace

void isp_maps(papers::Paper& paper) {
  paper.chose("The maps' trees",
              "breadth first from node 0; of the ways to break ties that we tried, this one gives Table II");
  std::vector<papers::Row> table;
  for (const Map& map : {Map{"Geant", "ccnsim-geant.csv", 7, "12, 10, 6, 4, 1.75", claim_geant},
                         Map{"Tiger", "ccnsim-tiger.csv", 8, "12, 10, 5, 4, 1.75", claim_tiger},
                         Map{"Dtelecom", "ccnsim-dtelecom.csv", 9, "7, 61, 4, 52, 9.57", claim_dtelecom},
                         Map{"Level3", "ccnsim-level3.csv", 10, "5, 41, 5, 29, 9.00", claim_level3}}) {
    const auto path = paper.map(map.file, fmt::format("figure {} and a row of Table II", map.figure));
    if (!path) continue;
    const Network network(overlay_tree(read_topology(*path)));
    papers::Row row = tree_counts(network);
    const std::string counts = fmt::format("{}, {}, {}, {}, {}", row[0], row[1], row[2], row[3], row[4]);
    paper.claim({.what = fmt::format("{}: inner nodes, edge nodes, depth, most and mean children (Table II)",
                                     map.name),
                 .paper = map.counts,
                 .ours = counts,
                 .verdict = papers::holds(counts == map.counts),
                 .required = Verdict::reproduced});
    row.insert(row.begin(), map.name);
    table.push_back(std::move(row));
    study_map(paper, map, network);
  }
  if (table.empty()) return;
  paper.table("table_2", "Table II: the maps' routing trees",
              {"Map", "Inner nodes", "Edge nodes", "Depth", "Most children", "Mean children"}, table);
}

}  // namespace budget
