#pragma once

#include "geometry/outline.hpp"
#include "scene/input_checks.hpp"

namespace penumbra {

/// The outline with a vertex of exactly y = `ground` wherever it comes within `touch` of that.
/// Throws for `key` if it goes under the ground, or is a screen that lies along it.
Outline stand_on_ground(const Outline& outline, double ground, double touch, const Frame& frame,
                        const Key& key);

}  // namespace penumbra
