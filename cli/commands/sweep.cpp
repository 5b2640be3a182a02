#include <cachenet/results.hpp>

#include "cli/report.hpp"

#include <algorithm>

namespace cachenet::cli {
namespace {

/// That of the first point that ran, since the file alone may lack the keys that are varied.
Study first_study(const ScenarioFile& file, const Sweep& result) {
  const auto ran = [](const SweepPoint& point) { return point.status != Status::not_run; };
  const auto point = std::ranges::find_if(result.points, ran);
  if (point == result.points.end()) throw InputError("--report: no point ran, so there is nothing to show");
  return file.with(result.axes, point->values).load();
}

void protect_varied_inputs(const Arguments& arguments, const ScenarioFile& file, const SweepAxis& axis) {
  if (!axis.key.ends_with(".file") && !axis.key.ends_with(".trace") && !axis.key.ends_with(".popularity"))
    return;
  const std::vector<SweepAxis> alone{{axis.key}};
  for (const SweepValue& value : axis.values)
    protect_inputs(arguments, file.with(alone, std::span(&value, 1)));
}

ExitStatus run_sweep(const Arguments& arguments) {
  Run run(arguments);
  SweepOptions options{.task = arguments.choice<SweepTask>("task")};
  for (const std::string& axis : arguments.all("vary")) options.axes.push_back(parse_axis(axis));
  if (options.axes.empty()) throw InputError("--vary: is needed, as in --vary optimize.budget=1e3:1e6:x10");
  options.chain_length = arguments.count("chain-length").value_or(options.chain_length);
  options.threads = arguments.count("threads").value_or(options.threads);
  const ScenarioFile file = read_scenario(arguments);
  for (const SweepAxis& axis : options.axes) protect_varied_inputs(arguments, file, axis);

  cancel_on_interrupt();
  const Sweep result = sweep(file, options, run.progress());
  const ExitStatus status = run.finish(to_document(result), result.status);
  write_report(run, file, [&](const ReportOptions& page) {
    return html_report(first_study(file, result), result, page);
  });
  const auto failed = [](const SweepPoint& point) { return !point.error.empty(); };
  return std::ranges::any_of(result.points, failed) ? ExitStatus::bad_input : status;
}

}  // namespace

Command sweep_command() {
  return scenario_command(
      "sweep", "Repeat a task over lists or ranges of any scenario keys",
      {{"vary", "TABLE.KEY=VALUES",
        "A,B,C or FROM:TO:STEP or FROM:TO:xFACTOR or FROM:TO:logN; may be repeated"},
       {"task", "NAME", "optimize (the default), evaluate, simulate, validate, place or timed"},
       {"chain-length", "N", "Points that are optimised in turn, each from the answer before; 1 for none"},
       {"threads", "N", "All cores if absent"},
       report_flag()},
      {"sweep tree.toml --vary optimize.budget=1e3:1e6:x10",
       "sweep tree.toml --set optimize.objective=weighted --vary optimize.weight=0:1:0.1 --output "
       "trade-off.csv",
       "sweep tree.toml --task simulate --vary caches.admission=lce,lcd --vary workload.zipf=0.6:1.2:0.2"},
      run_sweep);
}

}  // namespace cachenet::cli
