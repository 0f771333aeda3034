#include "fields/boundary_norm.hpp"

#include <algorithm>

#include "spaces/metal_corner.hpp"

namespace penumbra {

NormWeight norm_weight(const Scene& scene, std::size_t body, const Place& place, Vec2 position,
                       Vec2 normal) {
  const double distance = scene.corner_distance(body, place);
  return {
      distance < core_radius(scene, scene.bodies()[body]) ? 0 : std::min(1.0, scene.k() * distance),
      scene.bodies()[body].outline.closed() && scene.illumination().faces_away(position, normal)};
}

RelativeErrors SquaredNorms::sizes(const Scene& scene, Trace trace) const {
  constexpr double least_share = 1e-4;
  const bool is_current = trace == Trace::current;
  const RelativeErrors& own = sums_[static_cast<int>(trace)];
  const double other =
      std::sqrt(sums_[static_cast<int>(is_current ? Trace::field : Trace::current)].global);
  const double converted = is_current ? other * scene.k() : other / current_scale(scene);
  const double global = std::max({std::sqrt(own.global), least_share * converted, 1e-150});
  return {global, own.shadow > 0 ? std::max(std::sqrt(own.shadow), least_share * global) : 0};
}

double SquaredNorms::shadow_depth(const Scene& scene) const {
  double depth = 1;
  for (const Trace trace : {Trace::current, Trace::field}) {
    const RelativeErrors size = sizes(scene, trace);
    if (size.shadow > 0) depth = std::max(depth, size.global / size.shadow);
  }
  return depth;
}

RelativeErrors SquaredNorms::relative_to(const SquaredNorms& exact, const Scene& scene) const {
  RelativeErrors errors;
  bool has_shadow = false;
  // Written so that a NaN survives.
  const auto raise = [](double& to, double value) {
    to = to > value || std::isnan(to) ? to : value;
  };
  for (const Trace trace : {Trace::current, Trace::field}) {
    const RelativeErrors size = exact.sizes(scene, trace);
    const RelativeErrors& own = sums_[static_cast<int>(trace)];
    raise(errors.global, std::sqrt(own.global) / size.global);
    if (size.shadow == 0) continue;
    has_shadow = true;
    raise(errors.shadow, std::sqrt(own.shadow) / size.shadow);
  }
  if (!has_shadow) errors.shadow = errors.global;
  return errors;
}

}  // namespace penumbra
