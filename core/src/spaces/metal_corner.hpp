#pragma once

#include <optional>

#include "scene/scene.hpp"

/// Corners between media whose densities have opposite signs, as a metal's has with H along the
/// axis. There the field holds r^λ with a complex λ, whose real part may be as small as the loss.
namespace penumbra {

/// The density inside over that outside, if its real part is negative.
std::optional<Complex> negative_density_ratio(const Scene& scene, const Body& body);

/// The λ of least positive real part, for a wall that turns by this angle, or 1 if that is less.
/// Its real part is 0 where the problem has no solution.
Complex metal_exponent(Complex density_ratio, double turn);

/// Within this distance of a corner of such a body, the field is taken to be a constant plus a
/// multiple of r^λ, and is not resolved. 0 for any other body.
double core_radius(const Scene& scene, const Body& body);

/// The same in an edge's parameter, as a power of two.
double core_reach(const Scene& scene, const Body& body, std::size_t edge, bool at_end);

}  // namespace penumbra
