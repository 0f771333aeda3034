#include "math/dense.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <Eigen/QR>
#include <optional>
#include <utility>

#include "math/gram.hpp"
#include "math/long_vectors.hpp"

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

/// Lets `power_norm` iterate on Eigen's vectors.
template <class Apply>
double operator_norm(Index size, Apply apply) {
  return power_norm(static_cast<std::size_t>(size), [&](ComplexVector& values) {
    VectorXcd x = to_eigen(values);
    apply(x);
    values = to_vector(x);
  });
}

using Entries = Eigen::Ref<MatrixXcd>;

/// Quicker than QR and, after one step of refinement, as accurate while A is well conditioned.
std::optional<DenseSolution> by_normal_equations(const Matrix& matrix, const VectorXcd& b) {
  const auto a = view(matrix);
  Matrix factor = upper_gram(matrix);
  if (!factor_gram(factor)) return std::nullopt;
  const double condition = triangular_condition(factor);
  if (!(condition < 1e4)) return std::nullopt;
  VectorXcd x = VectorXcd::Zero(a.cols());
  for (int step = 0; step < 2; ++step) {
    VectorXcd change = a.adjoint() * (b - a * x).eval();
    solve_gram(factor, {change.data(), matrix.columns()});
    x += change;
  }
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
  Matrix factor(rank, rank);
  view(factor) = a.topLeftCorner(rank, rank);
  VectorXcd leading = b.head(rank);
  view(factor).triangularView<Eigen::Upper>().solveInPlace(leading);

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

Matrix adjoint_multiply(const Matrix& a, const Matrix& b) {
  Matrix product(a.columns(), b.columns());
  view(product).noalias() = view(a).adjoint() * view(b);
  return product;
}

SquareFactors::SquareFactors(Matrix a) : factors_(std::move(a)) {
  auto entries = view(factors_);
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
  rows_.assign(lu.permutationP().indices().begin(), lu.permutationP().indices().end());
  condition_number_ = norm * inverse_norm;
}

DenseSolution SquareFactors::solve(std::span<const Complex> b) const {
  VectorXcd x(b.size());
  for (std::size_t i = 0; i < b.size(); ++i) x[rows_[i]] = b[i];
  view(factors_).triangularView<Eigen::UnitLower>().solveInPlace(x);
  view(factors_).triangularView<Eigen::Upper>().solveInPlace(x);
  return {to_vector(x), condition_number_};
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

}  // namespace penumbra
