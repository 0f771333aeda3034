#include "math/dense.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <Eigen/LU>
#include <Eigen/QR>
#include <array>
#include <optional>
#include <utility>

#include "math/hankel.hpp"
#include "math/simd.hpp"

namespace penumbra {
namespace {

using Eigen::Index;
using Eigen::MatrixXcd;
using Eigen::VectorXcd;

Eigen::Map<MatrixXcd> view(Matrix& a) {
  return {a.data(), static_cast<Index>(a.rows()), static_cast<Index>(a.columns())};
}
Eigen::Map<const MatrixXcd> view(const Matrix& a) {
  return {a.data(), static_cast<Index>(a.rows()), static_cast<Index>(a.columns())};
}
VectorXcd to_eigen(std::span<const Complex> x) {
  return Eigen::Map<const VectorXcd>(x.data(), static_cast<Index>(x.size()));
}
std::vector<Complex> to_vector(const VectorXcd& x) { return {x.data(), x.data() + x.size()}; }

/// The 2-norm of B by power iteration, given x ↦ BᴴBx.
template <class Apply>
double operator_norm(Index size, Apply apply) {
  VectorXcd x(size);
  for (Index j = 0; j < size; ++j) x[j] = cis(square(static_cast<double>(j)));
  double growth = 0;
  for (int iteration = 0; iteration < 20; ++iteration) {
    x.normalize();
    apply(x);
    const double previous = std::exchange(growth, x.norm());
    if (growth < 1.01 * previous) break;
  }
  return std::sqrt(growth);
}

using Entries = Eigen::Ref<MatrixXcd>;

/// Of the upper triangle.
double triangular_condition(const Entries& factor) {
  const auto r = factor.triangularView<Eigen::Upper>();
  return operator_norm(r.cols(), [&](VectorXcd& x) { x = r.adjoint() * (r * x).eval(); }) *
         operator_norm(r.cols(), [&](VectorXcd& x) {
           r.adjoint().solveInPlace(x);
           r.solveInPlace(x);
         });
}

/// Quicker than QR and, after one step of refinement, as accurate while A is well conditioned.
std::optional<DenseSolution> by_normal_equations(const Matrix& matrix, const VectorXcd& b) {
  const auto a = view(matrix);
  Matrix storage = upper_gram(matrix);
  Entries gram = view(storage);
  const Eigen::LLT<Entries, Eigen::Upper> cholesky(gram);
  if (cholesky.info() != Eigen::Success) return std::nullopt;
  const double condition = triangular_condition(gram);
  if (!(condition < 1e4)) return std::nullopt;
  VectorXcd x = cholesky.solve((a.adjoint() * b).eval());
  x += cholesky.solve((a.adjoint() * (b - a * x).eval()).eval()).eval();
  return DenseSolution{to_vector(x), condition};
}

DenseSolution by_pivoted_qr(Entries a, VectorXcd b, double cutoff) {
  Eigen::ColPivHouseholderQR<Entries> qr(a);
  const Index rank = qr.setThreshold(cutoff).rank();
  Complex workspace;
  for (Index j = 0; j < rank; ++j) {
    const Index below = a.rows() - j;
    b.tail(below).applyHouseholderOnTheLeft(a.col(j).tail(below - 1), qr.hCoeffs()[j], &workspace);
  }
  const Entries factor = a.topLeftCorner(rank, rank);
  VectorXcd leading = b.head(rank);
  factor.triangularView<Eigen::Upper>().solveInPlace(leading);

  DenseSolution solution{std::vector<Complex>(a.cols()), triangular_condition(factor)};
  for (Index j = 0; j < rank; ++j) solution.x[qr.colsPermutation().indices()[j]] = leading[j];
  return solution;
}

}  // namespace

Matrix Matrix::transposed() const {
  Matrix result(columns_, rows_);
  for (std::size_t j = 0; j < columns_; ++j) {
    for (std::size_t i = 0; i < rows_; ++i) result(j, i) = (*this)(i, j);
  }
  return result;
}

std::vector<Complex> multiply(const Matrix& a, std::span<const Complex> x) {
  return to_vector(view(a) * to_eigen(x));
}

void subtract_product(const Matrix& a, const Matrix& b, Matrix& c) {
  view(c).noalias() -= view(a) * view(b);
}

// Two rows and two columns at a time. Eigen's complex product takes several times as long on
// two-lane SIMD.
Matrix upper_gram(const Matrix& a) {
  using simd::Pack;
  const std::size_t n = a.columns();
  const auto entry = [&](std::size_t row, std::size_t column) {
    return simd::load(reinterpret_cast<const double*>(&a.column(column)[row]));
  };
  Matrix gram(n, n);
  for (std::size_t j = 0; j < n; j += 2) {
    const std::array<std::size_t, 2> right{j, std::min(j + 1, n - 1)};
    for (std::size_t i = 0; i <= j; i += 2) {
      const std::array<std::size_t, 2> left{i, std::min(i + 1, n - 1)};
      // With x = (x₀, x₁) and y likewise, x̄y = (x₀y₀ + x₁y₁) + i(x₀y₁ − x₁y₀).
      std::array<simd::ComplexPack, 4> sums{};
      for (std::size_t row = 0; row < a.rows(); ++row) {
#pragma GCC unroll 4
        for (std::size_t s = 0; s < 4; ++s) {
          const Pack y = entry(row, right[s / 2]);
          sums[s] = sums[s] + entry(row, left[s % 2]) * simd::ComplexPack{y, Pack{y[1], y[0]}};
        }
      }
      for (std::size_t s = 0; s < 4; ++s) {
        gram(left[s % 2], right[s / 2]) = {simd::sum(sums[s].re), sums[s].im[0] - sums[s].im[1]};
      }
    }
  }
  return gram;
}

Matrix adjoint_multiply(const Matrix& a, const Matrix& b) {
  Matrix product(a.columns(), b.columns());
  view(product).noalias() = view(a).adjoint() * view(b);
  return product;
}

DenseSolution solve_square(Matrix a, std::span<const Complex> b) {
  auto entries = view(a);
  const Index n = entries.cols();
  const double norm =
      operator_norm(n, [&](VectorXcd& x) { x = entries.adjoint() * (entries * x).eval(); });
  const Eigen::PartialPivLU<Eigen::Ref<MatrixXcd>> lu(entries);
  const double inverse_norm = operator_norm(n, [&](VectorXcd& x) {
    // The row permutation leaves singular values alone.
    entries.triangularView<Eigen::UnitLower>().solveInPlace(x);
    entries.triangularView<Eigen::Upper>().solveInPlace(x);
    entries.triangularView<Eigen::Upper>().adjoint().solveInPlace(x);
    entries.triangularView<Eigen::UnitLower>().adjoint().solveInPlace(x);
  });
  return {to_vector(lu.solve(to_eigen(b))), norm * inverse_norm};
}

DenseSolution solve_least_squares(Matrix a, std::span<const Complex> b, double cutoff) {
  auto entries = view(a);
  const Eigen::VectorXd scale = entries.colwise().norm().cwiseMax(1e-300).cwiseInverse();
  for (Index j = 0; j < entries.cols(); ++j) entries.col(j) *= scale[j];

  std::optional<DenseSolution> quick = by_normal_equations(a, to_eigen(b));
  DenseSolution solution = quick ? std::move(*quick) : by_pivoted_qr(entries, to_eigen(b), cutoff);
  for (Index j = 0; j < entries.cols(); ++j) solution.x[j] *= scale[j];
  return solution;
}

GramFactor::GramFactor(Matrix a, std::span<const double> damping)
    : upper_(a.columns(), a.columns()) {
  auto entries = view(a);
  for (Index j = 0; j < entries.cols(); ++j) {
    scale_.push_back(1 / std::max(std::hypot(entries.col(j).norm(), damping[j]), 1e-300));
    entries.col(j) *= scale_.back();
  }
  const Matrix gram = upper_gram(a);
  auto storage = view(upper_);
  Entries factor = storage;
  for (const double shift : {1e-12, 1e-9}) {
    factor = view(gram);
    // With the damping, every scaled column has unit length.
    factor.diagonal().setConstant(1 + shift);
    if (Eigen::LLT<Entries, Eigen::Upper>(factor).info() == Eigen::Success) break;
  }
  condition_number_ = triangular_condition(factor);
}

void GramFactor::solve(std::span<Complex> b) const {
  for (std::size_t j = 0; j < b.size(); ++j) b[j] *= scale_[j];
  Eigen::Map<VectorXcd> x(b.data(), static_cast<Index>(b.size()));
  const auto factor = view(upper_);
  factor.triangularView<Eigen::Upper>().adjoint().solveInPlace(x);
  factor.triangularView<Eigen::Upper>().solveInPlace(x);
  for (std::size_t j = 0; j < b.size(); ++j) b[j] *= scale_[j];
}

}  // namespace penumbra
