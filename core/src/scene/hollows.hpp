#pragma once

#include <vector>

#include "scene/simple_scene.hpp"

namespace penumbra {

/// Where a curve leaves its convex hull, and what that does to rays.
class Hollows {
 public:
  explicit Hollows(const Curve& curve);

  /// Whether the tangent at this point of the curve leaves the whole obstacle on one side.
  bool on_hull(const CurvePoint& point) const;
  /// Whether a ray of this direction, once reflected, strikes the obstacle again.
  bool reflect_twice(Vec2 direction) const;

 private:
  bool strikes(std::size_t from, Vec2 ray) const;

  /// Empty for a convex curve.
  std::vector<CurvePoint> samples_;
};

}  // namespace penumbra
