#pragma once

#include <span>
#include <vector>

#include "math/dense.hpp"

namespace penumbra {

/// Some rows of a complex matrix. Each holds its real parts and then its imaginary ones, padded
/// with zeros to an even length.
class SplitRows {
 public:
  SplitRows() = default;
  SplitRows(std::size_t rows, std::size_t columns)
      : rows_(rows), stride_(columns + columns % 2), parts_(2 * rows * stride_) {}

  std::size_t rows() const { return rows_; }
  std::size_t stride() const { return stride_; }
  const double* real(std::size_t row) const { return &parts_[2 * row * stride_]; }
  const double* imag(std::size_t row) const { return real(row) + stride_; }
  Complex operator()(std::size_t row, std::size_t column) const {
    return {real(row)[column], imag(row)[column]};
  }
  void set(std::size_t row, std::size_t column, Complex value) {
    parts_[2 * row * stride_ + column] = value.real();
    parts_[(2 * row + 1) * stride_ + column] = value.imag();
  }

 private:
  std::size_t rows_ = 0;
  std::size_t stride_ = 0;
  std::vector<double> parts_;
};

/// Some columns, and the blocks of rows that alone would determine them.
struct ColumnGroup {
  std::vector<std::size_t> columns;
  std::vector<const SplitRows*> blocks;
};

struct GroupedSolution {
  std::vector<Complex> x;
  /// b − Ax, and after it −damping_j x_j.
  std::vector<Complex> residual;
  /// The largest among the groups, with columns scaled to unit length. It stops near 1e6.
  double condition_number = 0;
};

/// Minimises |Ax − b|² + Σ |damping_j x_j|² to a few per cent, starting from `guess`. The groups
/// cover the columns, and may overlap. It takes conjugate gradients on the normal equations, with
/// the sum of the groups' own inverses as the preconditioner, so that g groups cost about 1/g² of
/// one factorisation, plus a pass over A for each step. Columns may be nearly dependent within a
/// group. `goal` is the residual that the caller hopes for.
GroupedSolution solve_grouped(std::span<const SplitRows* const> a, std::span<const double> damping,
                              std::span<const ColumnGroup> groups, std::span<const Complex> b,
                              std::vector<Complex> guess, double goal);

}  // namespace penumbra
