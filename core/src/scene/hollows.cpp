#include "scene/hollows.hpp"

#include <algorithm>

namespace penumbra {

Hollows::Hollows(const Curve& curve) {
  const int n = curve.feature_samples();
  for (int j = 0; j < n; ++j) samples_.push_back(curve.at(two_pi * j / n));
  const auto convex = [](const CurvePoint& p) {
    return cross(p.velocity, p.acceleration) > -1e-12;
  };
  if (std::all_of(samples_.begin(), samples_.end(), convex)) samples_.clear();
}

bool Hollows::on_hull(const CurvePoint& point) const {
  const Vec2 normal = point.normal();
  return std::all_of(samples_.begin(), samples_.end(), [&](const CurvePoint& other) {
    return dot(other.position - point.position, normal) < 1e-12;
  });
}

bool Hollows::strikes(std::size_t from, Vec2 ray) const {
  const std::size_t n = samples_.size();
  const Vec2 origin = samples_[from].position;
  for (std::size_t step = 1; step + 1 < n; ++step) {
    const Vec2 a = samples_[(from + step) % n].position - origin;
    const Vec2 b = samples_[(from + step + 1) % n].position - origin;
    if (cross(ray, a) * cross(ray, b) <= 0 && dot(ray, a + b) > 0) return true;
  }
  return false;
}

bool Hollows::reflect_twice(Vec2 direction) const {
  for (std::size_t j = 0; j < samples_.size(); ++j) {
    const Vec2 normal = samples_[j].normal();
    const double facing = dot(direction, normal);
    if (facing < 0 && !on_hull(samples_[j]) && strikes(j, direction - 2 * facing * normal)) {
      return true;
    }
  }
  return false;
}

}  // namespace penumbra
