#pragma once

#include "solvers/placement/cbc.hpp"
#include "solvers/placement/layout.hpp"

namespace cachenet::placement {

/// MC-P as an integer program, in the form with one variable for each distance at which a client has caches,
/// not for each cache (Elloumi 2010). With d_1 < d_2 < ... those distances and y the copies,
///
///   z_0 = 1,   z_l >= z_(l-1) - sum of y at distance d_l,   cost = d_1 + sum_l (d_(l+1) - d_l) z_l,
///
/// where the origin's is the last distance. Its linear relaxation equals that of the paper's form.
class ExactProgram {
 public:
  /// Throws InputError past the limit on its size.
  ExactProgram(const Problem& problem, std::span<const Item> items);

  struct Outcome {
    Status status = Status::not_run;
    double lower_bound = 0;
    std::size_t iterations = 0;
  };

  /// Replaces `best` if there is a better placement.
  Outcome improve(Layout& best, Watch& watch) const;

 private:
  void add_item(std::size_t index, const Item& item);
  int add_row(double least_sum);

  const Problem& problem_;
  IntegerProgram program_;
  struct Copy {
    std::size_t item;
    NodeId node;
    std::size_t column;
  };
  std::vector<Copy> copies_;
  /// The objective with every variable at 0.
  double base_cost_ = 0;
  /// Lifts the costs of rare objects above Cbc's tolerances.
  double scale_ = 1;
  double coefficients_ = 0;
};

}  // namespace cachenet::placement
