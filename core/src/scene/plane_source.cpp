#include "scene/sources.hpp"

namespace penumbra {
namespace {

FieldJet plane_wave(const Emitter& source, Vec2 x) {
  const Complex value = source.amplitude * cis(source.k * dot(source.direction, x));
  const Complex slope = Complex(0, source.k) * value;
  return {value, source.direction.x * slope, source.direction.y * slope};
}

Vec2 checked_direction(const Key& key, double incidence_deg, const std::optional<Mirror>& ground) {
  check_angle(key, incidence_deg);
  const Vec2 direction = unit_vector_deg(incidence_deg);
  if (!ground) return direction;
  const bool grazes = std::abs(direction.y) < 1e-14;
  if (grazes ? ground->sign > 0 : direction.y < 0) return grazes ? Vec2{direction.x, 0} : direction;
  key.refuse(
      "is " + to_text(incidence_deg) + ", a wave " +
          (grazes ? "along the soft ground, which its reflection cancels"
                  : "from under the ground") +
          "; give a direction of travel down toward the ground, between -180 and 0, such as -30.",
      ErrorCode::invalid_input, {incidence_deg});
}

}  // namespace

Emitter emitter_of(const PlaneSource& source, const Key& key, const Scene& scene) {
  const Vec2 direction =
      checked_direction(key / "incidenceDeg", source.incidence_deg, scene.ground());
  return {.kind = "a plane wave",
          .wave = plane_wave,
          .k = scene.k(),
          .amplitude = scene.frame().wave_at_centre(scene.user_k(), source.incidence_deg),
          .direction = direction};
}

}  // namespace penumbra
