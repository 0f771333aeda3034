#pragma once

#include <optional>

#include "geometry/curve.hpp"

namespace penumbra {

/// A point c with (γ − c)·ν > 0 all round, from which the whole boundary is therefore in view. It
/// is the origin where that serves well, and otherwise the point that makes the least value of
/// (γ − c)·ν greatest. Empty where there is none.
std::optional<Vec2> star_centre(const Curve& curve);

}  // namespace penumbra
