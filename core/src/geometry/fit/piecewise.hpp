#pragma once

#include "geometry/fit/breaks.hpp"
#include "geometry/fit/outline.hpp"
#include "penumbra/geometry/fit.hpp"

namespace penumbra::fitting {

/// An outline of pieces that does not cross itself. Where curves would, it falls back on the
/// polygon through the points, and throws only if that does too. `given` are the user's points.
OutlineFit fit_pieces(const PointList& outline, std::span<const Vec2> given,
                      std::vector<Break> breaks, double noise);

}  // namespace penumbra::fitting
