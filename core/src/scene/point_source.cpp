#include "math/hankel.hpp"
#include "scene/layout.hpp"
#include "scene/sources.hpp"

namespace penumbra {
namespace {

FieldJet point_wave(const Emitter& source, Vec2 x) {
  const Ray ray = source.ray(x);
  const HankelPair h = hankel(source.k * ray.distance);
  const Complex strength = Complex(0, 0.25) * source.amplitude;
  const Complex slope = -source.k * strength * h.h1;
  return {strength * h.h0, ray.direction.x * slope, ray.direction.y * slope};
}

}  // namespace

Emitter emitter_of(const PointSource& source, const Key& key, const Scene& scene) {
  const Vec2 at = checked_position(key / "at", source.at, scene);
  if (const std::optional<Mirror>& ground = scene.ground();
      ground && ground->sign < 0 && at.y == ground->y) {
    (key / "at")
        .refuse("is " + point_text(source.at, scene.frame().scale) +
                    ", on the soft ground, where a source radiates nothing; raise it.",
                ErrorCode::invalid_input, {.place = source.at});
  }
  return {.kind = "a point source", .wave = point_wave, .k = scene.k(), .at = at, .monopole = 1};
}

}  // namespace penumbra
