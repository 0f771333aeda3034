#pragma once

#include "math/hankel_ray.hpp"
#include "multipole/sources.hpp"

/// Summation pair by pair, in double precision.
namespace penumbra::multipole {

/// Adds the sources' field, but not its gradient. Pairs within `least_distance` count as 0.
void add_direct_field(const HankelRay& hankel, const Sources& sources, const Targets& targets,
                      double least_distance);

/// Adds Σ (charge − ik x̂·moment) e^{−ik x̂·y} for each direction x̂.
void add_direct_pattern(double k, const Sources& sources, std::span<const Vec2> directions,
                        std::span<Complex> pattern);

}  // namespace penumbra::multipole
