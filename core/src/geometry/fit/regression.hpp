#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "geometry/fit/series.hpp"

namespace penumbra::fitting {

/// A curve, and where the points fall on it.
struct Trial {
  Series series;
  /// Of the curve's nearest point to each point.
  std::vector<double> parameters;
  /// From the curve to each point, positive to the right of the tangent.
  std::vector<double> distances;
  std::vector<Vec2> normals;
  double mean_square = 0;

  int harmonics() const { return static_cast<int>(series.size()) - 1; }
  std::size_t farthest_point() const;
  double largest_distance() const { return std::abs(distances[farthest_point()]); }
};

Trial project(std::span<const Vec2> points, Series series, std::vector<double> guesses);

/// Orthogonal distance regression by the Levenberg–Marquardt method. Only distances along the
/// normal count, so the points slide to whatever parameters suit the harmonics: an ellipse needs
/// one harmonic however it was sampled. Steps that would make a cusp or a loop are not taken.
Trial refine(std::span<const Vec2> points, Trial trial, int max_steps);

}  // namespace penumbra::fitting
