#pragma once

#include <optional>
#include <span>

#include "geometry/fit/regression.hpp"

namespace penumbra::fitting {

/// Tries more and more harmonics, and keeps the fewest beyond which only noise would be fitted.
/// Empty if no regular curve follows the points in their order.
std::optional<Trial> fit_to_noise(std::span<const Vec2> points, int max_harmonics);

/// A curve with enough harmonics to pass through every point.
std::optional<Trial> interpolate(std::span<const Vec2> points);

/// The numbers that a fit chooses: its coefficients, less one for the origin of t.
constexpr int freedoms(int harmonics) { return 4 * harmonics + 1; }

/// Whether the distances, taken in order, hold slow waves that more harmonics could follow.
bool has_trend(const Trial& trial);

/// How far the curve is from the middle of the step that starts at point i.
double bulge(std::span<const Vec2> points, const Trial& trial, std::size_t i);

}  // namespace penumbra::fitting
