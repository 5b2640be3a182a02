#include "claims.hpp"
#include "comparison.hpp"

#include <fmt/core.h>

#include <map>

namespace budget {
namespace {

using namespace cachenet;
using papers::Verdict;

using Sweeps = std::map<double, Sweep>;

Setting on_the_tree() { return {.network = Topology::tree(3, 4), .per = Per::level}; }

/// From the root down.
std::vector<double> level_shares(const Comparison& comparison) {
  std::vector<double> shares;
  for (const LevelFigures& level : comparison.anywhere.levels)
    shares.insert(shares.begin(), level.capacity / comparison.setting.budget);
  return shares;
}

/// Three figures: the splits, the distance and the server load, for each value of what `sweeps` varies.
void draw(papers::Paper& paper, const Sweeps& sweeps, const std::string& varied, int first_figure) {
  Chart splits{.title = fmt::format("Figure {}: the best split of the budget", first_figure), .columns = 3};
  Chart distance{.title =
                     fmt::format("Figure {}: distance, against caching at the edge only", first_figure + 1)};
  Chart load{.title =
                 fmt::format("Figure {}: server load, against caching at the edge only", first_figure + 2)};
  for (const auto& [value, sweep] : sweeps) {
    const std::string title = fmt::format("{} {}", varied, value);
    sweep.add_splits(splits, title);
    distance.panels.push_back(sweep.benefit_panel(title, &Benefit::distance));
    load.panels.push_back(sweep.benefit_panel(title, &Benefit::server_load));
  }
  paper.figure(fmt::format("figure_{}", first_figure), splits,
               "A ternary tree of four levels and 10,000 objects, with the clients' bursts at every level.");
  paper.figure(fmt::format("figure_{}", first_figure + 1), distance, benefit_caption);
  paper.figure(fmt::format("figure_{}", first_figure + 2), load, benefit_caption);
}

void claim_splits(papers::Paper& paper, const Sweeps& by_zipf, const Sweeps& by_budget) {
  const Sweep& flat = by_zipf.at(0.8);
  const Comparison& distance_only = flat.at(1, 0);
  Setting as_paper = distance_only.setting;
  as_paper.fixed = NodeValues::by_name({{"0", 450}});
  papers::Claim root = shares_claim("The root's share at Zipf 0.8, z = 1 and w = 0 (figure 1)", {0.45},
                                    {level_shares(distance_only)[0]}, Verdict::not_reproduced);
  root.why = fmt::format(
      "Very different splits are nearly as good: holding the root at 45% adds {} to the distance.",
      papers::percent(compare(as_paper).anywhere.objective_value / distance_only.anywhere.objective_value -
                      1));
  paper.claim(root);
  paper.claim(shares_claim("The same at w = 1 (figure 1)", {1}, {level_shares(flat.at(1, 1))[0]},
                           Verdict::reproduced));
  paper.claim(
      shares_claim("The root's share at Zipf 0.8 and w = 0.5, for z = 1 and 10 (figure 1)", {0.95, 0.57},
                   {level_shares(flat.at(1, 0.5))[0], level_shares(flat.at(10, 0.5))[0]}, Verdict::close));
  const std::vector<double> steep = level_shares(by_zipf.at(1.4).at(1, 0.5));
  paper.claim(shares_claim("The two lowest levels' share at Zipf 1.4, z = 1 and w = 0.5 (figure 1)", {0.6},
                           {steep[2] + steep[3]}, Verdict::close, papers::at_least));
  paper.claim(shares_claim("The root's share at z = 2 and w = 1, with a budget of 1000 (figure 4)", {0.9},
                           {level_shares(by_budget.at(1000).at(2, 1))[0]}, Verdict::close, papers::at_least));
  paper.claim(shares_claim("The same with a budget of 5000 (figure 4)", {0.7},
                           {level_shares(by_budget.at(5000).at(2, 1))[0]}, Verdict::reproduced,
                           papers::at_most));
}

void claim_benefits(papers::Paper& paper, const Sweeps& by_zipf, const Sweeps& by_budget) {
  const auto distances = [&](double burstiness) {
    std::vector<double> gains;
    for (const auto& [zipf, sweep] : by_zipf) gains.push_back(sweep.at(burstiness, 0).predicted().distance);
    return gains;
  };
  paper.claim(shares_claim("Less distance at z = 1 and w = 0, for Zipf 0.8, 1, 1.2 and 1.4 (figure 2)",
                           {0.055, 0.083, 0.09, 0.1}, distances(1), Verdict::close));
  paper.claim(shares_claim("The same at z = 10, with bursts at every level (figure 2)",
                           {0.114, 0.113, 0.137, 0.183}, distances(10), Verdict::close));
  std::vector<double> distance;
  std::vector<double> load;
  for (const double burstiness : {1, 2, 10}) {
    const Benefit benefit = by_zipf.at(1).at(burstiness, 0.5).predicted();
    distance.push_back(benefit.distance);
    load.push_back(benefit.server_load);
  }
  paper.claim(shares_claim("Less distance at Zipf 1 and w = 0.5, for z = 1, 2 and 10 (figure 2)",
                           {0.064, 0.069, 0.099}, distance, Verdict::close));
  paper.claim(
      shares_claim("Less server load there (figure 3)", {0.43, 0.42, 0.629}, load, Verdict::reproduced));
  const Sweep& flat = by_zipf.at(0.8);
  paper.claim(shares_claim(
      "Less server load at Zipf 0.8: for z = 1 and w = 0, and for z = 10 and w = 1 (figure 3)", {0.232, 0.8},
      {flat.at(1, 0).predicted().server_load, flat.at(10, 1).predicted().server_load}, Verdict::close));
  paper.claim(shares_claim("Less distance at z = 10 and w = 0.5, with a budget of 5000 (figure 5)", {0.22},
                           {by_budget.at(5000).at(10, 0.5).predicted().distance}, Verdict::reproduced));
  double least = 1;
  for (const auto& [zipf, sweep] : by_zipf) {
    for (const Comparison& comparison : sweep.all()) least = std::min(least, comparison.predicted().distance);
  }
  paper.claim({.what = "The distance is never longer than with the edge alone, whatever w (figure 2)",
               .paper = "yes",
               .ours = fmt::format("the least benefit is {}", papers::percent(least)),
               .verdict = papers::holds(least >= 0),
               .why = "At w = 1 nothing in the objective keeps storage near the clients.",
               .required = Verdict::reproduced});
}

void claim_readings(papers::Paper& paper, const Sweep& sweep) {
  const Comparison& every_level = sweep.at(10, 0);
  Setting stated = every_level.setting;
  stated.reading = Reading::as_stated;
  const Benefit measured = every_level.simulated(paper.pick(1'000'000, 200'000));
  const std::string others =
      fmt::format("; {} with bursts at every level, an allocation that simulates at {}",
                  papers::percent(every_level.predicted().distance), papers::percent(measured.distance));
  papers::Claim claim = shares_claim(
      "Less distance at Zipf 1, z = 10 and w = 0, by the model as the paper states it (figure 2)", {0.113},
      {compare(stated).predicted().distance}, Verdict::not_reproduced, papers::about, others);
  claim.why =
      "Edge caches absorb the bursts. The paper's figure needs the caches behind them to see the bursts "
      "again, and in simulation they do not.";
  paper.claim(claim);

  Setting regional = on_the_tree();
  regional.regions = {.count = 3, .spread = 2};
  paper.claim(
      shares_claim("Less distance at Zipf 1, z = 1 and w = 0, with three regions whose ranks differ by a "
                   "factor of 2 (figure 2)",
                   {0.083}, {compare(regional).predicted().distance}, Verdict::close));
}

}  // namespace

void ternary_tree(papers::Paper& paper) {
  paper.chose("Budgets of figures 4 to 6",
              "1000, 2000, 3000 and 5000 objects; the text gives the first and the last");
  Sweeps by_zipf;
  Setting setting = on_the_tree();
  for (const double zipf : {0.8, 1.0, 1.2, 1.4}) {
    setting.zipf = zipf;
    by_zipf.try_emplace(zipf, paper, setting);
  }
  Sweeps by_budget{{1000, by_zipf.at(1)}};
  setting = on_the_tree();
  for (const double budget : paper.pick<std::vector<double>>({2000, 3000, 5000}, {5000})) {
    setting.budget = budget;
    by_budget.try_emplace(budget, paper, setting);
  }
  draw(paper, by_zipf, "Zipf", 1);
  draw(paper, by_budget, "Budget", 4);
  claim_splits(paper, by_zipf, by_budget);
  claim_benefits(paper, by_zipf, by_budget);
  claim_readings(paper, by_zipf.at(1));
}

}  // namespace budget
