#pragma once

#include <algorithm>

#include "penumbra/geometry/scene.hpp"

namespace penumbra {

/// The combined-field and the star-combined integral equation.
enum class Equation { cfie, star };

/// The weight of S in the combined field ½I + D − i·coupling·S. It is k, as in the paper, except
/// that it stops at 1 so that the equation stays well conditioned as k → 0.
inline double coupling(const Scene& scene) { return std::max(scene.k(), 1.0); }

/// The right-hand side ∂u^inc/∂ν − i·coupling·u^inc.
inline Complex combined_field_data(const Scene& scene, const CurvePoint& point) {
  const double slope = scene.k() * dot(scene.direction(), point.normal());
  return Complex(0, slope - coupling(scene)) * scene.wave().at(point.position);
}

}  // namespace penumbra
