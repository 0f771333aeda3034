#include "scene/optics.hpp"

namespace penumbra {

PhysicalOptics::PhysicalOptics(const Scene& scene) : scene_(scene) {
  if (scene.simple() == nullptr || scene.simple()->shadow_boundaries().size() > 2)
    locator_.emplace(scene);
}

bool PhysicalOptics::is_clear(Vec2 x, Vec2 direction, double reach) const {
  if (!locator_) return true;
  const std::optional<Mirror>& ground = scene_.ground();
  const double to_ground = ground && direction.y < 0 ? (ground->y - x.y) / direction.y : INFINITY;
  if (to_ground >= reach) return !locator_->is_blocked(x, direction, reach);
  return !locator_->is_blocked(x, direction, to_ground) &&
         !locator_->is_blocked(x + to_ground * direction, {direction.x, -direction.y},
                               reach - to_ground);
}

Complex PhysicalOptics::reflection(const Body& body, double cosine) const {
  if (!body.wall.field_unknown) return -1;
  // η/u of the incident wave, and what the wall asks of the total field.
  const double k = scene_.k();
  const Complex incident(0, -k * cosine);
  Complex wall = body.wall.admittance;
  if (body.inside) {
    const Medium& inside = scene_.media()[*body.inside];
    const Complex across = std::sqrt(inside.k * inside.k - k * k * (1 - square(cosine)));
    wall = Complex(0, across.imag() < 0 ? 1 : -1) * across / inside.density;
  }
  return (incident - wall) / (incident + wall);
}

PhysicalOptics::Values PhysicalOptics::at(std::size_t body, const Place& place) const {
  const Body& lit = scene_.bodies()[body];
  Values sum;
  if (lit.parent || lit.buried[place.edge]) return sum;
  const Vec2 x = lit.outline.at(place).position;
  const Vec2 normal = lit.outline.outward(place);
  for (const Emitter& source : scene_.sources()) {
    const Ray ray = source.ray(x);
    const double cosine = -dot(ray.direction, normal);
    if (cosine == 0 || (cosine < 0 && lit.outline.closed())) continue;
    const double side = cosine > 0 ? 1 : -1;
    if (!is_clear(x + (side * scene_.touch() / 4) * normal, -1 * ray.direction, ray.distance))
      continue;
    const FieldJet wave = source.field(x);
    const Complex reflected = reflection(lit, std::abs(cosine));
    sum.field += side * (1.0 + reflected) * wave.value;
    sum.current += side * (1.0 - reflected) * wave.slope(normal);
  }
  return sum;
}

}  // namespace penumbra
