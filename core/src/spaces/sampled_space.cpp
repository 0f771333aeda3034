#include "spaces/sampled_space.hpp"

#include <algorithm>
#include <utility>

#include "math/gauss.hpp"
#include "math/hankel.hpp"

namespace penumbra {
namespace {

/// The local variable at an arc length strictly inside the patch.
double variable_at(const Curve& curve, const Patch& patch, double s) {
  const double nearer_end = s - patch.begin < patch.end - s ? -1 : 1;
  return local_variable(curve, patch, curve.parameter_at(s)).value_or(nearer_end);
}

/// The values of u between which the patch's window is 1.
std::pair<double, double> plateau(const Curve& curve, const Patch& patch) {
  const double rise = patch.window.rise.width;
  const double fall = patch.window.fall.width;
  return {rise > 0 ? variable_at(curve, patch, patch.begin + rise) : -1,
          fall > 0 ? variable_at(curve, patch, patch.end - fall) : 1};
}

/// How many of the patch's functions it takes to resolve the part of it from u = a to b.
double functions_between(const Patch& patch, double a, double b) {
  const double share =
      patch.basis == Basis::legendre ? (std::asin(b) - std::asin(a)) / pi : (b - a) / 2;
  return share * static_cast<double>(patch.size());
}

void add_gauss_points(const SimpleScene& scene, const Patch& patch, double a, double b,
                      double count, BoundaryRule& rule) {
  const QuadratureRule& gauss = gauss_legendre(static_cast<int>(std::lround(count)));
  for (std::size_t i = 0; i < gauss.nodes.size(); ++i) {
    const PatchPoint point = patch_point(scene, patch, (a + b + (b - a) * gauss.nodes[i]) / 2);
    rule.t.push_back(point.t);
    rule.weights.push_back(gauss.weights[i] * (b - a) / 2 * point.ds_du());
  }
}

const Patch& predecessor(const Space& space, const Patch& patch) {
  const auto gap = [&](const Patch& other) {
    return std::abs(std::remainder(other.end - patch.begin - patch.window.rise.width, two_pi));
  };
  return *std::min_element(space.begin(), space.end(),
                           [&](const Patch& a, const Patch& b) { return gap(a) < gap(b); });
}

}  // namespace

BoundaryRule outer_rule(const SimpleScene& scene, const Space& space, double oversampling) {
  // Points that a cell gets whatever the degree: for the data, and for the shape of a hat.
  constexpr double plateau_points = 6;
  constexpr double ramp_points = 10;
  BoundaryRule rule;
  for (const Patch& patch : space) {
    const auto [a, b] = plateau(scene.curve(), patch);
    if (a > -1) {
      const Patch& before = predecessor(space, patch);
      const double functions = functions_between(patch, -1, a) +
                               functions_between(before, plateau(scene.curve(), before).second, 1);
      add_gauss_points(scene, patch, -1, a, ramp_points + oversampling * functions, rule);
    }
    const double count = plateau_points + oversampling * functions_between(patch, a, b);
    add_gauss_points(scene, patch, a, b, count, rule);
  }
  return rule;
}

SampledSpace::SampledSpace(const SimpleScene& scene, const Space& space, BoundaryRule rule)
    : rule_(std::move(rule)) {
  for (const Patch& patch : space) add_block(scene, patch);
}

void SampledSpace::add_block(const SimpleScene& scene, const Patch& patch) {
  Block block{scales_.size(), {}, {}};
  std::vector<double> variables;
  for (std::size_t i = 0; i < rule_.t.size(); ++i) {
    if (const auto u = local_variable(scene.curve(), patch, rule_.t[i])) {
      block.rows.push_back(i);
      variables.push_back(*u);
    }
  }
  block.values = Matrix(block.rows.size(), patch.size());
  std::vector<Complex> basis(patch.size());
  std::vector<double> norms(patch.size());
  for (std::size_t i = 0; i < block.rows.size(); ++i) {
    const PatchPoint point = patch_point(scene, patch, variables[i]);
    const Complex factor = point.envelope * cis(scene.k() * point.phase);
    local_basis(patch, variables[i], basis);
    for (std::size_t n = 0; n < basis.size(); ++n) {
      block.values(i, n) = factor * basis[n];
      norms[n] += rule_.weights[block.rows[i]] * std::norm(block.values(i, n));
    }
  }
  for (const double norm : norms) scales_.push_back(norm > 0 ? 1 / std::sqrt(norm) : 0);
  blocks_.push_back(std::move(block));
}

Matrix SampledSpace::values() const {
  Matrix dense(rule_.t.size(), scales_.size());
  for (const Block& block : blocks_) {
    for (std::size_t n = 0; n < block.values.columns(); ++n) {
      for (std::size_t i = 0; i < block.rows.size(); ++i) {
        dense(block.rows[i], block.first_column + n) = block.values(i, n);
      }
    }
  }
  return dense;
}

/// aᴴWb without the scaling, or an empty matrix where the two share no point.
Matrix SampledSpace::overlap_product(const Block& a, const Block& b) const {
  std::vector<std::pair<std::size_t, std::size_t>> shared;
  for (std::size_t i = 0, j = 0; i < a.rows.size(); ++i) {
    while (j < b.rows.size() && b.rows[j] < a.rows[i]) ++j;
    if (j < b.rows.size() && b.rows[j] == a.rows[i]) shared.emplace_back(i, j);
  }
  if (shared.empty()) return {};
  Matrix left(shared.size(), a.values.columns());
  Matrix right(shared.size(), b.values.columns());
  for (std::size_t row = 0; row < shared.size(); ++row) {
    const auto [i, j] = shared[row];
    const double weight = rule_.weights[a.rows[i]];
    for (std::size_t n = 0; n < left.columns(); ++n) left(row, n) = weight * a.values(i, n);
    for (std::size_t n = 0; n < right.columns(); ++n) right(row, n) = b.values(j, n);
  }
  return adjoint_multiply(left, right);
}

Matrix SampledSpace::gram() const {
  Matrix result(scales_.size(), scales_.size());
  for (std::size_t a = 0; a < blocks_.size(); ++a) {
    for (std::size_t b = a; b < blocks_.size(); ++b) {
      const Matrix product = overlap_product(blocks_[a], blocks_[b]);
      for (std::size_t n = 0; n < product.columns(); ++n) {
        for (std::size_t m = 0; m < product.rows(); ++m) {
          const std::size_t i = blocks_[a].first_column + m;
          const std::size_t j = blocks_[b].first_column + n;
          result(i, j) = scales_[i] * scales_[j] * product(m, n);
          result(j, i) = std::conj(result(i, j));
        }
      }
    }
  }
  return result;
}

std::vector<Complex> SampledSpace::project(std::span<const Complex> f) const {
  std::vector<Complex> result;
  for (const Block& block : blocks_) {
    Matrix weighted(block.rows.size(), 1);
    for (std::size_t i = 0; i < block.rows.size(); ++i) {
      weighted(i, 0) = rule_.weights[block.rows[i]] * f[block.rows[i]];
    }
    const Matrix product = adjoint_multiply(block.values, weighted);
    for (std::size_t n = 0; n < product.rows(); ++n) {
      result.push_back(scales_[block.first_column + n] * product(n, 0));
    }
  }
  return result;
}

Matrix SampledSpace::galerkin_matrix(const Matrix& images) const {
  Matrix result(scales_.size(), scales_.size());
  for (std::size_t j = 0; j < result.columns(); ++j) {
    const std::vector<Complex> column = project({images.data() + j * images.rows(), images.rows()});
    for (std::size_t i = 0; i < result.rows(); ++i) result(i, j) = scales_[j] * column[i];
  }
  return result;
}

std::vector<Complex> SampledSpace::combine(std::span<const Complex> x) const {
  const std::vector<Complex> coefficients = unscaled({x.begin(), x.end()});
  std::vector<Complex> result(rule_.t.size());
  for (const Block& block : blocks_) {
    const std::vector<Complex> part = multiply(
        block.values, std::span(coefficients).subspan(block.first_column, block.values.columns()));
    for (std::size_t i = 0; i < part.size(); ++i) result[block.rows[i]] += part[i];
  }
  return result;
}

std::vector<Complex> SampledSpace::unscaled(std::vector<Complex> x) const {
  for (std::size_t j = 0; j < x.size(); ++j) x[j] *= scales_[j];
  return x;
}

std::vector<Complex> best_approximation(const SampledSpace& sampled, std::span<const Complex> f) {
  constexpr double ridge = 1e-14;  // overlapping patches are nearly dependent
  Matrix gram = sampled.gram();
  for (std::size_t j = 0; j < gram.columns(); ++j) gram(j, j) += ridge;
  return SquareFactors(std::move(gram)).solve(sampled.project(f)).x;
}

DenseSolution galerkin_coefficients(const SampledSpace& sampled, const Matrix& images,
                                    std::span<const Complex> f) {
  DenseSolution system = solve_least_squares(sampled.galerkin_matrix(images), sampled.project(f));
  system.x = sampled.unscaled(std::move(system.x));
  return system;
}

}  // namespace penumbra
