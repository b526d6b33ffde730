#include "lut/regression.h"

#include <Eigen/Cholesky>
#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCore>

namespace smashpost {
namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Entries = std::vector<Eigen::Triplet<double>>;
using Colours = Eigen::Matrix<double, Eigen::Dynamic, 3>;

// Against a total weight of 1 for the observations.
constexpr double kBending = 2e-7;
constexpr double kStretching = 1e-8;
constexpr double kAffinePull = 2e-6;
constexpr double kNoise = 1.0 / 255;  // A miss beyond this counts by its size and not its square.
constexpr int kRounds = 3;

Eigen::RowVector3d as_row(Rgb c) { return {c.r, c.g, c.b}; }
Rgb as_rgb(const Eigen::RowVector3d& row) {
  return {static_cast<float>(row[0]), static_cast<float>(row[1]), static_cast<float>(row[2])};
}
Eigen::RowVector4d with_one(Rgb c) { return {c.r, c.g, c.b, 1}; }

void apply_best_affine(const std::vector<Observation>& observations, Lut3d& cube) {
  Eigen::Matrix4d normal = Eigen::Matrix4d::Identity() * kAffinePull * static_cast<double>(observations.size());
  Eigen::Matrix<double, 4, 3> right = Eigen::Matrix<double, 4, 3>::Zero();
  for (const auto& [input, output] : observations) {
    const Rgb plain = cube.trilinear(input);
    normal += with_one(plain).transpose() * with_one(plain);
    right += with_one(plain).transpose() * as_row(output - plain);
  }
  const Eigen::Matrix<double, 4, 3> change = normal.ldlt().solve(right);
  for (Rgb& node : cube.nodes) node = node + as_rgb(with_one(node) * change);
}

/// Adds the square of a weighted sum of nodes.
void add_square(Entries& entries, double weight, std::initializer_list<std::pair<int, double>> terms) {
  for (const auto& [row, a] : terms) {
    for (const auto& [column, b] : terms) entries.emplace_back(row, column, weight * a * b);
  }
}

Entries roughness(int n) {
  Entries entries;
  const std::array<int, 3> strides{1, n, n * n};
  for (int i = 0; i < n * n * n; ++i) {
    const auto place = [&](int axis) { return i / strides[axis] % n; };
    for (int axis = 0; axis < 3; ++axis) {
      if (place(axis) == n - 1) continue;
      const int step = strides[axis];
      const int other = strides[(axis + 1) % 3];
      add_square(entries, kStretching, {{i, 1}, {i + step, -1}});
      if (place(axis) > 0) add_square(entries, kBending, {{i - step, 1}, {i, -2}, {i + step, 1}});
      if (place((axis + 1) % 3) < n - 1)
        add_square(entries, 2 * kBending, {{i, 1}, {i + step, -1}, {i + other, -1}, {i + step + other, 1}});
    }
  }
  return entries;
}

/// Adds the normal equations for the change from `start`, weighted by how far `current` misses each observation.
Colours add_observations(const std::vector<Observation>& observations, const Lut3d& start, const Lut3d* current,
                         Entries& entries) {
  const int n = start.size;
  const auto corner = [n](int first, int k) { return first + (k & 1) + (k >> 1 & 1) * n + (k >> 2) * n * n; };
  std::vector<Eigen::Matrix<double, 8, 8>> cells(start.nodes.size(), Eigen::Matrix<double, 8, 8>::Zero());
  Colours right = Colours::Zero(std::ssize(start.nodes), 3);
  for (const auto& [input, output] : observations) {
    int first = 0;
    Eigen::Matrix<double, 8, 1> shares = Eigen::Matrix<double, 8, 1>::Ones();
    for (int c = 2; c >= 0; --c) {
      const double position = saturate(input[c]) * static_cast<float>(n - 1);
      const int cell = std::min(static_cast<int>(position), n - 2);
      first = first * n + cell;
      for (int k = 0; k < 8; ++k) shares[k] *= (k >> c & 1) != 0 ? position - cell : 1 + cell - position;
    }
    const double miss = current != nullptr ? as_row(output - current->trilinear(input)).norm() : 0;
    const double weight = kNoise / std::max(miss, kNoise) / static_cast<double>(observations.size());
    const Eigen::RowVector3d wanted = as_row(output - start.trilinear(input));
    cells[first] += weight * shares * shares.transpose();
    for (int k = 0; k < 8; ++k) right.row(corner(first, k)) += weight * shares[k] * wanted;
  }
  for (int first = 0; first < std::ssize(cells); ++first) {
    if (cells[first].trace() == 0) continue;
    for (int k = 0; k < 64; ++k)
      entries.emplace_back(corner(first, k / 8), corner(first, k % 8), cells[first](k / 8, k % 8));
  }
  return right;
}

}  // namespace

Lut3d fit_lattice(const std::vector<Observation>& observations, Lut3d start) {
  apply_best_affine(observations, start);
  const int count = static_cast<int>(start.nodes.size());
  Lut3d fitted = start;
  Colours change = Colours::Zero(count, 3);
  for (int round = 0; round < kRounds; ++round) {
    Entries entries = roughness(start.size);
    const Colours right = add_observations(observations, start, round > 0 ? &fitted : nullptr, entries);
    Sparse normal(count, count);
    normal.setFromTriplets(entries.begin(), entries.end());
    Eigen::ConjugateGradient<Sparse, Eigen::Lower | Eigen::Upper> solver(normal);
    solver.setTolerance(1e-7);
    change = solver.solveWithGuess(right, change).eval();
    for (int i = 0; i < count; ++i) fitted.nodes[i] = start.nodes[i] + as_rgb(change.row(i));
  }
  return fitted;
}

}  // namespace smashpost
