#pragma once

#include "penumbra/solvers/current.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// The same boundary values on `edge` patches, from those of `creeping` in either form.
Expansion to_edges(const Scene& scene, const Current& current);

}  // namespace penumbra
