#include <cachenet/error.hpp>
#include <cachenet/limits.hpp>
#include <cachenet/popularity.hpp>

#include "libmodel/values/checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cachenet {
namespace {

/// The sum of (i + plateau)^-exponent over ranks 1 to `objects`: the head term by term, and the rest by
/// Euler-Maclaurin, whose first omitted term is below 1e-16 of the sum.
double zipf_normaliser(std::uint64_t objects, ZipfLaw law) {
  constexpr std::uint64_t head = 200;
  const double s = law.exponent;
  double sum = 0;
  if (objects > head) {
    const double a = static_cast<double>(head) + law.plateau;
    const double b = static_cast<double>(objects) + law.plateau;
    const double span = std::log1p(static_cast<double>(objects - head) / a);
    const auto correction = [s](double x) {
      const double third = s * (s + 1) * (s + 2) / (x * x * x);
      return std::pow(x, -s) *
             (0.5 - s / (12 * x) + third / 720 - third * (s + 3) * (s + 4) / (30240 * x * x));
    };
    sum = std::pow(a, 1 - s) * (s == 1 ? span : std::expm1((1 - s) * span) / (1 - s)) + correction(b) -
          correction(a);
  }
  for (std::uint64_t rank = std::min(objects, head); rank > 0; --rank) {
    sum += std::pow(static_cast<double>(rank) + law.plateau, -s);
  }
  return sum;
}

void weights_from_node_demands(ObjectTable& table) {
  std::size_t rows = std::max({table.weights.size(), table.sizes.size(), table.names.size()});
  for (const auto& demand : table.node_demands) {
    require_at_least("workload.popularity", demand.weight, 0);
    if (demand.node >= table.node_names.size()) {
      throw InputError("workload.popularity", "a demand's node must be a position in node_names");
    }
    require_within_limit("workload.popularity", demand.row, 1e9, "a demand's row");
    rows = std::max(rows, demand.row + 1);
  }
  table.weights.assign(rows, 0);
  for (const auto& demand : table.node_demands) table.weights[demand.row] += demand.weight;
}

void check_object_table(const ObjectTable& table) {
  for (const std::size_t rows : {table.sizes.size(), table.names.size(), table.origins.size()}) {
    if (rows == 0 || rows == table.weights.size()) continue;
    throw InputError("workload.popularity", fmt::format("a column has {} rows, but there are {} weights",
                                                        rows, table.weights.size()));
  }
  for (const double weight : table.weights) require_at_least("workload.popularity", weight, 0);
  for (const double size : table.sizes) {
    require_positive("workload.popularity (size)", size);
    require_within_limit("workload.popularity (size)", size, limits::storage);
  }
}

template <class T>
void reorder_column(std::vector<T>& column, const std::vector<std::size_t>& order) {
  if (column.empty()) return;
  std::vector<T> ordered;
  ordered.reserve(order.size());
  for (const std::size_t row : order) ordered.push_back(std::move(column[row]));
  column = std::move(ordered);
}

void rank_rows(ObjectTable& table) {
  if (std::ranges::is_sorted(table.weights, std::greater())) return;
  std::vector<std::pair<double, std::size_t>> keys(table.weights.size());
  for (std::size_t row = 0; row < keys.size(); ++row) keys[row] = {-table.weights[row], row};
  std::ranges::stable_sort(keys, {}, [](const auto& key) { return key.first; });
  std::vector<std::size_t> order(keys.size());
  for (std::size_t rank = 0; rank < keys.size(); ++rank) {
    table.weights[rank] = -keys[rank].first;
    order[rank] = keys[rank].second;
  }
  reorder_column(table.sizes, order);
  reorder_column(table.names, order);
  reorder_column(table.origins, order);
  if (table.node_demands.empty()) return;
  std::vector<std::size_t> new_row(order.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) new_row[order[rank]] = rank;
  for (auto& demand : table.node_demands) demand.row = new_row[demand.row];
}

}  // namespace

Popularity Popularity::zipf(std::uint64_t objects, double exponent, double plateau) {
  require_at_least("workload.objects", objects, 1);
  require_within_limit("workload.objects", objects, limits::objects);
  require_at_least("workload.zipf", exponent, 0);
  require_within_limit("workload.zipf", exponent, limits::zipf);
  require_at_least("workload.plateau", plateau, 0);
  require_within_limit("workload.plateau", plateau, limits::objects);
  Popularity popularity;
  popularity.objects_ = objects;
  popularity.law_ = {exponent, plateau};
  popularity.normaliser_ = zipf_normaliser(objects, popularity.law_);
  return popularity;
}

Popularity Popularity::from_weights(std::vector<double> weights) {
  return from_table({.weights = std::move(weights)});
}

Popularity Popularity::from_table(ObjectTable table) {
  if (!table.node_demands.empty()) weights_from_node_demands(table);
  check_object_table(table);
  const auto total = static_cast<double>(std::accumulate(table.weights.begin(), table.weights.end(), 0.0L));
  if (total <= 0) throw InputError("workload.popularity", "at least one object must have a weight above 0");
  require_within_limit("workload.popularity", total, 1e300, "the sum of the weights");
  rank_rows(table);
  std::ranges::stable_sort(table.node_demands, {}, &ObjectTable::NodeDemand::row);
  for (double& weight : table.weights) weight /= total;
  for (auto& demand : table.node_demands) demand.weight /= total;
  Popularity popularity;
  popularity.objects_ = table.weights.size();
  popularity.table_ = std::make_shared<const ObjectTable>(std::move(table));
  return popularity;
}

double Popularity::probability(ObjectId object) const {
  if (object >= objects_) {
    throw InputError("object", fmt::format("must be below the {} objects, not {}", objects_, object));
  }
  if (table_) return table_->weights[object];
  return std::pow(static_cast<double>(object + 1) + law_.plateau, -law_.exponent) / normaliser_;
}

std::optional<ZipfLaw> Popularity::zipf_law() const { return table_ ? std::nullopt : std::optional(law_); }

}  // namespace cachenet
