#pragma once

#include "geometry/curve.hpp"

namespace penumbra {

/// Throws `invalid_input`, naming the place, where the curve stops or crosses itself. Returns its
/// largest speed.
double check_smooth_and_simple(const Curve& curve);

}  // namespace penumbra
