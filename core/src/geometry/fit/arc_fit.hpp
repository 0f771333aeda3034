#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/vector_series.hpp"

namespace penumbra::fitting {

/// Where a fitted arc must end, and in which direction of travel if that is fixed.
struct Joint {
  Vec2 position;
  std::optional<Vec2> tangent{};
};

/// A polynomial Σ terms[n]·T_n(u) for u in [−1, 1], and where some points fall on it.
struct ArcFit {
  std::vector<Vec2> terms;
  /// Of the nearest point to each point.
  std::vector<double> parameters{};
  std::vector<double> distances{};
  /// Whether it follows the points to their noise, with no excursion between them.
  bool good = false;

  CurvePoint at(double u) const { return chebyshev_point(terms, u); }
  /// Moves the parameters to the feet of the points, and measures the distances.
  void project(std::span<const Vec2> points);
};

/// The polynomial of about the lowest degree that is `good`, or else the closest that was found.
ArcFit fit_arc(std::span<const Vec2> points, const Joint& from, const Joint& to, double noise);

}  // namespace penumbra::fitting
