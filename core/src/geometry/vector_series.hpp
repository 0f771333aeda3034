#pragma once

#include <span>
#include <vector>

#include "geometry/curve.hpp"

/// Plane curves Σ terms[n]·T_n(u).
namespace penumbra {

/// The value and two derivatives by u.
CurvePoint chebyshev_point(std::span<const Vec2> terms, double u);

/// The series that takes `values` at the Chebyshev nodes.
std::vector<Vec2> chebyshev_series(std::span<const Vec2> values);

/// The series of (f(u) − f(root)) / (u − root), which is one term shorter.
std::vector<Vec2> chebyshev_quotient(std::span<const Vec2> terms, double root);

}  // namespace penumbra
