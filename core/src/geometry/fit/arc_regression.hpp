#pragma once

#include "geometry/fit/arc_fit.hpp"

namespace penumbra::fitting {

/// Orthogonal distance regression at the arc's own degree, with its ends held. The points slide
/// along the curve, and a penalty on ∫|γ‴|² that shrinks with the distances settles what they leave
/// open. A parabola costs nothing, so a nose that few points sample comes out round.
void regress_arc(ArcFit& arc, std::span<const Vec2> points, const Joint& from, const Joint& to,
                 double noise);

/// Whether the arc keeps moving, without a cusp or a loop.
bool keeps_moving(const ArcFit& arc);

}  // namespace penumbra::fitting
