#pragma once

#include <span>
#include <vector>

#include "geometry/fit/outline.hpp"

namespace penumbra::fitting {

/// The standard deviation of the points about the shape that they sample, in the outline's own
/// unit. `given` are the user's points, whose last digit sets a floor. Zigzags too large or too few
/// to be noise are taken as shape.
double estimate_noise(const PointList& outline, std::span<const Vec2> given);

/// Douglas and Peucker's selection: ascending indices, the two ends among them, of a polyline that
/// passes within `distance` of every point.
std::vector<std::size_t> simplified(std::span<const Vec2> points, double distance);

}  // namespace penumbra::fitting
