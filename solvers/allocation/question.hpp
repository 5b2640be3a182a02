#pragma once

#include "solvers/allocation/goal.hpp"
#include "solvers/allocation/problem.hpp"

#include <array>
#include <memory>
#include <optional>

namespace cachenet::allocation {

/// The question by node or by level, with the model to search it with.
struct View {
  /// Its budget is not set.
  Problem problem;
  std::unique_ptr<Model> model;
  /// As for Evaluator.
  double seconds_each = 0;
  /// What the library's model says of itself, such as that it stands in for another.
  std::vector<std::string> notes{};

  Problem with_budget(double budget) const;
};

/// The checked input of one call to `optimize`.
class Question {
 public:
  /// `own_model` is null unless the caller brings one. Throws InputError.
  Question(const Scenario& scenario, const OptimizeOptions& options, const Model* own_model);

  const Scenario& scenario() const { return scenario_; }
  const Network& network() const { return scenario_.network; }
  const OptimizeOptions& options() const { return options_; }
  const Goal& goal() const { return goal_; }
  const std::vector<NodeLimit>& limits() const { return limits_; }

  /// Whether this is a complete tree on which neither the model nor the limits tell the nodes of a level
  /// apart.
  bool symmetric() const { return symmetric_; }
  bool hashes() const { return scenario_.policies.forwarding == Forwarding::hash; }
  /// Whether the model can take a capacity for each node.
  bool can_size_nodes() const;
  /// Whether the figures are Dan-Towsley's, which the search model only comes close to.
  bool finishes_with_dan_towsley() const;
  /// The coarsest view that holds all the options allow, up to symmetry.
  Per main_view() const { return symmetric_ ? Per::level : options_.per; }

  /// The constraints alone, with no budget and without the catalogue's size.
  Problem constraints(Per per) const;
  /// Made on first use.
  const View& view(Per per);

  /// The figures to report, as `evaluate` gives them.
  Evaluation report(const PerNode<double>& capacity) const;

 private:
  void keep_trace_model();
  void check_own_model() const;
  void check_minimums_fit() const;
  std::unique_ptr<Model> search_model(Per per) const;

  const Scenario& scenario_;
  const OptimizeOptions& options_;
  /// The caller's, or `trace_model_`. It both guides the search and gives the figures.
  const Model* own_model_;
  std::unique_ptr<Model> trace_model_;
  Goal goal_;
  std::vector<NodeLimit> limits_;
  bool symmetric_ = false;
  std::array<std::optional<View>, 2> views_;
};

}  // namespace cachenet::allocation
