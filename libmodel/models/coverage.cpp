#include "libmodel/models/coverage.hpp"

#include <cachenet/error.hpp>

#include "libmodel/values/checks.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace cachenet {
namespace {

[[noreturn]] void refuse_policy(const std::string& key, std::string_view policy) {
  throw UnsupportedError(key, fmt::format("no model covers \"{}\"; use `simulate`", policy));
}

void require_modelled_policies(const Policies& policies) {
  if (policies.replacement == Replacement::lfu)
    refuse_policy("caches.replacement", name_of(policies.replacement));
  const Admission admission = policies.admission;
  if (admission != Admission::lce && admission != Admission::lcd && admission != Admission::fixed &&
      admission != Admission::edge) {
    refuse_policy("caches.admission", name_of(admission));
  }
  if (policies.forwarding == Forwarding::flood || policies.forwarding == Forwarding::probe) {
    refuse_policy("caches.forwarding", name_of(policies.forwarding));
  }
}

ModelName most_accurate_model(const Scenario& scenario, const ModelOptions& options) {
  if (scenario.workload.trace()) return options.time_bins ? ModelName::binned : ModelName::gaps;
  if (scenario.policies.forwarding == Forwarding::nearest) return ModelName::inrr;
  const bool as_published = options.lru == LruApproximation::dan_towsley || options.burstiness_at_every_level;
  return as_published ? ModelName::anet : ModelName::correlated;
}

void require_fitting_model(const Scenario& scenario, ModelName name) {
  const bool for_traces = name == ModelName::gaps || name == ModelName::binned;
  const bool for_nearest = name == ModelName::inrr || name == ModelName::timers;
  std::string problem;
  if (for_traces != (scenario.workload.trace() != nullptr)) {
    problem = for_traces ? "needs workload.trace" : "is for steady traffic, not for a trace";
  } else if (!for_traces && for_nearest != (scenario.policies.forwarding == Forwarding::nearest)) {
    problem = fmt::format("does not model forwarding = \"{}\"", name_of(scenario.policies.forwarding));
  } else {
    return;
  }
  throw UnsupportedError("model.name",
                         fmt::format("\"{}\" {}; \"auto\" picks a model that fits", name_of(name), problem));
}

void require_published_model(const std::string& key, ModelName name) {
  if (name == ModelName::anet || name == ModelName::inrr) return;
  throw UnsupportedError(key, fmt::format("needs the model \"anet\" or \"inrr\", not \"{}\"", name_of(name)));
}

bool is_bursty(const Workload& workload) {
  return std::ranges::any_of(workload.classes(),
                             [](const TrafficClass& traffic) { return traffic.burstiness > 1; });
}

void require_dan_towsley_covers(const Scenario& scenario, ModelName name) {
  require_published_model("model.lru", name);
  const Policies& policies = scenario.policies;
  if (policies.replacement != Replacement::lru || policies.admission != Admission::lce ||
      scenario.workload.has_sizes() || is_bursty(scenario.workload)) {
    throw UnsupportedError(
        "model.lru",
        "\"dan-towsley\" covers only LRU with admission = \"lce\", Poisson clients and objects "
        "without sizes; use \"che\"");
  }
}

}  // namespace

ModelOptions resolve_model(const Scenario& scenario, ModelOptions options) {
  check(scenario.policies);
  require_between("model.tolerance", options.tolerance, 1e-12, 0.1);
  require_at_least("model.max_iterations", options.max_iterations, 1);
  require_within_limit("model.max_iterations", options.max_iterations, 1e6);
  require_modelled_policies(scenario.policies);
  if (options.name == ModelName::automatic) options.name = most_accurate_model(scenario, options);
  require_fitting_model(scenario, options.name);
  if (options.lru == LruApproximation::dan_towsley) require_dan_towsley_covers(scenario, options.name);
  if (options.burstiness_at_every_level)
    require_published_model("model.burstiness_at_every_level", options.name);
  if (options.time_bins && options.name != ModelName::binned) {
    throw InputError("model.time_bins", "has an effect only with a trace and the model \"binned\"");
  }
  return options;
}

std::vector<std::string> accuracy_notes(const Scenario& scenario, const ModelOptions& options,
                                        const Evaluation& evaluation) {
  std::vector<std::string> notes;
  const auto& nodes = evaluation.nodes.runs();
  const auto caches = std::ranges::count_if(nodes, [](const auto& run) { return run.value.capacity > 0; });
  if (options.name == ModelName::anet && caches > 1 && scenario.policies.forwarding != Forwarding::hash) {
    notes.emplace_back(
        "anet takes misses as Poisson, which overrates upper caches; \"auto\" is closer to simulation");
  }
  if (options.name == ModelName::inrr) {
    notes.emplace_back(
        "inrr gives no distance; the hops of its flows are about 10% too many. Check with `simulate`");
  }
  return notes;
}

}  // namespace cachenet
