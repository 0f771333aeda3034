#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "penumbra/geometry/shape.hpp"
#include "penumbra/math/numbers.hpp"

namespace penumbra {

/// What a fit does where the points turn a corner.
enum class Corners { round, keep };

/// A closed curve through an outline's points, or as near them as their noise allows.
struct OutlineFit {
  /// Runs the way the points do, with t = 0 at the first.
  Shape shape;
  /// From the points to the curve, in the points' unit.
  double max_distance = 0;
  double rms_distance = 0;
  /// What holds at every wavenumber, such as corners that were rounded.
  std::vector<std::string> warnings;
};

/// Fits points given in order round the obstacle, with the fewest harmonics that leave only noise.
/// Spacing may be uneven and points may repeat. Throws `Error` for the field "shape.points" when
/// they are too few or too many, or when the outline is open or crosses itself.
/// With `Corners::keep`, an outline that has corners is made of pieces that are smooth between
/// them.
OutlineFit fit_outline(std::span<const Vec2> points, Corners corners = Corners::round);

/// A warning, when the distance between curve and points is enough to change the waves at `k` by
/// more than both `tolerance` and one per cent.
std::optional<std::string> fit_distance_warning(const OutlineFit& fit, double k, double tolerance);

}  // namespace penumbra
