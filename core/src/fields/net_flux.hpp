#pragma once

#include <span>

#include "penumbra/solvers/current.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// Far below a wavelength, a penetrable body's monopole is a cancelling sum of its current, and so
/// much less accurate than that is. Green's identity inside the body says what the sum must be.
/// This takes the excess out of a far pattern.
void correct_net_flux(const Scene& scene, const Current& current, std::span<const Vec2> directions,
                      std::span<Complex> pattern);

}  // namespace penumbra
