#pragma once

#include "solvers/allocation/goal.hpp"
#include "solvers/allocation/problem.hpp"
#include "solvers/allocation/supervisor.hpp"

#include <functional>
#include <memory>

namespace cachenet::allocation {

struct Candidate {
  Point x{};
  double value = infinity;
  /// The rate at which the value falls per unit of budget. This and the next two come from a descent.
  double price = 0;
  double residual = 0;
  Status status = Status::converged;
};

/// Whether `value` is at most `than`, but for the rounding error of a model.
inline bool is_no_worse(double value, double than) { return value <= than + 1e-14 * than + 1e-15; }

/// Replaces `best` if `other` has a lower value, and says whether it did.
bool keep_better(Candidate& best, const Candidate& other);

/// One thread's view of a problem: the objective and its gradient at a point, and a tally of the work.
class Evaluator {
 public:
  /// `seconds_each` is the nominal time of an evaluation. It is an estimate from the problem's size and never
  /// a measurement, so that the answer does not depend on the machine.
  Evaluator(const Problem& problem, const Model& model, const Goal& goal, double seconds_each,
            Supervisor& supervisor);

  const Problem& problem() const { return problem_; }
  Supervisor& supervisor() const { return supervisor_; }
  const OptimizeOptions& options() const { return supervisor_.options(); }
  bool stopped() const { return supervisor_.stopped(); }

  /// Infinite where the model does not converge to a finite figure, so that the search keeps away.
  double value(const Point& x);
  Candidate at(Point x);
  /// Per step, at the point that was evaluated last.
  Point gradient();

  /// How many evaluations take that nominal time, multiplied by the options' effort.
  std::size_t evaluations_in(double seconds) const;
  std::size_t evaluations() const { return summary_.evaluations; }
  SearchSummary& summary() { return summary_; }
  /// Adds the value of a point that meets the constraints to the history.
  void record(double value);

  /// Calls task(evaluator, 0) to task(evaluator, count - 1), each with a copy of the model as it is now, so
  /// that no result depends on the order in which they run.
  void in_parallel(std::size_t count, const std::function<void(Evaluator&, std::size_t)>& task);

 private:
  const Problem& problem_;
  std::unique_ptr<Model> model_;
  Goal goal_;
  double seconds_each_;
  Supervisor& supervisor_;
  SearchSummary summary_;
};

/// Counts the work of `later` as done after that of `total`.
void add_summary(SearchSummary& total, const SearchSummary& later);

/// A number of evaluations that a stage may use, from now.
class Allowance {
 public:
  Allowance(const Evaluator& evaluator, std::size_t evaluations)
      : evaluator_(evaluator), first_(evaluator.evaluations()), count_(evaluations) {}
  std::size_t used() const { return evaluator_.evaluations() - first_; }
  std::size_t remaining() const { return used() >= count_ || evaluator_.stopped() ? 0 : count_ - used(); }
  bool lasts() const { return remaining() > 0; }

 private:
  const Evaluator& evaluator_;
  std::size_t first_;
  std::size_t count_;
};

}  // namespace cachenet::allocation
