#include "scene/illumination.hpp"

#include <algorithm>

#include "math/hankel.hpp"

namespace penumbra {
namespace {

/// One source for each value of `place`, with the sum of the amplitudes unless that is rounding.
template <class Emitter>
std::vector<Emitter> merged(const std::vector<Emitter>& sources, Vec2 Emitter::*place) {
  std::vector<Emitter> distinct;
  for (const Emitter& source : sources) {
    const auto same = std::find_if(distinct.begin(), distinct.end(), [&](const Emitter& other) {
      return other.*place == source.*place;
    });
    if (same == distinct.end()) {
      if (source.amplitude != 0.0) distinct.push_back(source);
      continue;
    }
    same->amplitude += source.amplitude;
    if (std::abs(same->amplitude) <= 1e-15 * std::abs(source.amplitude)) distinct.erase(same);
  }
  return distinct;
}

}  // namespace

FieldJet Illumination::Plane::field(double k, Vec2 x) const {
  const Complex value = amplitude * cis(k * dot(direction, x));
  const Complex slope = Complex(0, k) * value;
  return {value, direction.x * slope, direction.y * slope};
}

FieldJet Illumination::Point::field(double k, Vec2 x) const {
  // At the source itself the field is infinite. A tiny distance keeps it a number.
  const double r = std::max(length(x - at), 1e-100);
  const HankelPair h = hankel(k * r);
  const Complex strength = Complex(0, 0.25) * amplitude;
  const Complex slope = -k * strength * h.h1;
  return {strength * h.h0, ((x.x - at.x) / r) * slope, ((x.y - at.y) / r) * slope};
}

Illumination::Illumination(double k, std::vector<Plane> planes, std::vector<Point> points,
                           const std::optional<Mirror>& ground)
    : k_(k) {
  if (ground) {
    for (std::size_t j = 0, n = planes.size(); j < n; ++j) {
      const auto [direction, amplitude] = planes[j];
      planes.push_back({{direction.x, -direction.y},
                        ground->sign * amplitude * cis(2 * k * direction.y * ground->y)});
    }
    for (std::size_t j = 0, n = points.size(); j < n; ++j) {
      points.push_back({ground->image(points[j].at), ground->sign * points[j].amplitude});
    }
  }
  planes_ = merged(planes, &Plane::direction);
  points_ = merged(points, &Point::at);
}

FieldJet Illumination::at(Vec2 x) const {
  FieldJet sum;
  const auto add = [&](const FieldJet& term) {
    sum = {sum.value + term.value, sum.dx + term.dx, sum.dy + term.dy};
  };
  for (const Plane& plane : planes_) add(plane.field(k_, x));
  for (const Point& point : points_) add(point.field(k_, x));
  return sum;
}

bool Illumination::faces_away(Vec2 x, Vec2 normal) const {
  const auto leaves = [&](Vec2 ray) { return dot(ray, normal) > 1e-12 * length(ray); };
  return std::all_of(planes_.begin(), planes_.end(),
                     [&](const Plane& p) { return leaves(p.direction); }) &&
         std::all_of(points_.begin(), points_.end(),
                     [&](const Point& p) { return leaves(x - p.at); });
}

}  // namespace penumbra
