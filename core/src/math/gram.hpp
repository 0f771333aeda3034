#pragma once

#include "math/dense.hpp"

/// Normal equations. Eigen's complex products take several times as long on two-lane SIMD.
namespace penumbra {

/// AᴴA on and above the diagonal.
Matrix upper_gram(const Matrix& a);

/// Replaces that by Cholesky's upper factor R. False unless it is positive definite.
bool factor_gram(Matrix& upper);

/// Replaces b by (RᴴR)⁻¹b.
void solve_gram(const Matrix& factor, std::span<Complex> b);

/// Of an upper triangle, to a few per cent.
double triangular_condition(const Matrix& factor);

/// Cholesky's factor of AᴴA, where A is `a` above the diagonal matrix of `damping`. Its columns are
/// scaled to unit length and the diagonal is raised by 1e-12, which damps the directions in which
/// they are nearly dependent.
class GramFactor {
 public:
  GramFactor(const Matrix& a, std::span<const double> damping);

  /// Of the scaled A.
  double condition_number() const { return triangular_condition(upper_); }
  /// Replaces b by (AᴴA)⁻¹b.
  void solve(std::span<Complex> b) const;

 private:
  Matrix upper_;
  std::vector<double> scales_;
};

}  // namespace penumbra
