#include <cachenet/results.hpp>

#include "cli/report.hpp"

namespace cachenet::cli {
namespace {

ExitStatus validate_study(Run& run, const ScenarioFile& file, const Study& study) {
  note_missing_capacity(run, study);
  const Validation validation = validate(study.scenario, {study.model, study.simulate}, run.progress());
  const ExitStatus status = run.finish(to_document(study.scenario, validation), validation.status);
  write_report(run, file, [&](const ReportOptions& options) {
    return html_report(study, validation, options, run.progress());
  });
  return status;
}

}  // namespace

Command validate_command() {
  std::vector<Flag> flags = simulation_flags();
  flags.push_back({"model", "NAME", "auto, anet, inrr, correlated, ...", "model.name"});
  flags.push_back(report_flag());
  return scenario_command("validate", "Put the model and the simulation side by side", flags,
                          {"validate tree.toml", "validate tree.toml --model anet --table nodes"},
                          [](const Arguments& arguments) { return with_study(arguments, validate_study); });
}

}  // namespace cachenet::cli
