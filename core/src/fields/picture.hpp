#pragma once

#include <span>
#include <vector>

#include "geometry/point_box.hpp"
#include "penumbra/progress.hpp"
#include "penumbra/solvers/current.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// Adds one opaque obstacle's scattered field at targets outside it, to 1e-3 of the incident wave
/// right up to the boundary. Points that lie within a few wavelengths of each other share most of
/// the work, so pass a whole tile at once.
void paint_scattered(const Scene& scene, const Current& current, std::span<Target> targets,
                     std::span<Complex> values, const Progress& progress = {});

}  // namespace penumbra
