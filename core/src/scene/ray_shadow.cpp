#include "scene/ray_shadow.hpp"

#include <algorithm>

namespace penumbra {

RayShadow::RayShadow(const SimpleScene& scene) : direction_(scene.direction()) {
  const Curve& curve = scene.curve();
  std::vector<double> t = scene.shadow_boundaries();
  for (const double boundary : t) {
    const CurvePoint point = curve.at(boundary);
    // A ray that is tangent to a hollow arrives through the obstacle.
    if (point.curvature() < -1e-9) continue;
    grazing_.push_back({turned(point.position), turned(point.normal()).y > 0 ? 1.0 : -1.0,
                        2 * scene.fock_length(boundary)});
  }
  const int samples = curve.feature_samples();
  for (int j = 0; j < samples; ++j) t.push_back(two_pi * j / samples);
  std::sort(t.begin(), t.end());
  std::vector<Target> corners;
  for (const double value : t) {
    const CurvePoint point = curve.at(value);
    convex_ = convex_ && point.curvature() >= 0;
    outline_.push_back(turned(point.position));
    corners.push_back({outline_.back()});
  }
  const PointBox box(corners);
  low_ = box.low();
  high_ = box.high();
}

bool RayShadow::is_blocked(Vec2 p) const {
  if (p.x < low_.x || p.y < low_.y || p.y > high_.y) return false;
  if (p.x > high_.x) return true;
  Vec2 from = outline_.back();
  for (const Vec2 to : outline_) {
    // Only lit sides count, so that the polygon's error matters nowhere near the dark ones.
    if (from.y > p.y && to.y <= p.y && cross(to - from, p - from) > 0) return true;
    from = to;
  }
  return false;
}

bool RayShadow::contains(Vec2 x) const { return is_blocked(turned(x)); }

std::optional<RayShadow::Edge> RayShadow::edge_near(Vec2 x, double reach) const {
  const Vec2 p = turned(x);
  std::optional<Edge> nearest;
  for (const Grazing& ray : grazing_) {
    const Vec2 offset = p - ray.point;
    if (offset.x <= 0 || std::abs(offset.y) >= reach) continue;
    if (is_blocked({p.x, ray.point.y + 1e-9 * ray.side})) continue;
    reach = std::abs(offset.y);
    const bool inner = std::min(ray.point.y - low_.y, high_.y - ray.point.y) > 1e-9;
    nearest = Edge{ray.side * Vec2{-direction_.y, direction_.x}, ray.side * offset.y,
                   offset.x + ray.layer, inner};
  }
  return nearest;
}

double RayShadow::least_deflection(Vec2 x) const {
  const Vec2 p = turned(x);
  if (p.x < low_.x) return 1;
  const double aside = std::max({0.0, low_.y - p.y, p.y - high_.y});
  return aside > 0 ? aside / length({p.x - low_.x, aside}) : 0;
}

bool RayShadow::is_straddled_by(const Disc& disc) const {
  const Vec2 p = turned(disc.centre);
  return 2 * disc.radius > width() && p.x + disc.radius > low_.x && p.y + disc.radius > low_.y &&
         p.y - disc.radius < high_.y;
}

}  // namespace penumbra
