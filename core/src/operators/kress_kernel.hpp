#pragma once

#include <vector>

#include "operators/equation.hpp"

namespace penumbra {

/// The entries (i, j) and (j, i) for one i and an even number of consecutive j ≥ i, which share
/// their Hankel functions. The diagonal is left at 0.
struct Strip {
  std::size_t i;
  std::size_t first;
  std::size_t count;

  /// For each two j: the real parts of the row, its imaginary parts, then the same for the column.
  std::size_t doubles() const { return 4 * count; }
};

/// The entries of `KressOperator`. Both equations have the form
///   c(x)η(x) + ∫ (a(x)·∇ₓΦ(x, y) + b(x)Φ(x, y)) η(y) ds(y) = a·∇u^inc + b·u^inc,  c = a·ν/2,
/// with a = ν, b = −i·coupling for the combined field, and a = x, b = ½ − ik|x| for the
/// star-combined one, where x is measured from `star_centre`.
class KressKernel {
 public:
  KressKernel(const SimpleScene& scene, Equation equation, std::size_t nodes);

  const std::vector<Complex>& diagonal() const { return diagonal_; }
  const std::vector<Complex>& right_hand_side() const { return right_hand_side_; }

  void fill(const Strip& strip, double* entries) const;

 private:
  void fill_hankel(const Strip& strip, double* entries) const;
  void add_cauchy_correction(const Strip& strip, double* entries) const;

  double k_;
  // At the nodes: kx, then ka and b, each times |γ′|/4 and the trapezoidal weight.
  std::vector<double> x_, y_, a_x_, a_y_, b_re_, b_im_, cauchy_strength_;
  std::vector<Complex> diagonal_, right_hand_side_;
  // What the product rules add to the trapezoidal rule, by j − i.
  std::vector<double> logarithm_correction_, cauchy_correction_;
};

}  // namespace penumbra
