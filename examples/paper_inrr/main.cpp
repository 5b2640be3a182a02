// Rossini and Rossi (2014): what nearest-replica forwarding gains, and how much that depends on admission.

#include "study.hpp"

int main(int argc, char** argv) {
  const papers::Source source{
      .program = "paper_inrr",
      .title = "Coupling caching and forwarding",
      .citation =
          "G. Rossini and D. Rossi, Coupling Caching and Forwarding: Benefits, Analysis, and "
          "Implementation, ACM ICN 2014."};
  return papers::run(argc, argv, source, [](papers::Paper& paper) {
    paper.chose("Distance", "Links from the client's node; the origin is one link past its own node");
    paper.chose("The grid", "One origin, at a corner, and equal clients at every node");
    paper.chose("Runs", "One long run for each point, with a 95% interval; the paper averages 20 runs");
    inrr::coupling_figures(paper);
    inrr::edge_figure(paper);
    inrr::scale_figure(paper);
    inrr::model_figures(paper);
    inrr::flooding_figure(paper);
  });
}
