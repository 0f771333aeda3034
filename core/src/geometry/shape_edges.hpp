#pragma once

#include <vector>

#include "geometry/edge.hpp"
#include "penumbra/geometry/shape.hpp"

namespace penumbra {

/// A shape as edges about an origin of its own and in a unit near its size, so that neither the
/// user's place nor unit costs digits. The user's point is origin + unit·γ.
struct ShapeEdges {
  std::vector<Edge> edges;
  Vec2 origin;
  double unit = 1;
  bool closed = true;
  bool fourier = false;
  /// +1 if anticlockwise or open, otherwise −1.
  double orientation = 1;
  /// In the user's unit.
  double perimeter = 0;
};

ShapeEdges edges_of(const std::shared_ptr<const Curve>& curve);

/// Drops pieces of no length, joins sides that continue each other, and cuts pieces at cusps.
/// Throws for the field "shape" where the data are not an outline. Crossings are not sought.
ShapeEdges edges_of(const Shape& shape);

}  // namespace penumbra
