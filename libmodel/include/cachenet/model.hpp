#pragma once

#include <cachenet/evaluate.hpp>

#include <memory>
#include <span>
#include <vector>

namespace cachenet {

/// Whether each node has a capacity of its own, or all nodes of a level share one.
enum class Per { node, level };
inline ChoiceNames choice_names(Per /*tag*/) { return {"node", "level"}; }

/// A model as a solver sees it: capacities in, metrics and their gradient out.
///
/// Capacities are real numbers, one for each node in node order or for each level from level 1. A model
/// starts each solve from its last one, so use one per thread, and clone from a fixed state where results
/// must not depend on scheduling.
class Model {
 public:
  virtual ~Model() = default;
  virtual std::unique_ptr<Model> clone() const = 0;

  /// The number of capacities.
  virtual std::size_t size() const = 0;
  /// The capacity at which a cache holds everything that is ever requested.
  virtual double catalogue_size() const = 0;

  virtual Metrics solve(std::span<const double> capacities) = 0;
  /// How the last solve ended.
  virtual Status status() const = 0;
  /// At the last solve, the derivative of sum(weights.metric * metric) by each capacity: from the right at
  /// capacity 0, and 0 where a cache already holds all that reaches it.
  virtual std::vector<double> gradient(const Metrics& weights) = 0;
  /// All figures of the last solve.
  virtual Evaluation report() const = 0;
};

/// The differentiable model to search with; the scenario's own capacities are ignored. Its object classes are
/// fixed, and where `evaluate` would use a model without a gradient (Dan-Towsley, `timers`) this is that
/// model's fast stand-in (Che, `inrr`). So report with `evaluate`.
std::unique_ptr<Model> make_model(const Scenario& scenario, const ModelOptions& options = {},
                                  Per per = Per::node);

}  // namespace cachenet
