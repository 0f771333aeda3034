#pragma once

#include <span>
#include <vector>

#include "penumbra/progress.hpp"
#include "penumbra/solvers/current.hpp"
#include "scene/scene_locator.hpp"

namespace penumbra {

/// The total field of boundary values on `edge` patches, in the normalised frame: 0 inside opaque
/// bodies and under the ground, and the wall's own value on a wall. `precision` is relative to the
/// boundary values.
std::vector<Complex> scene_field(const Scene& scene, const Expansion& values,
                                 std::span<const Vec2> points, double precision,
                                 const Progress& progress = {});

}  // namespace penumbra
