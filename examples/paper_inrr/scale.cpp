// Figure 5: the same share of the catalogue in each cache, at three scales.

#include <cachenet/evaluate.hpp>

#include "study.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace inrr {
namespace {

using namespace cachenet;
using papers::Verdict;

Scenario at_scale(double capacity, const Policies& policies) {
  Scenario scenario = tree(0, policies);
  scenario.workload = Popularity::zipf(static_cast<std::uint64_t>(1000 * capacity), 1);
  scenario.capacity = capacity;
  return scenario;
}

double share_of_top(ObjectId top, std::uint64_t objects) {
  const Popularity popularity = Popularity::zipf(objects, 1);
  double share = 0;
  for (ObjectId object = 0; object < top; ++object) share += popularity.probability(object);
  return share;
}

void claim_scales(papers::Paper& paper, const Series& baseline, const Series& best) {
  const double small = share_of_top(100, 100'000);
  const double large = share_of_top(100'000, 100'000'000);
  paper.claim(
      {.what = "Section 4.3: requests for as many top objects as a cache holds, small and large scale",
       .paper = "43%, 63%",
       .ours = papers::percent(small) + ", " + papers::percent(large),
       .verdict = std::min(papers::about(small, 0.43), papers::about(large, 0.63)),
       .required = Verdict::reproduced});
  paper.claim(
      {.what = "Figure 5: the distance of SPR LCE falls with the scale",
       .paper = "falls",
       .ours = fmt::format("{:.2f}, {:.2f}, {:.2f} hops", baseline.y[0], baseline.y[1], baseline.y[2]),
       .verdict = papers::holds(baseline.y[0] > baseline.y[1] && baseline.y[1] > baseline.y[2]),
       .required = Verdict::reproduced});
  const double first = gain(best.y.front(), baseline.y.front());
  const double last = gain(best.y.back(), baseline.y.back());
  paper.claim({.what = "Figure 5: the gain of iNRR LCD, small and large scale",
               .paper = "the same",
               .ours = papers::percent(first) + ", " + papers::percent(last),
               .verdict = papers::about(last, first),
               .required = Verdict::reproduced});
}

void claim_skew(papers::Paper& paper, const Policies& best) {
  const auto gain_at = [&](double zipf) {
    Scenario scenario = tree(0);
    scenario.workload = Popularity::zipf(100'000, zipf);
    const double baseline = distance(evaluate(scenario));
    scenario.policies = best;
    return gain(distance(evaluate(scenario)), baseline);
  };
  const double flat = gain_at(0.8);
  const double steep = gain_at(1.2);
  paper.claim({.what = "Section 4.1: the gain of iNRR LCD grows with the Zipf exponent (here 0.8 and 1.2)",
               .paper = "grows",
               .ours = papers::percent(flat) + ", " + papers::percent(steep),
               .verdict = papers::holds(steep > flat),
               .required = Verdict::reproduced});
}

}  // namespace

void scale_figure(papers::Paper& paper) {
  paper.chose("Figure 5's last two strategies", "With iNRR: the text calls them off-path, but writes SPR");
  paper.chose("Figure 5's large scale", "From our models, which the points check at the smaller scales");
  const std::vector<std::pair<std::string, Policies>> strategies{
      {"SPR LCE", {}},
      {"iNRR LCE", {.forwarding = Forwarding::nearest}},
      {"iNRR FIX random", {Replacement::random, Admission::fixed, Forwarding::nearest, 0.01}},
      {"iNRR LCD", {.admission = Admission::lcd, .forwarding = Forwarding::nearest}}};

  Panel panel{.x = {.label = "Capacity of each cache (objects, 0.1% of the catalogue)", .log = true},
              .y = distance_axis()};
  for (const auto& [name, policies] : strategies) {
    for (const double capacity : {1e2, 1e3, 1e5}) {
      const Scenario scenario = at_scale(capacity, policies);
      panel(name, Mark::line).add(capacity, distance(evaluate(scenario)));
      if (capacity > paper.pick(1e3, 1e2)) continue;
      Series& points = panel(name + ", simulated", Mark::points);
      points.colour_of = name;
      plot_distance(paper, scenario, points, capacity);
    }
  }
  paper.figure("figure_5", {.title = "Figure 5: small, medium and large scale", .panels = {panel}},
               "Lines are models, and points simulations.");
  claim_scales(paper, panel("SPR LCE"), panel("iNRR LCD"));
  claim_skew(paper, strategies.back().second);
}

}  // namespace inrr
