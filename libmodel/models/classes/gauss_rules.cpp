#include "libmodel/models/classes/gauss_rules.hpp"

#include <Eigen/Eigenvalues>

#include <cmath>

namespace cachenet {
namespace {

constexpr int gauss_bound = most_gauss_points;
using JacobiBand = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, gauss_bound, 1>;
using JacobiMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, gauss_bound, gauss_bound>;

/// The bands describe the measure after its positions are mapped to (position - centre) / scale.
std::vector<PointMass> rule_of_jacobi_matrix(const JacobiBand& diagonal, const JacobiBand& off_diagonal,
                                             double centre, double scale, double total_mass) {
  Eigen::SelfAdjointEigenSolver<JacobiMatrix> solver;
  solver.computeFromTridiagonal(diagonal, off_diagonal);
  std::vector<PointMass> rule(diagonal.size());
  for (Eigen::Index i = 0; i < diagonal.size(); ++i) {
    const double component = solver.eigenvectors()(0, i);
    rule[i] = {centre + scale * solver.eigenvalues()[i], total_mass * component * component};
  }
  return rule;
}

}  // namespace

std::vector<PointMass> counting_rule(std::uint64_t count, std::size_t points) {
  if (count <= points) {
    std::vector<PointMass> rule(count);
    for (std::size_t i = 0; i < count; ++i) rule[i] = {static_cast<double>(i), 1};
    return rule;
  }
  const auto m = static_cast<double>(count);
  JacobiBand off_diagonal(points - 1);
  for (Eigen::Index i = 0; i < off_diagonal.size(); ++i) {
    const auto k = static_cast<double>(i + 1);
    off_diagonal[i] = k / (2 * m) * std::sqrt((m * m - k * k) / (4 * k * k - 1));
  }
  return rule_of_jacobi_matrix(JacobiBand::Zero(points), off_diagonal, (m - 1) / 2, m, m);
}

std::vector<PointMass> gauss_rule(std::span<const PointMass> masses, std::size_t points) {
  if (masses.size() <= points) return {masses.begin(), masses.end()};
  const double centre = (masses.front().position + masses.back().position) / 2;
  const double scale = std::abs(masses.front().position - centre);
  const auto count = static_cast<Eigen::Index>(masses.size());
  Eigen::ArrayXd x(count);
  Eigen::ArrayXd current(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    x[i] = (masses[i].position - centre) / scale;
    current[i] = std::sqrt(masses[i].mass);
  }
  const double total_mass = current.square().sum();
  current /= std::sqrt(total_mass);

  // Lanczos's recurrence, which ends early where fewer points carry all of the mass.
  Eigen::ArrayXd previous = Eigen::ArrayXd::Zero(count);
  JacobiBand diagonal(points);
  JacobiBand off_diagonal(points);
  Eigen::Index found = 0;
  for (double norm = 0; found < diagonal.size() && (found == 0 || norm > 1e-7); ++found) {
    if (found > 0) current /= norm;
    diagonal[found] = (x * current.square()).sum();
    previous = (x - diagonal[found]) * current - norm * previous;
    previous.swap(current);
    off_diagonal[found] = norm = current.matrix().norm();
  }
  return rule_of_jacobi_matrix(diagonal.head(found), off_diagonal.head(found - 1), centre, scale, total_mass);
}

}  // namespace cachenet
