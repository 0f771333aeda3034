#pragma once

#include "scene/scene.hpp"

namespace penumbra {

/// The key of a problem in which two scenes differ by more than rounding, or null.
const char* difference_between(const Scene& a, const Scene& b);

}  // namespace penumbra
