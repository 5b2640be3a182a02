#include "comparison.hpp"

#include <cachenet/simulate.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace budget {
namespace {

using namespace cachenet;

constexpr double strongest_bursts = 10;

Scenario scenario_of(const Setting& setting) {
  const TrafficClass traffic{.popularity = Popularity::zipf(10'000, setting.zipf),
                             .burstiness = setting.burstiness,
                             .regions = setting.regions};
  return {.network = setting.network, .workload = std::vector{traffic}};
}

/// The paper's distance leaves out the hop from the client to its node.
Benefit benefit_of(const Metrics& anywhere, const Metrics& edge_only) {
  return {1 - (anywhere.mean_hops - 1) / (edge_only.mean_hops - 1),
          1 - anywhere.origin_load / edge_only.origin_load};
}

std::string bursts_name(double burstiness) { return fmt::format("z = {}", burstiness); }

}  // namespace

Comparison compare(const Setting& setting) {
  OptimizeOptions options{
      .budget = setting.budget,
      .objective = Objective::weighted,
      .weight = setting.weight,
      .per = setting.per,
      .fixed_capacity = setting.fixed,
      .integer = false,
      .baselines = false,
      .model = {.name = ModelName::anet,
                .burstiness_at_every_level = setting.reading == Reading::bursts_at_every_level}};
  const Scenario scenario = scenario_of(setting);
  Allocation anywhere = optimize(scenario, options);
  options.edge_only = true;
  options.search = Search::local;  // With no cache behind another there is no choice of caches to search.
  return {setting, std::move(anywhere), optimize(scenario, options)};
}

Benefit Comparison::predicted() const { return benefit_of(anywhere, edge_only); }

Benefit Comparison::simulated(std::uint64_t requests) const {
  const auto measure = [&](const Allocation& allocation) {
    std::vector<double> sizes = allocation.capacity.expand();
    for (double& size : sizes) size = std::round(size);
    Scenario scenario = scenario_of(setting);
    scenario.capacity = NodeValues::by_node(sizes);
    return simulate(scenario, {.requests = requests});
  };
  return benefit_of(measure(anywhere), measure(edge_only));
}

Sweep::Sweep(const papers::Paper& paper, Setting setting) {
  const auto weights = paper.pick<std::vector<double>>({0, 0.25, 0.5, 0.75, 1}, {0, 0.5, 1});
  for (const double burstiness : {1.0, 2.0, strongest_bursts}) {
    for (const double weight : weights) {
      setting.burstiness = burstiness;
      setting.weight = weight;
      comparisons_.push_back(compare(setting));
    }
  }
  setting.reading = Reading::as_stated;
  for (const double weight : weights) {
    setting.weight = weight;
    as_stated_.push_back(compare(setting));
    simulated_.push_back(at(strongest_bursts, weight).simulated(paper.pick(500'000, 100'000)));
  }
}

const Comparison& Sweep::at(double burstiness, double weight) const {
  return *std::ranges::find_if(comparisons_, [&](const Comparison& comparison) {
    return comparison.setting.burstiness == burstiness && comparison.setting.weight == weight;
  });
}

void Sweep::add_splits(Chart& chart, const std::string& title) const {
  for (const Comparison& comparison : comparisons_) {
    if (comparison.setting.weight == 0) {
      chart.panels.push_back(
          {.title = fmt::format("{}, {}", title, bursts_name(comparison.setting.burstiness)),
           .x = {.label = "Weight of the miss ratio, w"},
           .y = {.label = "Share of the budget (%)"}});
    }
    Panel& panel = chart.panels.back();
    panel.x.categories.push_back(fmt::format("{}", comparison.setting.weight));
    // The paper counts levels from the root.
    const std::vector<LevelFigures>& levels = comparison.anywhere.levels;
    for (std::size_t depth = 1; depth <= levels.size(); ++depth) {
      const std::string name = depth == 1 ? "Level 1 (root)" : fmt::format("Level {}", depth);
      panel(name, Mark::stacked_bars)
          .y.push_back(100 * levels[levels.size() - depth].capacity / comparison.setting.budget);
    }
  }
}

Panel Sweep::benefit_panel(std::string title, double Benefit::*figure) const {
  Panel panel{.title = std::move(title),
              .x = {.label = "Weight of the miss ratio, w"},
              .y = {.label = figure == &Benefit::distance ? "Less distance than EOC (%)"
                                                          : "Less server load than EOC (%)",
                    .from = 0}};
  for (const Comparison& comparison : comparisons_) {
    panel(bursts_name(comparison.setting.burstiness), Mark::line)
        .add(comparison.setting.weight, 100 * (comparison.predicted().*figure));
  }
  const std::string strongest = bursts_name(strongest_bursts);
  for (std::size_t i = 0; i < as_stated_.size(); ++i) {
    const double weight = as_stated_[i].setting.weight;
    Series& stated =
        panel(strongest + ", as stated", Mark::line).add(weight, 100 * (as_stated_[i].predicted().*figure));
    stated.dashed = true;
    stated.colour_of = strongest;
    panel(strongest + ", simulated", Mark::points).add(weight, 100 * (simulated_[i].*figure)).colour_of =
        strongest;
  }
  return panel;
}

}  // namespace budget
