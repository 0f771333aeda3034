#pragma once

#include <span>
#include <vector>

#include "penumbra/progress.hpp"
#include "penumbra/solvers/current.hpp"
#include "scene/scene_locator.hpp"

namespace penumbra {

/// Nearer to a wall than this, the rounding of positions would show in the double layer.
inline constexpr double wall_margin = 2e-10;
/// What `Precision::full` asks of `scene_field`.
inline constexpr double full_precision = 1e-12;
/// Of a far field's sums, relative to the boundary values.
inline constexpr double far_precision = 1e-13;

/// The total field of boundary values on `edge` patches, in the normalised frame: 0 inside opaque
/// bodies and under the ground, and the wall's own value on a wall. `precision` is relative to the
/// boundary values.
std::vector<Complex> scene_field(const Scene& scene, const Expansion& values,
                                 std::span<const Vec2> points, double precision,
                                 const Progress& progress = {});

}  // namespace penumbra
