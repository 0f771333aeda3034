#pragma once

#include <span>
#include <vector>

#include "penumbra/solvers/current.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// A point of one of a scene's walls.
struct WallPlace {
  std::size_t body = 0;
  Place place;
};

/// What one `edge` patch adds to its boundary value at a place that it covers.
Complex edge_patch_value(const Scene& scene, const Patch& patch,
                         std::span<const Complex> coefficients, const Place& place);

/// The sum of an expansion's `edge` patches of one trace, in a time of about N log N in the patches
/// and the places together.
std::vector<Complex> edge_values(const Scene& scene, const Expansion& expansion, Trace trace,
                                 std::span<const WallPlace> places);

}  // namespace penumbra
