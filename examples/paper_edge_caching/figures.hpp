#pragma once

#include <cachenet/optimize.hpp>

#include "paper.hpp"

#include <string>

namespace edge_caching {

/// Figures 2 and 3: trees under independent requests.
void independent_requests(papers::Paper& paper);
/// Figures 5 and 6: a tree under requests with locality.
void local_requests(papers::Paper& paper);
/// Figures 8 and 9: a random geometric graph.
void geometric_graph(papers::Paper& paper);

/// The paper's edge caching: the budget in equal parts at level 1.
const cachenet::Baseline& edge_of(const cachenet::Allocation& best);
/// How far the mean hops of edge caching are above the optimum's, as a share of those.
double edge_gap(const cachenet::Allocation& best);
/// Level 1's share of the budget.
double edge_share(const cachenet::Allocation& best);

/// A panel for add_split.
cachenet::Panel split_panel(std::string title, std::string x_label);
/// Adds a bar with each level's share of the budget.
void add_split(cachenet::Panel& panel, std::string category, const cachenet::Allocation& best);

}  // namespace edge_caching
