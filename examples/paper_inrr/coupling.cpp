// Figures 2 and 3: every admission policy, with shortest paths (SPR) and with the nearest replica (iNRR).

#include "study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace inrr {
namespace {

using namespace cachenet;
using papers::Verdict;

std::vector<std::pair<std::string, Policies>> admissions(Forwarding forwarding) {
  const auto with = [&](Admission admission, std::optional<double> probability = {}) {
    return Policies{.admission = admission, .forwarding = forwarding, .probability = probability};
  };
  return {{"LCE", with(Admission::lce)},
          {"ProbCache", with(Admission::probcache)},
          {"Btw", with(Admission::betweenness)},
          {"FIX 1/100", with(Admission::fixed, 0.01)},
          {"LCD", with(Admission::lcd)}};
}

std::string forwarding_name(Forwarding forwarding) {
  return forwarding == Forwarding::nearest ? "iNRR" : "SPR";
}

/// Distances by forwarding and admission, as in "iNRR LCD".
using Distances = std::map<std::string, double>;

Distances add_bars(const papers::Paper& paper, Chart& chart, const std::string& title, Scenario scenario) {
  Panel panel{.title = title, .x = {.label = "Admission"}, .y = distance_axis()};
  Distances distances;
  for (const Forwarding forwarding : {Forwarding::shortest, Forwarding::nearest}) {
    Series& bars = panel(forwarding_name(forwarding), Mark::bars);
    for (const auto& [name, policies] : admissions(forwarding)) {
      if (forwarding == Forwarding::shortest) panel.x.categories.push_back(name);
      scenario.policies = policies;
      distances[bars.name + " " + name] = plot_distance(paper, scenario, bars, bars.y.size());
    }
  }
  chart.panels.push_back(panel);
  return distances;
}

void figure_2(papers::Paper& paper) {
  Chart chart{.title = "Figure 2: distance by forwarding and admission"};
  const Distances on_tree = add_bars(paper, chart, "Binary tree", tree(0));
  const Distances on_grid = add_bars(paper, chart, "10 x 10 grid", grid());
  paper.figure("figure_2", chart);

  const auto claim_gain = [&](const std::string& where, const Distances& distances,
                              const std::string& strategy, double published, Verdict required,
                              const std::string& why) {
    const double ours = gain(distances.at(strategy), distances.at("SPR LCE"));
    paper.claim({fmt::format("Figure 2, {}: gain of {} over SPR LCE", where, strategy),
                 papers::percent(published, 0), papers::percent(ours), papers::about(ours, published), why,
                 required});
  };
  const double small_gain = gain(on_tree.at("iNRR LCE"), on_tree.at("SPR LCE"));
  paper.claim({.what = "Figure 2, tree: gain of iNRR LCE over SPR LCE",
               .paper = "under 10%",
               .ours = papers::percent(small_gain),
               .verdict = papers::at_most(small_gain, 0.1),
               .required = Verdict::reproduced});
  const std::string own_table =
      "The paper's figure 4 implies 20% for iNRR LCD on this tree, so its own figures differ as much";
  claim_gain("tree", on_tree, "SPR LCD", 0.21, Verdict::close, own_table);
  claim_gain("tree", on_tree, "iNRR LCD", 0.26, Verdict::close, own_table);
  const std::string why =
      "Unknown; for this figure the paper does not say where the origin and the clients are";
  claim_gain("grid", on_grid, "iNRR LCE", 0.37, Verdict::not_reproduced, why);
  claim_gain("grid", on_grid, "iNRR LCD", 0.6, Verdict::not_reproduced, why);
  claim_gain("grid", on_grid, "iNRR FIX 1/100", 0.6, Verdict::not_reproduced, why);
}

void claim_figure_3(papers::Paper& paper, Panel& shortest, Panel& nearest) {
  const double worst = shortest("LCE").y.back();
  const double best = nearest("LCD").y.back();
  paper.claim({.what = "Figure 3: distance of SPR LCE, and of iNRR LCD with all extra links",
               .paper = "about 4, just under 3",
               .ours = fmt::format("{:.2f}, {:.2f}", worst, best),
               .verdict = std::min(papers::about(worst, 4), papers::about(best, 3)),
               .required = Verdict::reproduced});
  const double change = gain(worst, shortest("LCE").y.front());
  paper.claim({.what = "Figure 3: extra links hardly help SPR LCE (taken as under 2%)",
               .paper = "negligible",
               .ours = papers::percent(change),
               .verdict = papers::at_most(std::abs(change), 0.02),
               .why = "Split routes mix the miss streams, which helps the upper caches a little",
               .required = Verdict::close});

  std::vector<Series> ranked = nearest.series;
  std::ranges::sort(ranked, {}, [](const Series& series) { return series.y.back(); });
  std::string order;
  for (const Series& series : ranked) order += (order.empty() ? "" : ", ") + series.name;
  paper.claim(
      {.what = "Figure 3: admission policies under iNRR, best first",
       .paper = "LCD, FIX 1/100, then ProbCache and Btw, LCE",
       .ours = order,
       .verdict =
           papers::holds(ranked[0].name == "LCD" && ranked[1].name == "FIX 1/100" && ranked[4].name == "LCE"),
       .why =
           "In the steady state, which it takes millions of requests to reach, FIX 1/100 is ahead of LCD"});
}

void figure_3(papers::Paper& paper) {
  Chart chart{.title = "Figure 3: distance on a binary tree with extra links"};
  for (const Forwarding forwarding : {Forwarding::shortest, Forwarding::nearest}) {
    Panel panel{.title = forwarding_name(forwarding), .x = redundancy_axis(), .y = distance_axis()};
    panel.y.from = 2.8;
    panel.y.to = 4.2;
    for (const auto& [name, policies] : admissions(forwarding)) {
      for (const double redundancy : redundancies(paper)) {
        plot_distance(paper, tree(redundancy, policies), panel(name), redundancy);
      }
    }
    chart.panels.push_back(panel);
  }
  paper.figure("figure_3", chart);
  claim_figure_3(paper, chart.panels[0], chart.panels[1]);
}

}  // namespace

void coupling_figures(papers::Paper& paper) {
  paper.chose("ProbCache's time window", "10");
  figure_2(paper);
  figure_3(paper);
}

}  // namespace inrr
