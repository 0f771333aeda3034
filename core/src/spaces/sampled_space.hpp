#pragma once

#include <span>
#include <vector>

#include "math/dense.hpp"
#include "spaces/patch.hpp"

namespace penumbra {

/// Curve parameters with their weights in arc length.
struct BoundaryRule {
  std::vector<double> t;
  std::vector<double> weights;
};

/// Gauss rules that cover the boundary once, with about `oversampling` points for each function of
/// a space of incident-phase, arc-length patches. Their number does not depend on k.
BoundaryRule outer_rule(const SimpleScene& scene, const Space& space, double oversampling);

/// The matrix B of a space's functions at a rule's points, stored patch by patch. Each function is
/// scaled to unit L² norm; `unscaled` turns coefficients back into those of the space.
class SampledSpace {
 public:
  SampledSpace(const SimpleScene& scene, const Space& space, BoundaryRule rule);

  const BoundaryRule& rule() const { return rule_; }
  /// The places in the rule of the points that a patch covers.
  const std::vector<std::size_t>& support(std::size_t patch) const { return blocks_[patch].rows; }

  /// B with its zeros, and without the scaling.
  Matrix values() const;
  /// BᴴWB, with W the rule's weights.
  Matrix gram() const;
  /// BᴴWf.
  std::vector<Complex> project(std::span<const Complex> f) const;
  /// BᴴWR, where `images` holds an operator R applied to each unscaled function.
  Matrix galerkin_matrix(const Matrix& images) const;
  /// Bx.
  std::vector<Complex> combine(std::span<const Complex> x) const;
  std::vector<Complex> unscaled(std::vector<Complex> x) const;

 private:
  struct Block {
    std::size_t first_column = 0;
    /// Ascending.
    std::vector<std::size_t> rows;
    Matrix values;
  };

  void add_block(const SimpleScene& scene, const Patch& patch);
  Matrix overlap_product(const Block& a, const Block& b) const;

  BoundaryRule rule_;
  std::vector<Block> blocks_;
  std::vector<double> scales_;
};

/// The coefficients that bring `combine` nearest to f in the rule's L² norm. The normal equations
/// make this quick, and limit its relative accuracy to about 1e-7 where patches overlap.
std::vector<Complex> best_approximation(const SampledSpace& sampled, std::span<const Complex> f);

/// Solves Rη = f by Galerkin's method, given R of each function and f at the rule's points. The
/// coefficients are the space's own, and the condition number is that of the Galerkin matrix.
DenseSolution galerkin_coefficients(const SampledSpace& sampled, const Matrix& images,
                                    std::span<const Complex> f);

}  // namespace penumbra
