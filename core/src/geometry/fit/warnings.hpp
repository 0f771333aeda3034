#pragma once

#include <optional>
#include <span>
#include <string>

#include "geometry/fit/outline.hpp"
#include "geometry/fit/regression.hpp"

namespace penumbra::fitting {

/// `distance` is how far rounding moved the outline, in the user's unit.
std::string corner_warning(const PointList& outline, std::span<const Corner> corners,
                           double distance);

/// For turns that were fitted as smooth but could be corners.
std::string doubt_warning(const PointList& outline, std::span<const Corner> corners);

std::string misfit_warning(const PointList& outline, const Trial& trial);

/// Few points on a smooth curve look the same as the corners of a polygon.
std::optional<std::string> sparseness_warning(const PointList& outline, const Trial& trial);

}  // namespace penumbra::fitting
