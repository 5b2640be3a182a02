// Latency-aware caching against LRU and a fixed admission probability (LCP), simulated in time.

#include "experiment.hpp"
#include "paper.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

using namespace cachenet;
using namespace papers;

namespace {

/// What the paper states for one network.
struct Published {
  std::string network;
  int figure;
  double gain_over_lru;
  /// From the origin down, under LRU, LCP and LAC.
  std::array<std::vector<double>, 3> link_loads;
  std::string why_origin_differs;
  std::string why_loads_differ;
};

std::array<const Outcome*, 4> each(const Outcomes& outcomes) {
  return {&outcomes.lru, &outcomes.lcp, &outcomes.lac, &outcomes.lac_of_all};
}

std::string load_list(const std::vector<double>& loads) {
  return fmt::format("{:.2f}, {:.2f}, {:.2f}, {:.2f}", loads[0], loads[1], loads[2], loads[3]);
}

void draw(Paper& paper, const Published& published, const Outcomes& outcomes, std::uint64_t seconds) {
  const Axis time{.label = "Time since the caches were empty (s)", .log = true};
  Panel mean{"Mean", time, {.label = "Delivery time (s)", .log = true}};
  Panel deviation{"Standard deviation", time, {.label = "Delivery time (s)", .log = true}};
  Chart loads{.title = fmt::format("Link loads on the {}", published.network), .columns = 3};
  for (std::size_t policy = 0; policy < each(outcomes).size(); ++policy) {
    const Outcome& outcome = *each(outcomes)[policy];
    for (std::size_t stretch = 0;
         stretch < outcome.course.size() && stretch_end(stretch) <= static_cast<double>(seconds); ++stretch) {
      mean(outcome.name).add(stretch_end(stretch), outcome.course[stretch].mean());
      deviation(outcome.name).add(stretch_end(stretch), outcome.course[stretch].deviation());
    }
    if (policy >= published.link_loads.size()) continue;
    loads.panels.push_back(
        {outcome.name,
         {.label = "Link down to", .categories = {"level 3", "level 2", "level 1", "clients"}},
         {.label = "Load (share of the bandwidth)", .to = 0.8},
         {{.name = "paper", .y = published.link_loads[policy], .mark = Mark::bars},
          {.name = "ours", .y = outcome.link_loads, .mark = Mark::bars}}});
  }
  paper.figure(fmt::format("figure_{}", published.figure),
               {fmt::format("Figure {}: delivery time on the {}", published.figure, published.network),
                {mean, deviation}},
               "Each point covers the requests made since the one before.");
  paper.figure("link_loads_" + published.network, loads);
}

void judge_times(Paper& paper, const Published& published, const Testbed& testbed, const Outcomes& outcomes) {
  const auto& [lru, lcp, lac, lac_of_all] = outcomes;
  const std::string where = fmt::format("Figure {}, {}: ", published.figure, published.network);
  const double gain = 1 - lac.steady.mean() / lru.steady.mean();
  paper.claim(
      {.what = where + "LAC's mean delivery time is below LRU's by",
       .paper = percent(published.gain_over_lru, 0),
       .ours = fmt::format("{} ({:.2f} s against {:.2f} s; LCP {:.2f} s)", percent(gain, 0),
                           lac.steady.mean(), lru.steady.mean(), lcp.steady.mean()),
       .verdict = about(gain, published.gain_over_lru),
       .why = fmt::format(
           "Equation 6 has no stated factor of proportion, and the paper's link loads do not fit its stated "
           "rates. Against the mean of all latencies, as the equation is worded, the gain is {}.",
           percent(1 - lac_of_all.steady.mean() / lru.steady.mean(), 0))});
  paper.claim({.what = where + "LAC delivers sooner than LRU, and with less spread",
               .paper = "yes",
               .ours = fmt::format("standard deviation {:.2f} s against {:.2f} s", lac.steady.deviation(),
                                   lru.steady.deviation()),
               .verdict = holds(gain > 0 && lac.steady.deviation() < lru.steady.deviation()),
               .required = Verdict::reproduced});
  paper.claim({.what = where + "LAC converges faster than LCP",
               .paper = "yes",
               .ours = fmt::format("in the first {} s, {:.2f} s against {:.2f} s", early_seconds,
                                   lac.early.mean(), lcp.early.mean()),
               .verdict = holds(lac.early.mean() - lac.steady.mean() < lcp.early.mean() - lcp.steady.mean()),
               .required = Verdict::reproduced});
  paper.claim({.what = where + "fewer requests reach the origin under LAC than under LRU",
               .paper = "yes",
               .ours = fmt::format("{} against {}", percent(lac.origin_load), percent(lru.origin_load)),
               .verdict = holds(lac.origin_load < lru.origin_load),
               .required = Verdict::reproduced});
  paper.claim({.what = where + "LAC's mean admission probability, at the level where it is least",
               .paper = fmt::format("{}", testbed.lcp_probability),
               .ours = fmt::format("{:.3f}", std::ranges::min(lac.admitted)),
               .verdict = about(std::ranges::min(lac.admitted), testbed.lcp_probability),
               .why = "Equation 6 has no stated factor of proportion."});
}

void judge_loads(Paper& paper, const Published& published, const Outcomes& outcomes) {
  for (std::size_t policy = 0; policy < 3; ++policy) {
    const Outcome& outcome = *each(outcomes)[policy];
    const std::vector<double>& stated = published.link_loads[policy];
    paper.claim(
        {.what = fmt::format("Load of the origin's link on the {} under {}", published.network, outcome.name),
         .paper = fmt::format("{:.2f}", stated[0]),
         .ours = fmt::format("{:.2f}", outcome.link_loads[0]),
         .verdict = about(outcome.link_loads[0], stated[0]),
         .why = published.why_origin_differs,
         .required = policy == 0 ? Verdict::close : Verdict::not_reproduced});
    Verdict verdict = Verdict::reproduced;
    for (std::size_t link = 1; link < stated.size(); ++link)
      verdict = std::min(verdict, about(outcome.link_loads[link], stated[link]));
    paper.claim({.what = fmt::format("Loads of all links, from the origin down, on the {} under {}",
                                     published.network, outcome.name),
                 .paper = load_list(stated),
                 .ours = load_list(outcome.link_loads),
                 .verdict = verdict,
                 .why = policy == 0 ? published.why_loads_differ : "As under LRU."});
  }
}

void study(Paper& paper, const Testbed& testbed, const Published& published, std::uint64_t seconds,
           int runs) {
  const Outcomes outcomes = compare_policies(testbed, seconds, runs);
  draw(paper, published, outcomes, seconds);
  judge_times(paper, published, testbed, outcomes);
  judge_loads(paper, published, outcomes);
  paper.chose("Length of the runs on the " + published.network,
              fmt::format("{} of {} s each, the second half measured", runs, seconds));
}

void reproduce(Paper& paper) {
  study(paper, line_testbed(),
        {"line",
         2,
         0.5,
         {{{0.5, 0.01, 0.03, 0.27}, {0.27, 0.02, 0.02, 0.27}, {0.22, 0.04, 0.06, 0.27}}},
         "The paper's 0.27 and 0.22 are 10% and 8% of the requests, nearly as few as with the 24 most "
         "popular objects pinned.",
         "The paper's inner loads cannot go with its first: what loads 30 kbit/s to 0.5 loads 200 kbit/s to "
         "at least 0.075."},
        25'600, paper.pick(60, 10));
  study(paper, tree_testbed(),
        {"tree",
         4,
         0.3,
         {{{0.7, 0.31, 0.18, 0.6}, {0.7, 0.07, 0.33, 0.6}, {0.7, 0.12, 0.23, 0.6}}},
         "The paper gives 0.7 for all three policies, though it also says that LAC lowers the misses.",
         "One object a second loads a client's link to 0.27. The paper's 0.6 needs 2.25, which would "
         "overload the origin's link."},
        paper.pick(12'800, 6400), paper.pick(3, 1));
  paper.chose("Propagation delays", "1 ms between caches, and none to clients and the origin");
  paper.chose("Queueing", "First come, first served; a download requests all its chunks at once");
  paper.chose("Request rate on the tree", "One object a second at each of the four leaves");
  paper.chose("Equation 6", "The factor of proportion is 1, and latencies are measured for each chunk");
}

}  // namespace

int main(int argc, char** argv) {
  return run(argc, argv,
             {"paper_lac", "Latency-aware caching",
              "Carofiglio, Mekinda and Muscariello, \"LAC: Introducing Latency-Aware Caching in "
              "Information-Centric Networks\", LCN 2015."},
             reproduce);
}
