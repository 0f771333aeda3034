#include "math/hankel.hpp"
#include "scene/sources.hpp"

namespace penumbra {
namespace {

/// (i/4) H₁(kr) cos θ, where θ counts from the axis.
FieldJet dipole_wave(const Emitter& source, Vec2 x) {
  const Ray ray = source.ray(x);
  const HankelPair h = hankel(source.k * ray.distance);
  const Complex strength = Complex(0, 0.25) * source.amplitude;
  const double cosine = dot(ray.direction, source.direction);
  const Complex along_axis = strength * h.h1 / ray.distance;
  const Complex along_ray = cosine * (strength * source.k * h.h0 - 2.0 * along_axis);
  return {strength * h.h1 * cosine, along_ray * ray.direction.x + along_axis * source.direction.x,
          along_ray * ray.direction.y + along_axis * source.direction.y};
}

}  // namespace

Emitter emitter_of(const DipoleSource& source, const Key& key, const Scene& scene) {
  check_angle(key / "directionDeg", source.direction_deg);
  return {.kind = "a dipole",
          .wave = dipole_wave,
          .k = scene.k(),
          .at = checked_position(key / "at", source.at, scene),
          .direction = unit_vector_deg(source.direction_deg),
          .dipole = 1};
}

}  // namespace penumbra
