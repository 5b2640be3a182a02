#include "contest.hpp"

#include <cachenet/place.hpp>
#include <cachenet/requests.hpp>
#include <cachenet/simulate.hpp>

#include <algorithm>
#include <cmath>

namespace papers {

using namespace cachenet;

namespace {

/// Links take 2 ms each way. A leaf is the client itself, so the first hop is no link.
double latency_ms(double mean_hops) { return 2 * 2 * (mean_hops - 1); }

Scenario scenario_of(const Network& network, const Conditions& conditions) {
  const double total = conditions.cache_ratio * static_cast<double>(conditions.objects);
  const auto caches = static_cast<double>(std::ranges::count(network.leaves(), 0.0));
  std::vector<double> capacities;
  for (const double leaf : network.leaves())
    capacities.push_back(leaf > 0 ? 0 : std::max(std::round(total / caches), 1.0));
  return {network, Workload(Popularity::zipf(conditions.objects, conditions.zipf), conditions.burstiness),
          NodeValues::by_node(capacities)};
}

Score score_of(const Simulation& simulation) {
  Score score{latency_ms(simulation.mean_hops), simulation.hit_ratio()};
  double caches = 0;
  for (const NodeFigures& node : simulation.nodes) {
    if (node.capacity == 0) continue;
    ++caches;
    score.node_hit_ratio += node.hit_ratio.value_or(0);
    score.caches_used += node.hit_ratio > 0.0 ? 1 : 0;
  }
  score.node_hit_ratio /= caches;
  score.caches_used /= caches;
  return score;
}

}  // namespace

Scores hold_contest(const Network& network, const Conditions& conditions) {
  Scenario scenario = scenario_of(network, conditions);
  std::vector<Request> requests(3 * conditions.objects);
  const auto stream = open_requests(scenario);
  for (std::span<Request> rest = requests; !rest.empty();) rest = rest.subspan(stream->read(rest));

  scenario.workload =
      recorded_trace({requests.begin(), requests.begin() + static_cast<std::ptrdiff_t>(conditions.objects)});
  SimulateOptions planned{.warmup = conditions.objects, .preload = true};
  for (const auto& objects :
       place(scenario, {.method = PlacementMethod::mcpc, .max_iterations = 0}).objects) {
    auto& numbers = planned.placement.emplace_back();
    for (const PlacedObject& placed : objects) numbers.push_back(placed.object);
  }

  scenario.workload = recorded_trace(std::move(requests));
  const auto run = [&](const Policies& policies, const SimulateOptions& options) {
    scenario.policies = policies;
    return score_of(simulate(scenario, options));
  };
  const SimulateOptions plain{.warmup = conditions.objects};
  return {run({.forwarding = Forwarding::nearest}, planned), run({.forwarding = Forwarding::hash}, plain),
          run({.admission = Admission::betweenness}, plain), run({.admission = Admission::probcache}, plain),
          run({.admission = Admission::lcd}, plain)};
}

double least_latency_ms(const Network& network, const Conditions& conditions) {
  return latency_ms(placement_bound(scenario_of(network, conditions), {.tolerance = 0.002}).lower_bound);
}

}  // namespace papers
