#include "solvers/allocation/evaluator.hpp"

#include <algorithm>
#include <cmath>

namespace cachenet::allocation {
namespace {

/// Waking other threads takes longer than a batch whose evaluations, one per task, take less than this.
constexpr double least_parallel_seconds = 1.2e-3;

/// What leaks past a full cache is 0 or about 1e-200, depending on where the model's last solve ended.
double without_underflow(double figure) { return std::abs(figure) < 1e-100 ? 0 : figure; }

void add_to_history(std::vector<SearchPoint>& history, SearchPoint point) {
  if (!history.empty()) {
    if (point.objective_value >= history.back().objective_value) return;
    point.seconds = std::max(point.seconds, history.back().seconds);
  }
  history.push_back(point);
}

}  // namespace

bool keep_better(Candidate& best, const Candidate& other) {
  if (!best.x.empty() && other.value >= best.value) return false;
  best = other;
  return true;
}

Evaluator::Evaluator(const Problem& problem, const Model& model, const Goal& goal, double seconds_each,
                     Supervisor& supervisor)
    : problem_(problem),
      model_(model.clone()),
      goal_(goal),
      seconds_each_(seconds_each),
      supervisor_(supervisor) {}

double Evaluator::value(const Point& x) {
  ++summary_.evaluations;
  const double result = goal_.of(model_->solve(problem_.capacities(x)));
  supervisor_.poll();
  return std::isfinite(result) && model_->status() == Status::converged ? without_underflow(result)
                                                                        : infinity;
}

Candidate Evaluator::at(Point x) {
  const double result = value(x);
  return {.x = std::move(x), .value = result};
}

Point Evaluator::gradient() {
  Point result = model_->gradient(goal_.weights);
  for (std::size_t i = 0; i < problem_.size(); ++i) {
    result[i] = std::isfinite(result.at(i)) ? without_underflow(result[i]) * problem_.step[i] : 0;
  }
  return result;
}

std::size_t Evaluator::evaluations_in(double seconds) const {
  return static_cast<std::size_t>(options().effort * seconds / seconds_each_);
}

void Evaluator::record(double value) {
  if (value < infinity)
    add_to_history(summary_.history, {summary_.evaluations, supervisor_.seconds(), value});
}

void Evaluator::in_parallel(std::size_t count, const std::function<void(Evaluator&, std::size_t)>& task) {
  std::vector<SearchSummary> summaries(count);
  const auto run = [&](std::size_t index) {
    if (stopped()) return;
    Evaluator copy(problem_, *model_, goal_, seconds_each_, supervisor_);
    task(copy, index);
    summaries[index] = std::move(copy.summary_);
  };
  if (count > 1 && options().threads != 1 &&
      static_cast<double>(count) * seconds_each_ >= least_parallel_seconds) {
    supervisor_.for_each(count, run);
  } else {
    for (std::size_t index = 0; index < count; ++index) run(index);
  }
  for (const SearchSummary& summary : summaries) add_summary(summary_, summary);
}

void add_summary(SearchSummary& total, const SearchSummary& later) {
  for (SearchPoint point : later.history) {
    point.evaluations += total.evaluations;
    add_to_history(total.history, point);
  }
  total.descents += later.descents;
  total.iterations += later.iterations;
  total.evaluations += later.evaluations;
}

}  // namespace cachenet::allocation
