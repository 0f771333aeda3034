#pragma once

#include <algorithm>

#include "penumbra/solvers/problem.hpp"
#include "scene/simple_scene.hpp"

namespace penumbra {

/// The weight of S in the combined field ½I + D − i·coupling·S. It is k, as in the paper, except
/// that it stops at 1 so that the equation stays well conditioned as k → 0.
inline double coupling(const SimpleScene& scene) { return std::max(scene.k(), 1.0); }

/// The right-hand side ∂u^inc/∂ν − i·coupling·u^inc.
inline Complex combined_field_data(const SimpleScene& scene, const CurvePoint& point) {
  const double slope = scene.k() * dot(scene.direction(), point.normal());
  return Complex(0, slope - coupling(scene)) * scene.wave().at(point.position);
}

}  // namespace penumbra
