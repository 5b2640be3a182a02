#include <cachenet/optimize.hpp>

#include "libmodel/values/notes.hpp"
#include "solvers/allocation/baselines.hpp"
#include "solvers/allocation/bound.hpp"
#include "solvers/allocation/least_budget.hpp"
#include "solvers/allocation/saturation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace cachenet {
namespace allocation {
namespace {

std::string leftover_note(const Allocation& result, Per per) {
  const char* reason = "more storage would serve no more requests";
  if (result.leftover_reason == Leftover::node_limits) {
    reason = "every cache that could use more is at its maximum, or less than a step below it";
  } else if (result.leftover_reason == Leftover::indivisible) {
    reason = per == Per::level ? "it does not buy one more step at every node of any level that has room"
                               : "it does not buy one more step at any node that has room";
  }
  return fmt::format("{:.15g} of the budget of {:.15g} is left: {}", result.leftover, result.budget, reason);
}

/// A search that was cut short, or that used a stand-in for the model, can end behind a rule of thumb.
void adopt_better_baseline(Question& question, const std::vector<Baseline>& baselines, Outcome& outcome,
                           Evaluation& evaluation) {
  for (const Baseline& baseline : baselines) {
    const bool by_level = question.network().values_by_level(baseline.capacity).has_value();
    if (baseline.objective_value >= (1 - 1e-9) * question.goal().of(evaluation) ||
        baseline.spent < (1 - 1e-12) * outcome.spent || (!by_level && question.options().per == Per::level)) {
      continue;
    }
    if (!by_level) outcome.per = Per::node;
    outcome.capacity = baseline.capacity;
    outcome.spent = baseline.spent;
    outcome.best.x = question.view(outcome.per).problem.point_of(question.network(), baseline.capacity);
    outcome.proved_optimal = false;
    evaluation = question.report(baseline.capacity);
  }
}

void add_margins(Question& question, Supervisor& supervisor, const Outcome& outcome, Allocation& result) {
  const View& view = question.view(outcome.per);
  const Problem problem = view.with_budget(result.budget);
  Evaluator evaluator(problem, *view.model, question.goal(), view.seconds_each, supervisor);
  evaluator.value(outcome.best.x);
  const Point gradient = evaluator.gradient();

  std::vector<double> margins(problem.size());
  for (std::size_t i = 0; i < problem.size(); ++i) {
    const auto nodes =
        static_cast<double>(outcome.per == Per::level ? question.network().level_sizes()[i] : 1);
    margins[i] = (0 - gradient[i]) / (problem.step[i] * nodes);  // Negating 0 would print as -0.
    if (outcome.best.x[i] < problem.box.upper[i]) {
      result.marginal_value_of_budget =
          std::max(result.marginal_value_of_budget, -gradient[i] / problem.cost[i]);
    }
  }
  result.marginal_values = problem.by_node(question.network(), margins);
  result.leftover_reason = leftover_reason(evaluator, outcome.best.x);
  if (result.leftover_reason == Leftover::none) return;
  result.leftover = result.budget - result.spent;
  result.notes.push_back(leftover_note(result, outcome.per));
}

void add_search_summary(const Planner& planner, const Supervisor& supervisor, const Outcome& outcome,
                        Allocation& result) {
  result.search = planner.summary();
  result.search.residual = outcome.best.residual;
  // An exhaustive search with a stand-in proves nothing about the model that reports.
  result.proved_optimal =
      outcome.proved_optimal && result.converged() &&
      std::abs(result.objective_value - outcome.best.value) <= 1e-7 * result.objective_value;
  if (supervisor.options().target) {
    result.search.history.clear();
    result.proved_optimal = false;
  }
  if (supervisor.stopped()) {
    result.status = supervisor.interruption();
    result.notes.emplace_back(
        "the search was cut short, and this is the best allocation that it had reached");
  } else if (result.converged() && outcome.best.status != Status::converged) {
    result.status = outcome.best.status;
    result.notes.emplace_back(
        "the last descent did not converge, and this is the best allocation that it reached");
  }
}

/// Only allocations that spend all they can are searched, and under hashing one more cache can do harm.
void warn_if_spending_harms(const Scenario& scenario, Allocation& result) {
  if (scenario.policies.forwarding == Forwarding::hash && result.proved_optimal) {
    result.notes.emplace_back(
        "this is the best way to spend the budget; under hashing a smaller one may do better");
  }
  const auto does_better_with_less = [&](const Baseline& baseline) {
    return baseline.spent < result.spent && baseline.objective_value < (1 - 1e-3) * result.objective_value;
  };
  if (std::ranges::none_of(result.baselines, does_better_with_less)) return;
  result.proved_optimal = false;
  result.notes.emplace_back(
      "a baseline does better with less storage: spending all of this budget does harm, so try a smaller "
      "one");
}

Allocation answer(const Scenario& scenario, const Model* own_model, const OptimizeOptions& options,
                  const ProgressCallback& progress) {
  Supervisor supervisor(options, progress);
  Question question(scenario, options, own_model);
  Planner planner(question, supervisor);
  const PerNode<double> warm_start =
      options.warm_start.empty() ? PerNode<double>()
                                 : options.warm_start.resolve(scenario.network, "optimize.warm_start");

  Allocation result;
  std::optional<PlacementBound> bound;
  const auto compare_at = [&](double budget) {
    if (options.baselines) result.baselines = evaluate_baselines(question, supervisor, budget);
    if (options.placement_bound) bound = bound_by_placement(question, supervisor, budget);
  };
  // Comparisons come first if they can, so that little is left to do when the search is cut short.
  if (options.budget) compare_at(*options.budget);
  Outcome outcome = options.budget ? planner.solve(*options.budget, options.search, warm_start)
                                   : least_budget(question, planner, supervisor, warm_start);
  Evaluation& evaluation = result;
  evaluation = question.report(outcome.capacity);
  adopt_better_baseline(question, result.baselines, outcome, evaluation);

  result.capacity = outcome.capacity;
  result.objective = options.objective;
  result.objective_value = question.goal().of(result);
  result.budget = options.budget.value_or(outcome.spent);
  result.spent = outcome.spent;
  add_new_notes(result.notes, question.view(outcome.per).notes);
  add_search_summary(planner, supervisor, outcome, result);
  add_margins(question, supervisor, outcome, result);
  if (options.target) compare_at(result.budget);
  if (bound) {
    result.placement_bound = bound->lower_bound;
    add_new_notes(result.notes, bound->notes);
  }
  for (Baseline& baseline : result.baselines) {
    if (baseline.objective_value > 0) baseline.gain = 1 - result.objective_value / baseline.objective_value;
  }
  warn_if_spending_harms(scenario, result);
  return result;
}

}  // namespace
}  // namespace allocation

Allocation optimize(const Scenario& scenario, const OptimizeOptions& options,
                    const ProgressCallback& progress) {
  return allocation::answer(scenario, nullptr, options, progress);
}

Allocation optimize(const Scenario& scenario, const Model& model, const OptimizeOptions& options,
                    const ProgressCallback& progress) {
  return allocation::answer(scenario, &model, options, progress);
}

}  // namespace cachenet
