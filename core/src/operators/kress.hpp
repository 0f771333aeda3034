#pragma once

#include <memory>
#include <span>
#include <vector>

#include "math/dense.hpp"
#include "operators/kress_kernel.hpp"
#include "penumbra/progress.hpp"

namespace penumbra {

/// Either integral equation Rη = f under Kress's quadrature, on the N nodes t_j = 2πj/N.
///
/// Both sides carry the speed: the operator takes η·|γ′| at the nodes to (Rη)·|γ′| at the nodes. So
/// the trapezoidal rule for ⟨μ, Rη⟩ is (2π/N) Σ conj(μ(t_j)) times the result. The quadrature
/// converges abruptly once N exceeds 4k·max|γ′|.
class KressOperator {
 public:
  /// N is even and at least 4. Throws `unsupported` for the star-combined equation on a shape that
  /// is not star-shaped.
  KressOperator(const SimpleScene& scene, Equation equation, std::size_t nodes)
      : kernel_(scene, equation, nodes) {}

  std::size_t size() const { return kernel_.diagonal().size(); }
  /// f·|γ′| at the nodes.
  const std::vector<Complex>& right_hand_side() const { return kernel_.right_hand_side(); }

  /// The operator times each column, in O(N) memory a column. All columns share the kernel's
  /// values, and a column costs nothing where it is zero.
  Matrix apply(const Matrix& columns, const Progress& progress = {}) const;

  /// The entries, for a direct solve.
  Matrix matrix(const Progress& progress = {}) const;

 private:
  friend class StoredKressOperator;

  KressKernel kernel_;
};

/// The same operator with its N² entries stored, for repeated products.
class StoredKressOperator {
 public:
  explicit StoredKressOperator(const KressOperator& source, const Progress& progress = {});

  std::vector<Complex> apply(std::span<const Complex> x) const;

 private:
  std::vector<Complex> diagonal_;
  std::vector<std::unique_ptr<double[]>> bands_;
};

}  // namespace penumbra
