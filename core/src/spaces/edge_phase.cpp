#include "spaces/edge_phase.hpp"

#include <algorithm>

namespace penumbra {

int source_count(const Scene& scene) {
  return static_cast<int>(scene.illumination().planes().size() +
                          scene.illumination().points().size());
}

Ray ray_from(const Scene& scene, int source, Vec2 x) {
  const std::vector<Illumination::Plane>& planes = scene.illumination().planes();
  const auto index = static_cast<std::size_t>(source);
  if (index < planes.size()) {
    const Illumination::Plane& plane = planes[index];
    return {plane.direction, dot(plane.direction, x), INFINITY, std::abs(plane.amplitude)};
  }
  const Illumination::Point& point = scene.illumination().points()[index - planes.size()];
  const double r = std::max(length(x - point.at), 1e-100);
  return {(1 / r) * (x - point.at), r, r,
          std::abs(point.amplitude) / std::sqrt(1 + 8 * pi * scene.k() * r)};
}

EdgePhase edge_phase(const Scene& scene, const Patch& patch, double s) {
  if (patch.phase == Phase::none) return {};
  const Edge& edge = edge_of(scene, patch);
  const CurvePoint point = edge.at(s);
  if (patch.phase == Phase::incident) {
    const Ray ray = ray_from(scene, patch.source, point.position);
    return {ray.path, dot(ray.direction, point.velocity)};
  }
  const double sign = patch.phase == Phase::forward ? 1 : -1;
  return {sign * edge.arc_length(s), sign * point.speed()};
}

bool carries_phases(const Space& space) {
  return std::any_of(space.begin(), space.end(),
                     [](const Patch& patch) { return patch.phase != Phase::none; });
}

}  // namespace penumbra
