#include "solvers/allocation/planner.hpp"

#include <cachenet/error.hpp>

#include "solvers/allocation/descent.hpp"
#include "solvers/allocation/exact_figures.hpp"
#include "solvers/allocation/saturation.hpp"
#include "solvers/allocation/spending.hpp"
#include "solvers/allocation/starts.hpp"
#include "solvers/allocation/whole.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cachenet::allocation {
namespace {

// Nominal times on one core, at an effort of 1.
constexpr double exhaustive_seconds = 0.2;
constexpr double symmetric_seconds = 0.2;
constexpr double dan_towsley_seconds = 2;
/// The share of a search's time that rounding may add.
constexpr double rounding_share = 0.25;

constexpr std::size_t exhaustive_limit = 10'000'000;
/// A symmetric tree is searched node by node up to this size; up to the next, where rounding by level costs
/// more than that share of the objective.
constexpr std::size_t always_refined_nodes = 400;
constexpr std::size_t most_refined_nodes = 25'000;
constexpr double level_rounding_gap = 1e-5;

double search_seconds(const Network& network, Per per) {
  const double by_node = std::clamp(static_cast<double>(network.node_count()) / 100, 2.0, 12.0);
  return per == Per::node ? by_node : by_node / 5;
}

Point even_split(const Problem& problem) {
  Point weights(problem.size());
  for (std::size_t i = 0; i < weights.size(); ++i) weights[i] = 1 / problem.step[i];
  return weights;
}

/// One node of each level stands for all of them.
std::vector<std::size_t> first_of_each_level(const Network& network) {
  std::vector<std::size_t> nodes;
  for (const auto& run : network.levels().runs()) nodes.push_back(run.first);
  return nodes;
}

std::optional<Candidate> exhaustive_search(Evaluator& evaluator, Search search, double seconds) {
  if (!evaluator.problem().integer) return std::nullopt;
  if (search == Search::automatic) return try_every_point(evaluator, evaluator.evaluations_in(seconds));
  if (search != Search::exhaustive) return std::nullopt;
  if (auto best = try_every_point(evaluator, exhaustive_limit)) return best;
  throw InputError(
      "optimize.search",
      fmt::format("the allocations to try are past the limit of {}; use \"global\"", exhaustive_limit));
}

}  // namespace

Planner::Stage Planner::make_stage(Per per, double budget, Search search, const PerNode<double>& warm_start) {
  const Problem& problem = question_.view(per).problem;
  Stage stage{.per = per, .budget = budget, .search = search};
  SearchPlan& plan = stage.plan;
  plan.seconds = search_seconds(question_.network(), per);
  plan.own_starts = search != Search::local;
  if (!warm_start.empty()) plan.starts.push_back(problem.point_of(question_.network(), warm_start));
  if (plan.own_starts || plan.starts.empty()) plan.starts.push_back(even_split(problem));
  if (plan.own_starts) plan.movable = problem.box.free_variables();
  return stage;
}

bool Planner::refines_by_node(const Outcome& by_level, Search search, double budget) {
  if (question_.options().per == Per::level) return false;
  if (!question_.symmetric()) return true;
  const std::size_t nodes = question_.network().node_count();
  const bool rounding_matters =
      by_level.best.value - by_level.relaxed_value > level_rounding_gap * by_level.best.value;
  if (nodes > most_refined_nodes || supervisor_.stopped()) return false;
  return rounding_matters || by_level.spent < budget ||
         (nodes <= always_refined_nodes && search != Search::local);
}

Outcome Planner::solve(double budget, Search search, const PerNode<double>& warm_start) {
  const Network& network = question_.network();
  const OptimizeOptions& options = question_.options();
  const bool levels_help = search != Search::exhaustive &&
                           (search != Search::local || question_.symmetric()) &&
                           network.level_count() < network.node_count() &&
                           levels_can_share(network, question_.limits(), options.integer);
  const auto levels_fit = [&] {
    const Problem problem = question_.view(Per::level).with_budget(budget);
    return problem.left(problem.box.lower) >= 0;
  };
  if (options.per == Per::node && !(levels_help && levels_fit())) {
    return run(make_stage(Per::node, budget, search, warm_start));
  }
  Outcome by_level = run(make_stage(Per::level, budget, search, warm_start));
  if (!refines_by_node(by_level, search, budget)) {
    by_level.proved_optimal = by_level.proved_optimal && options.per == Per::level;
    return by_level;
  }

  Stage stage = make_stage(Per::node, budget, search, warm_start);
  stage.incumbent = question_.view(Per::node).problem.point_of(network, by_level.capacity);
  if (question_.symmetric()) {
    stage.plan.starts = {stage.incumbent};
    if (!warm_start.empty())
      stage.plan.starts.push_back(question_.view(Per::node).problem.point_of(network, warm_start));
    if (search != Search::local) stage.plan.movable = first_of_each_level(network);
    stage.plan.own_starts = false;
    stage.plan.seconds = symmetric_seconds;
  } else {
    stage.plan.starts.push_back(stage.incumbent);
  }
  Outcome by_node = run(stage);
  by_node.seconds += by_level.seconds;
  return by_node;
}

Outcome Planner::relax(double budget, const PerNode<double>& start) {
  const bool alike = start.empty() || question_.network().values_by_level(start).has_value();
  const Per per = alike ? question_.main_view() : question_.options().per;
  const View& view = question_.view(per);
  const Problem problem = view.with_budget(budget);
  Evaluator evaluator(problem, *view.model, question_.goal(), view.seconds_each, supervisor_);
  const Point weights = start.empty() ? even_split(problem) : problem.point_of(question_.network(), start);
  const Outcome outcome{.best = descend(evaluator, problem.box, weights, rough_precision(problem.size()))};
  add_summary(summary_, evaluator.summary());
  return describe(problem, outcome);
}

Outcome Planner::describe(const Problem& problem, Outcome outcome) const {
  outcome.per = problem.per;
  outcome.capacity = problem.by_node(question_.network(), problem.capacities(outcome.best.x));
  outcome.spent = problem.budget - problem.left(outcome.best.x);
  if (outcome.spent < problem.budget) outcome.spent = problem.spent(outcome.best.x);
  return outcome;
}

Outcome Planner::run(const Stage& stage) {
  const View& view = question_.view(stage.per);
  const Problem problem = view.with_budget(stage.budget);
  if (auto x = catalogue_at_every_client(problem)) {
    const Metrics metrics = view.model->clone()->solve(problem.capacities(*x));
    if (metrics.mean_hops <= 1 + 1e-14) {
      const double value = question_.goal().of(metrics);
      return describe(
          problem,
          {.best = {.x = std::move(*x), .value = value}, .proved_optimal = true, .relaxed_value = value});
    }
  }
  Evaluator evaluator(problem, *view.model, question_.goal(), view.seconds_each, supervisor_);
  Outcome outcome = search(evaluator, stage);
  const Candidate sufficient = without_idle_storage(evaluator, outcome.best);
  if (sufficient.x != outcome.best.x) outcome.best = spend_spare_on_hops(evaluator, stage, sufficient);
  add_summary(summary_, evaluator.summary());
  outcome.seconds = static_cast<double>(evaluator.evaluations()) * view.seconds_each;
  if (question_.finishes_with_dan_towsley()) finish_with_dan_towsley(problem, stage, outcome);
  return describe(problem, std::move(outcome));
}

Outcome Planner::search(Evaluator& evaluator, const Stage& stage) {
  const Problem& problem = evaluator.problem();
  Candidate incumbent;
  if (!stage.incumbent.empty()) {
    Point x = stage.incumbent;
    if (problem.integer) fill(problem, problem.box, problem.hierarchy.traffic, x);
    incumbent = evaluator.at(problem.integer ? x : scaled_to_budget(problem, problem.box, x));
  }
  if (const auto best = exhaustive_search(evaluator, stage.search, exhaustive_seconds)) {
    keep_better(incumbent, *best);
    return {.best = incumbent, .proved_optimal = !evaluator.stopped(), .relaxed_value = -infinity};
  }
  SearchPlan plan = stage.plan;
  if (plan.own_starts && question_.hashes()) {
    for (Point& start : best_caches_alone(evaluator)) plan.starts.push_back(std::move(start));
  }
  const std::vector<Candidate> optima = find_local_optima(evaluator, plan);
  const Candidate& relaxed = optima.front();
  Outcome outcome{.best = relaxed, .relaxed_value = relaxed.value};
  if (problem.integer) {
    incumbent =
        best_whole_point(evaluator, optima, std::move(incumbent), rounding_share * stage.plan.seconds);
  } else {
    keep_better(incumbent, evaluator.at(with_full_caches_topped_up(problem, relaxed.x)));
  }
  outcome.best.x = std::move(incumbent.x);
  outcome.best.value = incumbent.value;
  return outcome;
}

/// Once the objective can fall no further, the rest of the budget still shortens the way.
Candidate Planner::spend_spare_on_hops(Evaluator& evaluator, const Stage& stage,
                                       const Candidate& sufficient) {
  if (question_.options().objective == Objective::hops) return sufficient;
  const View& view = question_.view(stage.per);
  Problem rest = evaluator.problem();
  rest.box.lower = sufficient.x;
  Evaluator by_hops(rest, *view.model, Goal(question_.network(), {}), view.seconds_each, supervisor_);
  const Stage again =
      make_stage(stage.per, stage.budget, stage.search == Search::local ? Search::local : Search::global, {});
  Candidate result = sufficient;
  result.x = without_idle_storage(by_hops, search(by_hops, again).best).x;
  result.value = evaluator.value(result.x);
  by_hops.summary().history.clear();
  add_summary(evaluator.summary(), by_hops.summary());
  return is_no_worse(result.value, sufficient.value) ? result : sufficient;
}

void Planner::finish_with_dan_towsley(const Problem& problem, const Stage& stage, Outcome& outcome) {
  const View& view = question_.view(stage.per);
  const auto model = with_exact_figures(*view.model, [&](std::span<const double> capacities) {
    return question_.report(problem.by_node(question_.network(), {capacities.begin(), capacities.end()}));
  });
  // Its recursion takes one pass over the classes for each slot of each cache.
  const std::vector<double> capacities = problem.capacities(outcome.best.x);
  const double slots = std::accumulate(capacities.begin(), capacities.end(), 0.0);
  const double seconds_each = view.seconds_each * (20 + slots / static_cast<double>(problem.size()));
  Evaluator evaluator(problem, *model, question_.goal(), seconds_each, supervisor_);
  supervisor_.announce({.stage = "finishing with Dan-Towsley"});

  const bool spends_all_it_can = problem.left(outcome.best.x) < *std::ranges::max_element(problem.cost);
  std::optional<Candidate> best =
      spends_all_it_can ? exhaustive_search(evaluator, stage.search, dan_towsley_seconds / 2) : std::nullopt;
  outcome.proved_optimal = best && !supervisor_.stopped();
  if (!outcome.proved_optimal) {
    Candidate start = evaluator.at(outcome.best.x);
    if (!stage.incumbent.empty() && problem.left(stage.incumbent) == 0)
      keep_better(start, evaluator.at(stage.incumbent));
    const std::size_t evaluations = spends_all_it_can ? evaluator.evaluations_in(dan_towsley_seconds) : 0;
    best = exchange_steps(evaluator, std::move(start), Allowance(evaluator, evaluations));
  }
  outcome.best.x = std::move(best->x);
  outcome.best.value = best->value;
  summary_.evaluations += evaluator.evaluations();
  outcome.seconds += static_cast<double>(evaluator.evaluations()) * seconds_each;
}

}  // namespace cachenet::allocation
