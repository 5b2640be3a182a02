#include "solvers/placement/groups.hpp"

#include <algorithm>
#include <limits>

namespace cachenet::placement {
namespace {

double highest_density(const Run* run) { return run->first_rate / run->size; }
double lowest_density(const Run* run) { return run->last_rate / run->size; }

/// Decreasing densities, about `ratio` apart, such that each run lies between two neighbours.
std::vector<double> density_grid(const std::vector<const Run*>& runs, double ratio) {
  std::vector<double> grid{highest_density(runs.front())};
  double lowest = grid.back();
  for (const Run* run : runs) {
    if (highest_density(run) * ratio < grid.back()) {
      if (highest_density(run) * ratio < lowest && lowest < grid.back()) grid.push_back(lowest);
      grid.push_back(highest_density(run));
    }
    lowest = lowest_density(run);
  }
  if (lowest < grid.back()) grid.push_back(lowest);
  return grid;
}

void add_groups(std::vector<Group>& groups, std::vector<const Run*>& runs, double ratio) {
  std::ranges::stable_sort(runs, std::greater(), highest_density);
  const std::vector<double> grid = density_grid(runs, ratio);
  const std::size_t first = groups.size();
  groups.resize(first + grid.size(), {runs.front()->profile, 0, 0, std::numeric_limits<double>::infinity()});
  const auto add = [&](std::size_t point, double size, const Run* run) {
    if (size <= 0) return;
    Group& group = groups[first + point];
    group.size += size;
    group.rate += size * grid[point];
    group.smallest_object = std::min(group.smallest_object, run->size);
  };
  std::size_t above = 0;
  for (const Run* run : runs) {
    while (above + 1 < grid.size() && grid[above + 1] >= highest_density(run)) ++above;
    const double size = static_cast<double>(run->count) * run->size;
    const double density = run->rate / size;
    const double upper_part =
        above + 1 == grid.size()
            ? 1
            : std::clamp((density - grid[above + 1]) / (grid[above] - grid[above + 1]), 0.0, 1.0);
    add(above, upper_part * size, run);
    add(above + 1, (1 - upper_part) * size, run);
  }
}

}  // namespace

std::vector<Group> group_by_density(const Problem& problem) {
  std::vector<std::vector<const Run*>> by_profile(problem.profiles().size());
  for (const Run& run : problem.runs()) by_profile[run.profile].push_back(&run);
  const double ratio = problem.runs().size() <= 128 ? 1 : 1.1;
  std::vector<Group> groups;
  for (auto& runs : by_profile) {
    if (!runs.empty()) add_groups(groups, runs, ratio);
  }
  std::erase_if(groups, [](const Group& group) { return group.rate == 0; });
  return groups;
}

}  // namespace cachenet::placement
