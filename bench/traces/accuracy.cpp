// Compares the trace models with replay on the trace files that it is given, as a Markdown table.

#include <cachenet/optimize.hpp>
#include <cachenet/simulate.hpp>
#include <cachenet/trace_file.hpp>

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <exception>

namespace {

using namespace cachenet;

/// Capacities at level 1, as shares of the catalogue.
constexpr std::array shares{0.003, 0.01, 0.03, 0.1, 0.3, 0.5};
/// Capacities by level, as multiples of those.
const std::vector<std::vector<double>> tree_shapes{
    {1, 1, 1}, {1, 2, 3}, {1, 0.5, 0.25}, {1, 0, 2}, {1, 1.3, 1.7}};

struct WorstErrors {
  double origin_load = 0;
  double relative_hops = 0;
};

WorstErrors worst_errors(const std::shared_ptr<const Trace>& trace, ModelName name, std::size_t arity,
                         const std::vector<std::vector<double>>& shapes) {
  Scenario scenario{.network = Topology::tree(arity, shapes.front().size()), .workload = trace};
  const auto model = make_model(scenario, {.name = name}, Per::level);
  const double catalogue = make_model(scenario)->catalogue_size();
  const auto keep_worse = [](double& worst, double error) {
    worst = std::abs(error) > std::abs(worst) ? error : worst;
  };
  WorstErrors worst;
  for (const double share : shares) {
    for (std::vector<double> capacities : shapes) {
      for (double& capacity : capacities) capacity = std::round(capacity * share * catalogue);
      scenario.capacity = NodeValues::by_level(capacities);
      const Metrics predicted = model->solve(capacities);
      const Metrics replayed = simulate(scenario);
      keep_worse(worst.origin_load, predicted.origin_load - replayed.origin_load);
      keep_worse(worst.relative_hops, predicted.mean_hops / replayed.mean_hops - 1);
    }
  }
  return worst;
}

/// In replay on a binary tree: how many fewer hops the optimised split needs than the even one.
double gain_over_even(const std::shared_ptr<const Trace>& trace, ModelName name, double share) {
  Scenario scenario{.network = Topology::tree(2, 3), .workload = trace};
  const double each = std::round(share * make_model(scenario)->catalogue_size());
  scenario.capacity = each;
  const double even = simulate(scenario).mean_hops;
  scenario.capacity =
      optimize(scenario, {.budget = 7 * each, .baselines = false, .model = {.name = name}}).capacity;
  return 1 - simulate(scenario).mean_hops / even;
}

void print_row(const std::filesystem::path& file, const TraceFileOptions& options, ModelName name) {
  const auto trace = read_trace(file, options);
  fmt::print("| {} | {:+.3f} ", file.filename().string(), worst_errors(trace, name, 1, {{1}}).origin_load);
  for (const std::size_t arity : {1, 2, 4}) {
    const WorstErrors worst = worst_errors(trace, name, arity, tree_shapes);
    fmt::print("| {:+.3f}, {:+.1f}% ", worst.origin_load, 100 * worst.relative_hops);
  }
  fmt::print("| {:.1f}%, {:.1f}% |\n", 100 * gain_over_even(trace, name, 0.01),
             100 * gain_over_even(trace, name, 0.1));
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2) throw std::invalid_argument("usage: bench_trace_accuracy [--bytes] [--binned] TRACE...");
  fmt::print("| Trace | One cache | Chain | Binary tree | 4-ary tree | Gain |\n|---|---|---|---|---|---|\n");
  TraceFileOptions options;
  ModelName name = ModelName::gaps;
  for (const std::string_view argument : std::span(argv + 1, argc - 1)) {
    if (argument == "--bytes") {
      options.use_sizes = true;
    } else if (argument == "--binned") {
      name = ModelName::binned;
    } else {
      print_row(argument, options, name);
    }
  }
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
