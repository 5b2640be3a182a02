#include <cachenet/error.hpp>
#include <cachenet/evaluate.hpp>
#include <cachenet/model.hpp>

#include "libmodel/models/coverage.hpp"
#include "libmodel/models/solve/level_model.hpp"
#include "libmodel/models/solve/refinement.hpp"
#include "libmodel/values/checks.hpp"

#include <algorithm>

namespace cachenet {

Evaluation evaluate(const Scenario& scenario, const ModelOptions& options, const ProgressCallback& progress) {
  const ModelOptions resolved = resolve_model(scenario, options);
  Evaluation evaluation = solve_refining(scenario, resolved, {}, progress).evaluation;
  for (std::string& note : accuracy_notes(scenario, resolved, evaluation))
    evaluation.notes.push_back(std::move(note));
  return evaluation;
}

std::vector<ObjectFigures> evaluate_objects(const Scenario& scenario, std::span<const ObjectId> objects,
                                            const ModelOptions& options, std::size_t traffic_class) {
  const ModelOptions resolved = resolve_model(scenario, options);
  if (scenario.workload.trace()) throw UnsupportedError("workload.trace", "has no model of single objects");
  require_between("traffic_class", traffic_class, 0, scenario.workload.classes().size() - 1);
  const std::uint64_t catalogue = scenario.workload.classes()[traffic_class].popularity.objects();
  for (const ObjectId object : objects) require_between("objects", object, 0, catalogue - 1);

  const ClassOptions observed{.observers = {objects.begin(), objects.end()}, .observed_class = traffic_class};
  const RefinedSolution solution = solve_refining(scenario, resolved, observed, {});
  if (!solution.evaluation.converged())
    throw std::runtime_error("the model did not converge; `evaluate` says how far it got");
  std::vector<ObjectFigures> found = solution.model->observed_objects();
  std::ranges::sort(found, {}, &ObjectFigures::object);
  std::vector<ObjectFigures> figures;
  for (const ObjectId object : objects)
    figures.push_back(*std::ranges::lower_bound(found, object, {}, &ObjectFigures::object));
  return figures;
}

std::unique_ptr<Model> make_model(const Scenario& scenario, const ModelOptions& options, Per per) {
  ModelOptions resolved = resolve_model(scenario, options);
  resolved.lru = LruApproximation::che;
  if (resolved.name == ModelName::timers) resolved.name = ModelName::inrr;
  const bool by_level = per == Per::level && has_symmetric_levels(scenario);
  auto model =
      std::make_unique<SteadyModel>(scenario, resolved, classes_for_search(scenario, resolved), by_level);
  // An empty 2-LRU cache has an empty list of names too, so nothing would enter it at any characteristic
  // time.
  // Under LCD and hashing, though, even a sliver of capacity would change where objects go.
  const Policies& policies = scenario.policies;
  if (policies.replacement == Replacement::two_lru && policies.admission != Admission::lcd &&
      policies.forwarding != Forwarding::hash) {
    model->set_extra_capacity(0.01 * model->problem().classes.mean_request_size());
  }
  if (per == Per::level && !by_level) return share_capacity_by_level(std::move(model), scenario.network);
  return model;
}

}  // namespace cachenet
