#pragma once

#include "math/skeleton.hpp"
#include "methods/panels/discretisation.hpp"

/// The geometry of the direct solver: which panels go together, and which others stand for the rest
/// of the scene.
namespace penumbra {

/// Compact groups of panels. Their number is a power of two, and each two neighbours in the list
/// are the halves of a compact group again. Some may be empty.
std::vector<Indices> cluster_panels(const Discretisation& space);

/// Of the unknowns in `active`, which lists some for each panel, those that show all that a group
/// exchanges with the other panels: every near one, and about `count` more.
Indices sample_others(const Discretisation& space, const Indices& group,
                      const std::vector<Indices>& active, double count);

}  // namespace penumbra
