#include "scene/convex_shadow.hpp"

#include <algorithm>

#include "geometry/outline_facts.hpp"

namespace penumbra {

ConvexShadow::ConvexShadow(const Scene& scene) : source_(scene.sources().front()) {
  const Outline& outline = scene.bodies().front().outline;
  std::vector<Place> places = grazing_places(outline, [&](Vec2 x) { return direction(x); });
  const std::vector<Place> others = polyline_places(outline, 2e-4);
  places.insert(places.end(), others.begin(), others.end());
  for (const Place& place : places) outline_.push_back(outline.at(place).position);

  // Whether b lies to the left of the ray through a.
  const auto is_left = [&](Vec2 a, Vec2 b) { return cross(direction(a), b - a) > 0; };
  for (std::size_t side = 0; side < 2; ++side) {
    std::size_t last = 0;
    for (std::size_t j = 1; j < outline_.size(); ++j) {
      if (is_left(outline_[last], outline_[j]) == (side == 1)) last = j;
    }
    grazing_[side] = {outline_[last], direction(outline_[last])};
    const bool smooth = outline.corner_distance(places[last]) > 1e-9;
    const double fock =
        std::cbrt(2 / (scene.k() * square(curvature_at(outline, places[last])) + 1));
    layers_[side] = smooth ? 2 * fock : 1 / scene.k();
  }
  width_ = std::abs(cross(grazing_[0].direction, grazing_[1].origin - grazing_[0].origin));

  for (std::size_t j = 0; !outline.is_periodic() && j < outline.edges().size(); ++j) {
    for (const double s : {0.0, -0.0}) {
      const Vec2 x = outline.at({j, s}).position;
      const Vec2 normal = outline.outward({j, s});
      const double along = dot(direction(x), normal);
      if (along < 0 || !outline.closed())
        beam_edges_.push_back({x, direction(x) - 2 * along * normal});
    }
  }
}

Vec2 ConvexShadow::direction(Vec2 x) const {
  return x == source_.at ? Vec2{1, 0} : source_.ray(x).direction;
}

bool ConvexShadow::contains(Vec2 x) const {
  const auto& [right, left] = grazing_;
  return cross(right.direction, x - right.origin) > 0 &&
         cross(left.direction, x - left.origin) < 0 &&
         cross(left.origin - right.origin, x - right.origin) < 0;
}

std::optional<Shadow::Edge> ConvexShadow::edge_near(Vec2 x, double reach) const {
  std::optional<Edge> nearest;
  for (std::size_t side = 0; side < 2; ++side) {
    const HalfLine& ray = grazing_[side];
    const Vec2 outward = (side == 0 ? -1 : 1) * Vec2{-ray.direction.y, ray.direction.x};
    const double along = dot(x - ray.origin, ray.direction);
    const double offset = dot(x - ray.origin, outward);
    if (along <= 0 || std::abs(offset) >= reach) continue;
    reach = std::abs(offset);
    // From a point source, the Fresnel zone also widens with the rays.
    const double spread = 1 + along / source_.ray(ray.origin).distance;
    nearest = Edge{outward, offset, (along + layers_[side]) * spread, false};
  }
  return nearest;
}

double ConvexShadow::least_deflection(Vec2 x) const {
  if (contains(x)) return 0;
  const Vec2 ray = direction(x);
  double most = 0;
  for (const Vec2 point : outline_) {
    const double along = dot(x - point, ray);
    if (along > 0) most = std::max(most, square(along) / dot(x - point, x - point));
  }
  return std::sqrt(std::max(0.0, 1 - most));
}

bool ConvexShadow::is_straddled_by(const Disc& disc) const {
  const auto meets = [&](const HalfLine& ray) {
    const Vec2 offset = disc.centre - ray.origin;
    return dot(offset, ray.direction) > -disc.radius &&
           std::abs(cross(ray.direction, offset)) < disc.radius;
  };
  return (meets(grazing_[0]) && meets(grazing_[1])) ||
         std::any_of(beam_edges_.begin(), beam_edges_.end(), meets);
}

}  // namespace penumbra
