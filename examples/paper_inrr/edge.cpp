// Figure 4: caching at the edge, as a CDN does, against caching everywhere.

#include "study.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace inrr {
namespace {

using namespace cachenet;

struct Strategy {
  std::string name;
  /// Leaves first.
  std::vector<double> capacities;
  Policies policies;
  /// Over Edge, without extra links and with all of them.
  double published_gain_plain;
  double published_gain_redundant;
};

std::vector<Strategy> strategies() {
  const std::vector<double> everywhere(6, 100);
  const Policies nearest{.forwarding = Forwarding::nearest};
  const Policies nearest_lcd{.admission = Admission::lcd, .forwarding = Forwarding::nearest};
  return {{"SPR LCE", everywhere, {}, 0.02, 0.02},
          {"EdgeCoop", {100, 0, 0, 0, 0, 0}, nearest, 0.04, 0.10},
          {"iNRR LCE", everywhere, nearest, 0.08, 0.15},
          {"EdgeNormCoop", {200, 0, 0, 0, 0, 0}, nearest, 0.14, 0.19},
          {"iNRR LCD, 2 levels", {131, 131, 0, 0, 0, 0}, nearest_lcd, 0.19, 0.25},
          {"iNRR LCD", everywhere, nearest_lcd, 0.22, 0.27}};
}

const Series& plot_strategy(const papers::Paper& paper, Panel& panel, const Strategy& strategy) {
  for (const double redundancy : redundancies(paper)) {
    Scenario scenario = tree(redundancy, strategy.policies);
    scenario.capacity = NodeValues::by_level(strategy.capacities);
    plot_distance(paper, scenario, panel(strategy.name), redundancy);
  }
  return panel(strategy.name);
}

/// The paper's table once more, with Edge divided out.
void claim_gains_over_shortest(papers::Paper& paper, Panel& panel) {
  const std::vector<Strategy> all = strategies();
  const Strategy& baseline = all.front();
  papers::Claim claim{
      .what = "Figure 4: gains over SPR LCE without extra links, as its table implies, from iNRR LCE on",
      .verdict = papers::Verdict::reproduced,
      .why = "The paper's table has whole percentages only",
      .required = papers::Verdict::close};
  for (const Strategy& strategy : std::span(all).subspan(2)) {
    const double implied = gain(1 - strategy.published_gain_plain, 1 - baseline.published_gain_plain);
    const double ours = gain(panel(strategy.name).y.front(), panel(baseline.name).y.front());
    const std::string comma = claim.ours.empty() ? "" : ", ";
    claim.paper += comma + papers::percent(implied);
    claim.ours += comma + papers::percent(ours);
    claim.verdict = std::min(claim.verdict, papers::about(ours, implied));
  }
  paper.claim(claim);
}

}  // namespace

void edge_figure(papers::Paper& paper) {
  paper.chose("iNRR LCD on 2 levels",
              "The whole tree's 6,300 objects, as 131 at each of the lowest 48 nodes");
  Panel panel{.x = redundancy_axis(), .y = distance_axis()};
  const std::vector<double> edge = plot_strategy(paper, panel, {"Edge", {100, 0, 0, 0, 0, 0}, {}, 0, 0}).y;
  for (const Strategy& strategy : strategies()) {
    const Series& series = plot_strategy(paper, panel, strategy);
    const double plain = gain(series.y.front(), edge.front());
    const double redundant = gain(series.y.back(), edge.back());
    paper.claim({.what = fmt::format("Figure 4: gain of {} over Edge, without and with all extra links",
                                     strategy.name),
                 .paper = papers::percent(strategy.published_gain_plain, 0) + ", " +
                          papers::percent(strategy.published_gain_redundant, 0),
                 .ours = papers::percent(plain) + ", " + papers::percent(redundant),
                 .verdict = std::min(papers::about(plain, strategy.published_gain_plain),
                                     papers::about(redundant, strategy.published_gain_redundant)),
                 .why = "The Edge baseline differs: over SPR LCE the gains agree (below)"});
  }
  claim_gains_over_shortest(paper, panel);
  paper.figure("figure_4", {.title = "Figure 4: caching at the edge and everywhere", .panels = {panel}});

  const double cooperating = panel("EdgeNormCoop").y.front();
  const double with_lce = panel("iNRR LCE").y.front();
  const double with_lcd = panel("iNRR LCD").y.front();
  paper.claim({.what = "Figure 4: for the same storage, EdgeNormCoop beats iNRR LCE and loses to iNRR LCD",
               .paper = "in that order",
               .ours = fmt::format("{:.2f} hops, between {:.2f} and {:.2f}", cooperating, with_lce, with_lcd),
               .verdict = papers::holds(with_lcd < cooperating && cooperating < with_lce),
               .required = papers::Verdict::reproduced});
}

}  // namespace inrr
