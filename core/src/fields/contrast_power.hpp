#pragma once

#include "fields/power.hpp"
#include "fields/wall_rule.hpp"

namespace penumbra {

/// ∫|u∞|² dθ from equally spaced directions, with an error in proportion to the contrast of the
/// media, which serves faint and tiny bodies. The current lies on `edge` patches without a phase,
/// and `noise` is the size of its errors. The error is infinite if the sum would take too long.
Power contrast_power(const Scene& scene, const Current& current, const WallSizes& noise,
                     std::span<const Vec2> directions);

}  // namespace penumbra
