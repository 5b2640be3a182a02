// Dabirmoghaddam et al. ask how much the best split of a budget over the levels of a tree gains on giving it
// all to the edge.

#include "figures.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace edge_caching {

using namespace cachenet;

const Baseline& edge_of(const Allocation& best) {
  return *std::ranges::find(best.baselines, Split::edge_only, &Baseline::split);
}

double edge_gap(const Allocation& best) { return edge_of(best).mean_hops / best.mean_hops - 1; }

double edge_share(const Allocation& best) { return best.levels.front().capacity / best.spent; }

Panel split_panel(std::string title, std::string x_label) {
  return {.title = std::move(title),
          .x = {.label = std::move(x_label)},
          .y = {.label = "Share of the budget (%)"}};
}

void add_split(Panel& panel, std::string category, const Allocation& best) {
  panel.x.categories.push_back(std::move(category));
  for (const LevelFigures& level : best.levels) {
    const std::string name = level.level == 1 ? "Level 1 (edge)" : fmt::format("Level {}", level.level);
    panel(name, Mark::stacked_bars).y.push_back(100 * level.capacity / best.spent);
  }
}

}  // namespace edge_caching

int main(int argc, char** argv) {
  const papers::Source source{
      .program = "paper_edge_caching",
      .title = "Optimal caching against caching at the edge",
      .citation =
          "Dabirmoghaddam, Mirzazad-Barijough and Garcia-Luna-Aceves, Understanding Optimal Caching and "
          "Opportunistic Caching at \"The Edge\" of Information-Centric Networks, ACM ICN 2014."};
  return papers::run(argc, argv, source, [](papers::Paper& paper) {
    edge_caching::independent_requests(paper);
    edge_caching::local_requests(paper);
    edge_caching::geometric_graph(paper);
  });
}
