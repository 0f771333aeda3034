#pragma once

#include "penumbra/solvers/current.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// The same boundary values on `edge` patches, from any form but the series. `precision` is
/// relative to them, and matters only for the paper's spaces: the other forms convert exactly.
Expansion to_edges(const Scene& scene, const Current& current, double precision = 1e-13);

}  // namespace penumbra
