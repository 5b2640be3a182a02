#pragma once

#include "solvers/allocation/evaluator.hpp"
#include "solvers/allocation/global_search.hpp"
#include "solvers/allocation/question.hpp"

#include <optional>

namespace cachenet::allocation {

/// An allocation of one budget.
struct Outcome {
  /// The view that `best` is a point of.
  Per per = Per::node;
  Candidate best{};
  PerNode<double> capacity{};
  double spent = 0;
  bool proved_optimal = false;
  /// The best value with fractional capacities.
  double relaxed_value = 0;
  /// The nominal time that it took.
  double seconds = 0;
};

/// Takes a budget through the stages of the search: by level, by node, rounding, and the finish.
class Planner {
 public:
  Planner(Question& question, Supervisor& supervisor) : question_(question), supervisor_(supervisor) {}

  /// `warm_start` may be empty.
  Outcome solve(double budget, Search search, const PerNode<double>& warm_start);
  /// One descent from `start`, or from the even split if that is empty, with fractional capacities.
  Outcome relax(double budget, const PerNode<double>& start);

  const SearchSummary& summary() const { return summary_; }

 private:
  struct Stage {
    Per per = Per::node;
    double budget = 0;
    Search search = Search::automatic;
    SearchPlan plan{};
    /// A whole point to beat; may be empty.
    Point incumbent{};
  };

  Stage make_stage(Per per, double budget, Search search, const PerNode<double>& warm_start);
  bool refines_by_node(const Outcome& by_level, Search search, double budget);
  Outcome run(const Stage& stage);
  Outcome search(Evaluator& evaluator, const Stage& stage);
  Candidate spend_spare_on_hops(Evaluator& evaluator, const Stage& stage, const Candidate& sufficient);
  void finish_with_dan_towsley(const Problem& problem, const Stage& stage, Outcome& outcome);
  Outcome describe(const Problem& problem, Outcome outcome) const;

  Question& question_;
  Supervisor& supervisor_;
  SearchSummary summary_;
};

}  // namespace cachenet::allocation
