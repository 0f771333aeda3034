#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "penumbra/math/numbers.hpp"

/// Dense complex linear algebra. Eigen does the factorisations, and stays out of the headers
/// because it is slow to compile.
namespace penumbra {

/// Stored by columns.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  Complex& operator()(std::size_t i, std::size_t j) { return entries_[j * rows_ + i]; }
  Complex operator()(std::size_t i, std::size_t j) const { return entries_[j * rows_ + i]; }
  Complex* data() { return entries_.data(); }
  const Complex* data() const { return entries_.data(); }
  std::span<Complex> column(std::size_t j) { return {data() + j * rows_, rows_}; }
  std::span<const Complex> column(std::size_t j) const { return {data() + j * rows_, rows_}; }
  Matrix transposed() const;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<Complex> entries_;
};

std::vector<Complex> multiply(const Matrix& a, std::span<const Complex> x);

/// C −= AB.
void subtract_product(const Matrix& a, const Matrix& b, Matrix& c);

/// AᴴB.
Matrix adjoint_multiply(const Matrix& a, const Matrix& b);

struct DenseSolution {
  std::vector<Complex> x;
  /// An estimate, good to a few per cent, of the 2-norm condition number.
  double condition_number = 0;
};

/// The LU factors of a square, well-posed system, in the storage of `a`.
class SquareFactors {
 public:
  explicit SquareFactors(Matrix a);

  DenseSolution solve(std::span<const Complex> b) const;

 private:
  Matrix factors_;
  /// Where pivoting took each row.
  std::vector<int> rows_;
  double condition_number_;
};

/// Minimises |Ax − b| for a square or tall A whose columns may be nearly dependent. The condition
/// number is that of A with its columns scaled to unit length, without those that lie within
/// `cutoff` of the span of the others.
DenseSolution solve_least_squares(Matrix a, std::span<const Complex> b, double cutoff = 1e-13);

}  // namespace penumbra
