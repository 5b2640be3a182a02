#include <cachenet/results.hpp>

#include "cli/run.hpp"

namespace cachenet::cli {
namespace {

ExitStatus place_study(Run& run, const ScenarioFile& /*file*/, const Study& study) {
  if (run.arguments().has("preload") && !run.arguments().has("validate"))
    throw InputError("--preload: needs --validate");
  if (!study.place.budget) note_missing_capacity(run, study);
  const Placement placement = place(study.scenario, study.place, run.progress());
  if (!run.arguments().has("validate") || placement.status == Status::cancelled) {
    return run.finish(to_document(study.scenario, placement), placement.status);
  }
  SimulateOptions options = study.simulate;
  options.preload = run.arguments().has("preload");
  const Simulation simulation = simulate(study.scenario, placement, study.place, options, run.progress());
  return run.finish(to_document(study.scenario, placement, simulation),
                    placement.status == Status::converged ? simulation.status : placement.status);
}

}  // namespace

Command place_command() {
  return scenario_command(
      "place", "Choose which objects to pin at which node",
      {{"capacity", "SIZE", "Of every cache", "caches.capacity"},
       {"budget", "SIZE", "Free the capacities, under this total", "place.budget"},
       {"method", "NAME", "lagrangian, exact, greedy or mcpc", "place.method"},
       {"time-limit", "SECONDS", "Then print the best so far, as Ctrl-C does", "place.time_limit"},
       {"validate", "", "Also run the placement in the simulator"},
       {"preload", "", "There, start with it stored, and not from empty caches"}},
      {"place isp.toml --capacity 5", "place isp.toml --method exact --time-limit 30 --format csv"},
      [](const Arguments& arguments) { return with_study(arguments, place_study); });
}

}  // namespace cachenet::cli
