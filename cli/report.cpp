#include "cli/report.hpp"

#include <cachenet/output_file.hpp>

namespace cachenet::cli {

Flag report_flag() {
  return {"report", "FILE.html", "Also write a page with the network, charts and tables"};
}

void write_report(Run& run, const ScenarioFile& file,
                  const std::function<std::string(const ReportOptions&)>& make) {
  const auto path = run.arguments().text("report");
  if (!path) return;
  write_file(*path, make({.scenario_text = file.to_toml(), .command = run.arguments().command_line}));
  run.note({"wrote " + *path});
}

}  // namespace cachenet::cli
