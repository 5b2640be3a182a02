#include <cachenet/requests.hpp>
#include <cachenet/simulate.hpp>

#include "figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace edge_caching {
namespace {

using namespace cachenet;

constexpr std::uint64_t trace_length = 100'000;
constexpr double most_local = 0.9;

/// One budget at one locality.
struct LocalRun {
  Allocation best;
  double simulated_best = 0;
  double simulated_edge = 0;

  double simulated_gap() const { return simulated_edge / simulated_best - 1; }
  double model_error() const {
    return std::max(std::abs(best.mean_hops / simulated_best - 1),
                    std::abs(edge_of(best).mean_hops / simulated_edge - 1));
  }
};

LocalRun run_with_locality(double locality, double budget) {
  Scenario scenario{
      .network = Topology::tree(4, 4),
      .workload = hawkes_trace(
          {.popularity = Popularity::zipf(100, 1), .requests = trace_length, .locality = locality})};
  const auto bins = static_cast<std::size_t>(std::lround(1 + 4 * locality / most_local));
  LocalRun run{optimize(
      scenario,
      {.budget = budget, .per = Per::level, .model = {.name = ModelName::binned, .time_bins = bins}})};
  scenario.capacity = run.best.capacity;
  run.simulated_best = simulate(scenario).mean_hops;
  scenario.capacity = edge_of(run.best).capacity;
  run.simulated_edge = simulate(scenario).mean_hops;
  return run;
}

/// `runs` is by budget, and then by locality.
void claim_for_locality(papers::Paper& paper, const std::vector<std::vector<LocalRun>>& runs) {
  using papers::percent;
  double widest = 0;
  double widest_simulated = 0;
  double error = 0;
  for (const auto& of_budget : runs) {
    for (const LocalRun& run : of_budget) {
      widest = std::max(widest, edge_gap(run.best));
      widest_simulated = std::max(widest_simulated, run.simulated_gap());
      error = std::max(error, run.model_error());
    }
  }
  const char* unknown = "The paper gives neither the length of its traces nor the spread of their clusters.";
  paper.claim({.what = "The widest gap between edge caching and the optimum (figure 6)",
               .paper = "about 35%",
               .ours = fmt::format("{}; simulated {}", percent(widest), percent(widest_simulated)),
               .verdict = papers::about(widest, 0.35),
               .why = unknown,
               .required = papers::Verdict::reproduced});
  const LocalRun& last = runs.back().back();
  paper.claim(
      {.what = "The gap at locality 0.9 with 16 objects for each edge cache (figure 6)",
       .paper = "8%",
       .ours = fmt::format("{}; simulated {}", percent(edge_gap(last.best)), percent(last.simulated_gap())),
       .verdict = papers::about(edge_gap(last.best), 0.08),
       .why = unknown,
       .required = papers::Verdict::close});
  paper.claim({.what = "Locality narrows the gap, at that budget (figure 6)",
               .paper = "yes",
               .ours = fmt::format("from {} to {}", percent(edge_gap(runs.back().front().best)),
                                   percent(edge_gap(last.best))),
               .verdict = papers::holds(edge_gap(last.best) < edge_gap(runs.back().front().best)),
               .required = papers::Verdict::reproduced});
  const double doubled = runs.back().front().best.mean_hops;
  const double local = runs[runs.size() - 2].back().best.mean_hops;
  paper.claim({.what = "Locality 0.9 is worth about as much as doubling the budget (figure 5)",
               .paper = "the same hops",
               .ours = fmt::format("{:.2f} hops at 512 objects with locality, {:.2f} at 1024 without", local,
                                   doubled),
               .verdict = papers::about(local, doubled),
               .why = unknown,
               .required = papers::Verdict::reproduced});
  paper.claim({.what = "The error of the time bins (section 4.2)",
               .paper = "at most 6%",
               .ours = percent(error),
               .verdict = papers::at_most(error, 0.06),
               .why = "Our clusters are much shorter than a fifth of the trace, so five bins hide most of "
                      "their locality."});
}

}  // namespace

void local_requests(papers::Paper& paper) {
  paper.chose("Budgets of figures 5 and 6", "128, 256, 512 and 1024 objects; the text gives only the last");
  paper.chose("Hawkes traces",
              "100,000 requests on the tree; offspring spread by 1% of the space and of the duration");
  Chart splits{.title = "Figure 5: the best split of the budget, by locality"};
  Chart curves{.title = "Figure 6: expected time to access, by locality"};
  std::vector<std::vector<LocalRun>> runs;
  for (const double budget : {128, 256, 512, 1024}) {
    const std::string title = fmt::format("Budget {} objects", budget);
    Panel split = split_panel(title, "Localisation factor");
    Panel hops{
        .title = title, .x = {.label = "Localisation factor"}, .y = {.label = "Time to access (hops)"}};
    runs.emplace_back();
    for (const double locality : paper.pick<std::vector<double>>({0, 0.15, 0.3, 0.45, 0.6, 0.75, most_local},
                                                                 {0, 0.45, most_local})) {
      const LocalRun& run = runs.back().emplace_back(run_with_locality(locality, budget));
      add_split(split, fmt::format("{}", locality), run.best);
      hops("Edge", Mark::line).add(locality, edge_of(run.best).mean_hops);
      hops("Optimal", Mark::line).add(locality, run.best.mean_hops).dashed = true;
      hops("Edge, simulated", Mark::points).add(locality, run.simulated_edge).colour_of = "Edge";
      hops("Optimal, simulated", Mark::points).add(locality, run.simulated_best).colour_of = "Optimal";
    }
    splits.panels.push_back(std::move(split));
    curves.panels.push_back(std::move(hops));
  }
  paper.figure(
      "figure_5", splits,
      "Arity 4, four levels, 100 objects. One split serves all time bins, of which there are 1 to 5.");
  paper.figure("figure_6", curves,
               "Lines are the time-binned model, and points a replay of the same traces.");
  claim_for_locality(paper, runs);
}

}  // namespace edge_caching
