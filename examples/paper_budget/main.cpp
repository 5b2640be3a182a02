// Montazeri and Makaroff split a budget over the nodes of a tree for bursty clients, and set the best split
// against the best one that uses the edge alone.

#include "comparison.hpp"

int main(int argc, char** argv) {
  const papers::Source source{
      .program = "paper_budget",
      .title = "The best split of a cache budget in a hierarchy",
      .citation = "Montazeri and Makaroff, Optimal Cache Budget Distribution for Hierarchical ICN Networks."};
  return papers::run(argc, argv, source, [](papers::Paper& paper) {
    paper.chose("Clients", "equal rates at the leaves");
    paper.chose("Regional popularity",
                "one ranking everywhere, since the paper's method is in another paper; one claim tries our "
                "own regions");
    paper.chose("Bursts between caches",
                "every level is given the clients' z, since the stated Poisson streams do not give the "
                "paper's figures; both readings are shown");
    paper.chose("Capacities", "fractional, and rounded to be simulated");
    budget::ternary_tree(paper);
    budget::isp_maps(paper);
  });
}
