#pragma once

#include <cachenet/optimize.hpp>

#include "paper.hpp"

#include <string>
#include <vector>

namespace budget {

/// Figures 1 to 6.
void ternary_tree(papers::Paper& paper);
/// Table II and figures 7 to 10.
void isp_maps(papers::Paper& paper);

/// The paper's text has Poisson streams between caches, but its figures for bursty clients follow only if
/// every level sees the clients' bursts.
enum class Reading { as_stated, bursts_at_every_level };

struct Setting {
  cachenet::Network network{};
  cachenet::Per per = cachenet::Per::node;
  double zipf = 1;
  double budget = 1000;
  double burstiness = 1;
  double weight = 0;
  Reading reading = Reading::bursts_at_every_level;
  cachenet::Regions regions{};
  cachenet::NodeValues fixed{};
};

/// By how much caching anywhere (NOC) is below caching at the edge only (EOC), as a share of the latter.
struct Benefit {
  double distance = 0;
  double server_load = 0;
};

/// The best allocation of each kind in one setting.
struct Comparison {
  Setting setting;
  cachenet::Allocation anywhere;
  cachenet::Allocation edge_only;

  Benefit predicted() const;
  Benefit simulated(std::uint64_t requests) const;
};

Comparison compare(const Setting& setting);

/// One setting at every weight and burstiness of the paper's figures.
class Sweep {
 public:
  Sweep(const papers::Paper& paper, Setting setting);

  const Comparison& at(double burstiness, double weight) const;
  const std::vector<Comparison>& all() const { return comparisons_; }

  /// Adds a panel of level shares by weight for each burstiness.
  void add_splits(cachenet::Chart& chart, const std::string& title) const;
  cachenet::Panel benefit_panel(std::string title, double Benefit::*figure) const;

 private:
  std::vector<Comparison> comparisons_;
  /// With the strongest bursts, by weight.
  std::vector<Comparison> as_stated_;
  std::vector<Benefit> simulated_;
};

inline constexpr const char* benefit_caption =
    "Solid lines give every level the clients' bursts, which the paper's figures need. The dashed line is "
    "its model as "
    "stated. Points are our simulation of the allocations behind the solid line for z = 10.";

}  // namespace budget
