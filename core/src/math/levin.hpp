#pragma once

#include <span>
#include <vector>

#include "math/simd.hpp"

namespace penumbra {

/// The most nodes that one panel of an oscillatory integral may have.
inline constexpr int max_panel_nodes = 64;

/// Levin's rule for ∫ f e^{iψ} over [−1, 1] on n Gauss–Lobatto nodes, where ψ′ does not vanish. Its
/// cost does not depend on the size of ψ′. Values come two nodes to a pack, so n is even.
class LevinRule {
 public:
  explicit LevinRule(int n);

  /// Weights w with Σ w_j f(x_j) ≈ ∫ f e^{iψ}, given ψ′ at the nodes and e^{iψ} at the two ends.
  /// They may err by `tolerance` times the size of f/ψ′.
  void weights(std::span<const simd::Pack> slope, Complex at_begin, Complex at_end,
               double tolerance, std::span<simd::ComplexPack> out) const;

  /// The size of the two highest Legendre coefficients of the interpolant of `values`.
  double tail(std::span<const simd::Pack> values) const;

 private:
  /// By parts, again and again, which is far cheaper than Levin's system where ψ′ is steep. False
  /// if the terms fall too slowly.
  bool asymptotic_weights(std::span<const simd::Pack> slope, Complex at_begin, Complex at_end,
                          double tolerance, std::span<simd::ComplexPack> out) const;

  std::size_t n_;
  // Row j of each holds a derivative of the j-th Lagrange polynomial at every node.
  std::vector<simd::Pack> first_;
  std::vector<simd::Pack> second_;
  std::vector<simd::Pack> last_mode_;
  std::vector<simd::Pack> next_to_last_mode_;
};

/// Computed once for each n.
const LevinRule& levin_rule(int n);

}  // namespace penumbra
