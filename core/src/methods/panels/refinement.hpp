#pragma once

#include "methods/panels/nodal_norm.hpp"
#include "spaces/panel_layout.hpp"

namespace penumbra {

/// Raises degrees and cuts panels, where the tails are largest, so that together they fall to
/// `aim`.
Space refined_mesh(const Scene& scene, const Space& mesh, std::span<const NodalNorm::Tail> tails,
                   const Resolution& resolution, double aim);

/// The same panels at degrees so much higher that the error falls several times everywhere.
Space enriched_mesh(Space mesh, std::span<const NodalNorm::Tail> tails = {});

}  // namespace penumbra
