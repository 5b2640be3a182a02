#pragma once

#include <cachenet/evaluate.hpp>

#include <string>
#include <vector>

namespace cachenet {

/// `options` with `automatic` replaced by a model. Throws InputError for a bad option, and UnsupportedError
/// where the model does not cover the scenario.
ModelOptions resolve_model(const Scenario& scenario, ModelOptions options);

/// Where the figures of `evaluation` are known to be poor, and what to do about it.
std::vector<std::string> accuracy_notes(const Scenario& scenario, const ModelOptions& options,
                                        const Evaluation& evaluation);

}  // namespace cachenet
