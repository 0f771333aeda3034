#pragma once

#include <span>
#include <vector>

#include "fields/current.hpp"
#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// A rule for L² norms on the boundary, in the normalised frame.
struct ErrorQuadrature {
  /// The curve's parameters, ascending in [0, 2π).
  std::vector<double> t;
  /// In arc length.
  std::vector<double> weights;
  std::vector<bool> shadow;
};

/// Gauss panels that are graded toward the shadow boundaries and end at each of the parameters
/// `breaks`. They resolve every beat between two waves up to k ≈ 500. Beyond that they sample the
/// beats, which is good to a few per cent, and their number grows only like log k.
ErrorQuadrature error_quadrature(const SimpleScene& scene, std::span<const double> breaks = {});

/// The paper's two errors, from values at `rule.t`.
RelativeErrors relative_errors(const ErrorQuadrature& rule, std::span<const Complex> approximate,
                               std::span<const Complex> exact);

}  // namespace penumbra
