#pragma once

#include <functional>
#include <vector>

#include "geometry/outline.hpp"
#include "geometry/plane.hpp"

namespace penumbra {

/// The smallest upright box round the outline.
Bounds bounds_of(const Outline& outline);

/// Of screens, only a straight one is convex.
bool is_convex(const Outline& outline);

/// Positive where the obstacle is convex. It is finite even where an edge comes to rest.
double curvature_at(const Outline& outline, Place place);

/// Every vertex, and places between whose chords stay within `distance` of the outline.
std::vector<Place> polyline_places(const Outline& outline, double distance);

/// Where the rays, whose direction at each point is given, pass from one side of a curved part of
/// the outline to the other.
std::vector<Place> grazing_places(const Outline& outline, const std::function<Vec2(Vec2)>& ray);

}  // namespace penumbra
