#pragma once

#include <cachenet/scenario_file.hpp>

namespace cachenet::cli {

/// Throws InputError if `output` is a map, a trace or a table that the scenario names.
void refuse_overwriting(const ScenarioFile& scenario, const std::filesystem::path& output);

}  // namespace cachenet::cli
