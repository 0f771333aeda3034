#include "spaces/edge_phase.hpp"

#include <algorithm>

namespace penumbra {

EdgePhase edge_phase(const Scene& scene, const Patch& patch, double s) {
  if (patch.phase == Phase::none) return {};
  const Edge& edge = edge_of(scene, patch);
  const CurvePoint point = edge.at(s);
  if (patch.phase == Phase::incident) {
    const Ray ray = scene.sources()[patch.source].ray(point.position);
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
