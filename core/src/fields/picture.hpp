#pragma once

#include <span>
#include <vector>

#include "fields/current.hpp"

namespace penumbra {

/// The total field in the normalised frame, 0 inside the obstacle, to 1e-3 of the incident wave
/// right up to the boundary. Points that lie within a few wavelengths of each other share most of
/// the work, so pass a whole tile at once.
std::vector<Complex> picture_field(const SimpleScene& scene, const Current& current,
                                   std::span<const Vec2> points, const Progress& progress = {});

}  // namespace penumbra
