#include <cachenet/generators.hpp>
#include <cachenet/place.hpp>

#include "figures.hpp"
#include "instance.hpp"

#include <fmt/core.h>

#include <map>
#include <numeric>

namespace papers {

using namespace cachenet;

namespace {

double share_reaching(const std::vector<double>& accuracies, double level) {
  const auto count = std::ranges::count_if(accuracies, [&](double accuracy) { return accuracy >= level; });
  return static_cast<double>(count) / static_cast<double>(accuracies.size());
}

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

void judge_accuracy(Paper& paper, const std::map<std::size_t, std::vector<double>>& accuracies) {
  const auto claim_share = [&](std::size_t nodes, double level, double stated) {
    const double ours = share_reaching(accuracies.at(nodes), level);
    paper.claim({.what = fmt::format("Figure 4a: cases at {} nodes that reach {} of the optimum", nodes,
                                     percent(level, 0)),
                 .paper = "over " + percent(stated, 0),
                 .ours = percent(ours, 0),
                 .verdict = at_least(ours, stated),
                 .why = "The paper's maps and popularity are not given.",
                 .required = Verdict::close});
  };
  claim_share(80, 0.8, 0.75);
  claim_share(300, 0.6, 0.6);
  const double small = mean_of(accuracies.at(80));
  const double large = mean_of(accuracies.at(400));
  paper.claim({.what = "Figure 4a: accuracy falls as the network grows",
               .paper = "slightly",
               .ours = fmt::format("mean {} at 80 nodes, {} at 400", percent(small), percent(large)),
               .verdict = holds(large < small),
               .why = "The difference is within the spread of the cases."});
}

}  // namespace

void compare_with_optimum(Paper& paper) {
  const int cases = paper.pick(20, 5);
  Panel accuracy{"(a) Accuracy",
                 {.label = "Lower bound on the optimum / MCPC's mean hops", .to = 1},
                 {"Share of the cases"}};
  Panel messages{"(b) Communication", {"Nodes"}, {.label = "Control messages (link crossings)", .from = 0}};
  Panel steps{"(c) Convergence", {"Nodes"}, {.label = "Steps in sequence", .from = 0}};
  std::map<std::size_t, std::vector<double>> accuracies;
  std::vector<double> gaps;
  for (const std::size_t nodes : {80, 160, 300, 400}) {
    std::map<std::string, std::array<double, 2>> means;
    for (int index = 0; index < cases; ++index) {
      const std::uint64_t seed = 1000 * nodes + index;
      const Scenario scenario =
          small_placement_case(scale_free_topology({.nodes = nodes, .seed = seed}), seed);
      const Placement central = place(scenario, {.tolerance = paper.pick(0.008, 0.02)});
      const Placement mcpc = place(scenario, {.method = PlacementMethod::mcpc, .max_iterations = 0});
      accuracies[nodes].push_back(central.lower_bound / mcpc.objective_value);
      gaps.push_back(central.gap);
      for (const auto& [name, placement] :
           {std::pair("MCPC", &mcpc), std::pair("central search", &central)}) {
        means[name][0] += static_cast<double>(placement->control_messages) / cases;
        means[name][1] += static_cast<double>(placement->iterations) / cases;
      }
    }
    accuracy.series.push_back(cdf_series(fmt::format("{} nodes", nodes), accuracies[nodes]));
    for (const auto& [name, mean] : means) {
      messages(name).add(static_cast<double>(nodes), mean[0]);
      steps(name).add(static_cast<double>(nodes), mean[1]);
    }
  }
  paper.figure("figure_4", {"Figure 4: MCPC against the optimum", {accuracy, messages, steps}, 3},
               fmt::format("The central search is cachenet's default. It ends within {} of the bound, so the "
                           "optimum does too.",
                           percent(std::ranges::max(gaps))));
  judge_accuracy(paper, accuracies);
  for (Panel* panel : {&messages, &steps}) {
    const std::vector<double> own = (*panel)("MCPC").y;
    const std::vector<double> central = (*panel)("central search").y;
    paper.claim({.what = panel == &messages
                             ? "Figure 4b: MCPC needs fewer control messages than a central solver"
                             : "Figure 4c: MCPC needs fewer steps than a central solver",
                 .paper = "yes",
                 .ours = fmt::format("{:.0f} against {:.0f} at 80 nodes, {:.0f} against {:.0f} at 400",
                                     own.front(), central.front(), own.back(), central.back()),
                 .verdict = holds(own.front() < central.front() && own.back() < central.back()),
                 .required = Verdict::reproduced});
  }
  paper.chose(
      "Figure 4's cases",
      fmt::format("{} scale-free maps of each size, one origin at random, Zipf 0.8 from the leaves, lambda 0",
                  cases));
  paper.chose("Figure 4's optimum",
              fmt::format("The Lagrangian bound, which a placement comes within {} of in every case",
                          percent(std::ranges::max(gaps))));
}

}  // namespace papers
