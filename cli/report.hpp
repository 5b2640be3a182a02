#pragma once

#include <cachenet/report.hpp>

#include "cli/run.hpp"

namespace cachenet::cli {

Flag report_flag();

/// Writes the page that `make` returns, if --report names a file.
void write_report(Run& run, const ScenarioFile& file,
                  const std::function<std::string(const ReportOptions&)>& make);

}  // namespace cachenet::cli
