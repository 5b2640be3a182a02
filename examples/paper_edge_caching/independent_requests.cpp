#include <cachenet/simulate.hpp>

#include "figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace edge_caching {
namespace {

using namespace cachenet;
using papers::percent;
using papers::Verdict;

/// What the claims need to know of one tree.
struct TreeFindings {
  double widest_gap = 0;
  double first_edge_share = 0;
  double last_edge_share = 0;
  /// The largest relative differences from simulation: the paper's model's, and the default model's.
  double paper_error = 0;
  double default_error = 0;
};

void add_simulated(papers::Paper& paper, Scenario scenario, const Allocation& best, Panel& hops,
                   TreeFindings& found) {
  const auto add = [&](const std::string& name, const PerNode<double>& capacity, double promised) {
    scenario.capacity = capacity;
    const double measured = simulate(scenario, {.requests = paper.pick(1'000'000, 200'000)}).mean_hops;
    hops(name + ", simulated", Mark::points).add(best.budget, measured).colour_of = name;
    found.paper_error = std::max(found.paper_error, std::abs(promised / measured - 1));
    found.default_error =
        std::max(found.default_error, std::abs(evaluate(scenario).mean_hops / measured - 1));
  };
  add("Edge", edge_of(best).capacity, edge_of(best).mean_hops);
  add("Optimal", best.capacity, best.mean_hops);
}

TreeFindings study_tree(papers::Paper& paper, std::size_t arity, Panel& split, Panel& hops) {
  const Scenario scenario{.network = Topology::tree(arity, 5), .workload = Popularity::zipf(1'000'000, 1)};
  TreeFindings found;
  for (int quarter = 12; quarter <= 28; ++quarter) {
    const double budget = std::round(std::pow(10, quarter / 4.0));
    const Allocation best =
        optimize(scenario, {.budget = budget, .per = Per::level, .model = {.name = ModelName::anet}});
    hops("Edge", Mark::line).add(budget, edge_of(best).mean_hops);
    hops("Optimal", Mark::line).add(budget, best.mean_hops).dashed = true;
    found.widest_gap = std::max(found.widest_gap, edge_gap(best));
    if (quarter % 4 != 0) continue;
    add_split(split, fmt::format("1e{}", quarter / 4), best);
    (quarter == 12 ? found.first_edge_share : found.last_edge_share) = edge_share(best);
    if (budget <= paper.pick(1e6, 1e5)) add_simulated(paper, scenario, best, hops, found);
  }
  return found;
}

void claim_for_trees(papers::Paper& paper, const std::vector<TreeFindings>& trees) {
  std::string gaps;
  std::string drifts;
  for (const TreeFindings& tree : trees) {
    gaps += (gaps.empty() ? "" : ", ") + percent(tree.widest_gap);
    drifts += fmt::format("{}{} to {}", drifts.empty() ? "" : ", ", percent(tree.first_edge_share, 0),
                          percent(tree.last_edge_share, 0));
  }
  paper.claim({.what = "Edge caching is never far behind the optimum, at arity 2 (figure 3)",
               .paper = "at most about 10%",
               .ours = percent(trees.front().widest_gap),
               .verdict = papers::at_most(trees.front().widest_gap, 0.1),
               .required = Verdict::reproduced});
  paper.claim({.what = "The same at arity 2, 3, 4 and 5 (figure 3)",
               .paper = "at most about 10%",
               .ours = gaps,
               .verdict = papers::at_most(trees.back().widest_gap, 0.1),
               .why = "The gap grows with the arity and, over this range, with the budget; the paper's text "
                      "does not give its budgets."});
  paper.claim({.what = "The gap grows with the arity (figure 3)",
               .paper = "yes",
               .ours = gaps,
               .verdict = papers::holds(std::ranges::is_sorted(trees, {}, &TreeFindings::widest_gap)),
               .required = Verdict::reproduced});
  const auto drifts_to_edge = [](const TreeFindings& tree) {
    return tree.last_edge_share > tree.first_edge_share;
  };
  paper.claim(
      {.what = "Level 1's share of the optimum grows with the budget, at arity 2, 3, 4 and 5 (figure 2)",
       .paper = "yes",
       .ours = drifts,
       .verdict = papers::holds(std::ranges::all_of(trees, drifts_to_edge)),
       .required = Verdict::reproduced});
  const double paper_error = std::ranges::max(trees, {}, &TreeFindings::paper_error).paper_error;
  const double default_error = std::ranges::max(trees, {}, &TreeFindings::default_error).default_error;
  paper.claim({.what = "The model's mean hops agree with simulation (figure 3)",
               .paper = "almost perfectly, which we take as within 2%",
               .ours = fmt::format("within {}; our default model within {}", percent(paper_error),
                                   percent(default_error)),
               .verdict = papers::at_most(paper_error, 0.02),
               .why = "The paper's model takes miss streams as Poisson, which overrates the upper caches.",
               .required = Verdict::close});
}

}  // namespace

void independent_requests(papers::Paper& paper) {
  paper.chose("Budgets of figures 2 and 3", "1e3 to 1e7 objects");
  Chart splits{.title = "Figure 2: the best split of the budget, with 1e6 objects"};
  Chart curves{.title = "Figure 3: expected time to access, with 1e6 objects"};
  std::vector<TreeFindings> trees;
  for (const std::size_t arity : {2, 3, 4, 5}) {
    const std::string title = fmt::format("Arity {}", arity);
    splits.panels.push_back(split_panel(title, "Budget (objects)"));
    curves.panels.push_back({.title = title,
                             .x = {.label = "Budget (objects)", .log = true},
                             .y = {.label = "Time to access (hops)"}});
    trees.push_back(study_tree(paper, arity, splits.panels.back(), curves.panels.back()));
  }
  paper.figure(
      "figure_2", splits,
      "Five levels of LRU caches, Zipf 1, by the paper's model. Good splits leave whole levels empty.");
  paper.figure("figure_3", curves,
               "Lines are the paper's model, and points our simulation of the same allocations.");
  claim_for_trees(paper, trees);
}

}  // namespace edge_caching
